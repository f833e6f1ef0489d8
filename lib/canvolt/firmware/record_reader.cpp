#include "canvolt/firmware/record_reader.hpp"

#include "canvolt/support/error.hpp"

#include <numeric>

namespace canvolt {
namespace {

std::uint64_t big_endian(std::span<const std::uint8_t> bytes) {
    return std::accumulate(bytes.begin(), bytes.end(), std::uint64_t{0},
                           [](std::uint64_t sum, std::uint8_t byte) { return sum << 8 | byte; });
}

bool is_s_record(std::string_view line) {
    return line.size() > 1 && (line[0] == 'S' || line[0] == 's') && is_digit(line[1]);
}

/// The record without its checksum. `overhead` is what its length byte does not count.
Bytes checked(std::string_view digits, std::size_t overhead, std::uint8_t wanted_sum) {
    auto bytes = hex_to_bytes(digits);
    if (!bytes)
        fail(Status::refused, "the record is not pairs of hex digits");
    if (bytes->size() < 2 || bytes->size() != bytes->front() + overhead)
        fail(Status::refused, "the record is not as long as it says");
    if (static_cast<std::uint8_t>(std::accumulate(bytes->begin(), bytes->end(), 0)) != wanted_sum)
        fail(Status::refused, "bad checksum; the file is damaged");
    bytes->pop_back();
    return *bytes;
}

} // namespace

bool RecordReader::is_comment(std::string_view line) {
    return line.empty() || line.front() == ';' || line.front() == '#' || line.starts_with("//");
}

bool RecordReader::is_record(std::string_view line) {
    return line.size() > 5 && (line.front() == ':' || is_s_record(line)) && hex_to_bytes(line.substr(2, 4));
}

void RecordReader::take_line(std::string_view line) {
    if (ended_)
        fail(Status::refused, "a record follows the end record; were two files joined?");
    if (line.front() == ':')
        take_intel(checked(line.substr(1), 5, 0x00));
    else if (is_s_record(line))
        take_motorola(line[1] - '0', checked(line.substr(2), 1, 0xFF));
    else
        fail(Status::refused, "this line is no record");
}

void RecordReader::take_intel(std::span<const std::uint8_t> record) {
    const auto type = record[3];
    const auto data = record.subspan(4);
    const bool is_start_address = (type == 3 || type == 5) && data.size() == 4; // nothing to a bootloader
    if (type == 0) {
        // Within a segment the offset wraps at 64 KiB; a linear address does not.
        auto offset = big_endian(record.subspan(1, 2));
        for (const auto byte : data)
            store_(base_ + (segmented_ ? offset++ & 0xFFFF : offset++), byte);
    } else if ((type == 2 || type == 4) && data.size() == 2) {
        segmented_ = type == 2;
        base_ = big_endian(data) << (segmented_ ? 4 : 16);
    } else if (type == 1 && data.empty()) {
        ended_ = true;
    } else if (!is_start_address) {
        fail(Status::refused, "record type {:02X} with {} is not Intel HEX", type,
             counted(data.size(), "byte"));
    }
}

void RecordReader::take_motorola(int type, std::span<const std::uint8_t> record) {
    constexpr std::array<std::size_t, 10> address_sizes{2, 2, 3, 4, 0, 2, 3, 4, 3, 2};
    const auto address_size = address_sizes.at(static_cast<std::size_t>(type));
    if (address_size == 0 || record.size() <= address_size)
        fail(Status::refused, "this is not a valid S{} record", type);
    auto address = big_endian(record.subspan(1, address_size));
    counted_ = type == 5 || type == 6;
    ended_ = type >= 7;
    if (counted_ && address != data_records_)
        fail(Status::refused, "the file counts {} data records and has {}", address, data_records_);
    if (type >= 1 && type <= 3) {
        for (const auto byte : record.subspan(1 + address_size))
            store_(address++, byte);
        ++data_records_;
    }
}

} // namespace canvolt
