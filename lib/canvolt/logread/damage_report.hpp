#pragma once

#include "canvolt/support/io/output.hpp"

#include <cstdint>
#include <vector>

namespace canvolt {

/// Tells the user what could not be read in a log, the first few places and then a count, and what was assumed.
class DamageReport {
public:
    /// `also_if_missing` hears only the lines that say that frames are missing.
    explicit DamageReport(Notify notify, Notify also_if_missing = ignore_note)
        : notify_{std::move(notify)}, also_if_missing_{std::move(also_if_missing)} {}

    /// `listener` hears of every place where frames are missing, and not only of the first few.
    void set_listener(Notify listener) { listener_ = std::move(listener); }
    /// What is missing outside the part of the log that the user chose does not count.
    void set_ignoring(bool is_ignoring) { is_ignoring_ = is_ignoring; }

    void damaged(std::string_view place, std::string_view why);
    /// The log itself, or the kernel, says that frames were lost.
    void recorded_loss(std::string_view place, std::string_view words);
    void passed_over_xl() { ++xl_frames_; }
    /// How the file was read, where that cannot change a verdict. The same line is said once.
    void note(std::string_view file, std::string_view words);
    /// As `note`, for a guess that could hide a fault.
    void doubt(std::string_view file, std::string_view words);
    void no_frame_in(std::string_view file);
    void summarise() const;
    [[nodiscard]] const Notify& notify() const { return notify_; }

    /// Whether any frame may be missing from what was read.
    [[nodiscard]] bool incomplete() const { return damaged_ + losses_ > 0; }
    /// Whether it has said of some file that it holds no frame.
    [[nodiscard]] bool found_empty_file() const { return found_empty_file_; }
    /// Why what was read cannot prove a pack good, in words for a finding; empty if it can.
    [[nodiscard]] std::string shortfall() const {
        return incomplete() ? "the log is damaged or lacks frames" : first_doubt_;
    }

private:
    void tell(std::string_view place, std::string_view words) const;
    void tell_missing(std::string_view line) const;

    Notify notify_;
    Notify also_if_missing_;
    Notify listener_;
    bool is_ignoring_ = false;
    std::uint64_t damaged_ = 0;
    std::uint64_t losses_ = 0;
    std::uint64_t xl_frames_ = 0;
    std::vector<std::string> notes_;
    std::string first_doubt_;
    bool found_empty_file_ = false;
};

} // namespace canvolt
