#pragma once

#include "canvolt/firmware/image.hpp"

#include <functional>
#include <string_view>

namespace canvolt {

/// Reads the lines of an Intel HEX or Motorola S-record file. Anything doubtful is refused.
class RecordReader {
public:
    using Store = std::function<void(std::uint64_t address, std::uint8_t byte)>;

    explicit RecordReader(Store store) : store_{std::move(store)} {}

    static bool is_comment(std::string_view line);
    /// By its start alone, so that a damaged record is still one.
    static bool is_record(std::string_view line);

    void take_line(std::string_view line);
    /// Without a start address, srec_cat ends a file with the count of its records alone.
    [[nodiscard]] bool has_ended() const { return ended_ || counted_; }

private:
    void take_intel(std::span<const std::uint8_t> record);
    void take_motorola(int type, std::span<const std::uint8_t> record);

    Store store_;
    std::uint64_t base_ = 0;
    std::uint64_t data_records_ = 0;
    bool segmented_ = false;
    bool ended_ = false;
    bool counted_ = false;
};

} // namespace canvolt
