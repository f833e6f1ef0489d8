#pragma once

#include "canvolt/support/output.hpp"

#include <cstdint>

namespace canvolt {

/// Tells the user what could not be read in a log: the first few places, then a count.
class DamageReport {
public:
    explicit DamageReport(Notify notify) : notify_{std::move(notify)} {}

    void damaged(std::string_view place, std::string_view why);
    /// The log itself, or the kernel, says that frames were lost.
    void recorded_loss(std::string_view place, std::string_view words);
    void passed_over_xl() { ++xl_frames_; }
    void summarise() const;

    /// Whether any frame may be missing from what was read.
    [[nodiscard]] bool incomplete() const { return damaged_ + losses_ > 0; }
    /// Why what was read cannot prove a pack good, in words for a finding; empty if it can.
    [[nodiscard]] std::string shortfall() const {
        return incomplete() ? "the log is damaged or lacks frames" : "";
    }

private:
    void tell(std::string_view place, std::string_view words) const;

    Notify notify_;
    std::uint64_t damaged_ = 0;
    std::uint64_t losses_ = 0;
    std::uint64_t xl_frames_ = 0;
};

} // namespace canvolt
