#pragma once

// Where an MDF file keeps CAN frames: in channel groups with the channels CAN_DataFrame.ID and so on.

#include "canvolt/logread/binary/mdf_file.hpp"

namespace canvolt::mdf {

/// Up to 64 bits of a record.
struct Bits {
    [[nodiscard]] bool exists() const { return mask != 0; }
    /// 0 if there are none.
    [[nodiscard]] std::uint64_t in(std::string_view record) const {
        return number_at(record, offset, size, big_endian) >> shift & mask;
    }

    std::size_t offset = 0;
    std::uint8_t size = 1;
    std::uint8_t shift = 0;
    bool big_endian = false;
    std::uint64_t mask = 0;
};

/// Bits with their conversion. A virtual channel has none, and converts the record's index.
struct Number {
    enum class Type : std::uint8_t { absent, index, natural, integer, float32, float64 };

    [[nodiscard]] double in(std::string_view record, std::uint64_t index) const;

    Type type = Type::absent;
    Bits bits;
    double offset = 0;
    double factor = 1;
};

/// The records of one channel group.
struct Group {
    enum class Kind : std::uint8_t { other, variable_data, data_frames, remote_frames, error_frames };

    [[nodiscard]] bool holds_frames() const { return kind >= Kind::data_frames; }

    /// In bytes. Above 64 for a raw value that the conversion does not cover.
    [[nodiscard]] std::uint64_t length_in(std::string_view record) const {
        const auto raw = length.in(record);
        return raw < converted_lengths.size() ? converted_lengths[raw] : raw;
    }

    Kind kind = Kind::other;
    std::uint64_t address = 0;
    std::uint64_t record_id = 0;
    std::uint64_t stated_records = 0;
    std::size_t record_size = 0;

    Number time;
    Number channel;
    Bits id;
    Bits id_is_invalid;
    Bits extended;
    Bits length_code;
    Bits length;
    /// The number of bytes for each raw value of `length`; empty if that needs no conversion.
    std::vector<std::uint8_t> converted_lengths;
    Bits sent;
    Bits fd;
    Bits rate_switch;
    Bits error_passive;
    /// The data is either in the record, or at an offset in a stream of its own that `data_link` leads to.
    std::size_t data_offset = 0;
    std::size_t data_room = 0;
    Bits offset_in_stream;
    std::uint64_t data_link = 0;
};

/// One stream of records. Where several groups share it, each record starts with its group's number.
struct DataGroup {
    std::uint64_t data_link = 0;
    std::size_t record_id_size = 0;
    std::vector<Group> groups;
};

struct Layout {
    Time start;
    /// Only those with frames.
    std::vector<DataGroup> data_groups;
};

Layout read_layout(File& file, const LogOptions& options);

} // namespace canvolt::mdf
