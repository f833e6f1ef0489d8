#include "canvolt/family/valence/messages.hpp"

#include "canvolt/support/digits.hpp"

namespace canvolt::valence {

void describe_revision(Record& record, const Key& key, std::span<const std::uint8_t> bytes) {
    const std::array digits{hex_digits[bytes[0] >> 4], '.', hex_digits[bytes[0] & 0xF]};
    record.add_text(key, {digits.data(), digits.size()});
}

void describe_enhanced_current(Record& record, const Key& key, std::span<const std::uint8_t> bytes) {
    const int size = (bytes[0] & 0x3F) << 8 | bytes[1];
    record.add_number(key, {(bytes[0] & 0x80) != 0 ? -size : size, (bytes[0] & 0x40) != 0 ? 1 : 2});
}

void describe_bms_identity(Record& record, const Identity& packed) {
    describe_as_text(record, "serial", std::span{packed}.first(13));
    describe_as_text(record, "part_number", std::span{packed}.subspan(13, 4));
}

void describe_module_identity(Record& record, const Identity& packed) {
    // 4 reserved bits, 6 of year, 6 of week and 16 of number. Real modules depart from that; then no date is
    // made up.
    const auto serial = std::span{packed}.subspan(12, 4);
    const unsigned date = serial[0] * 256U + serial[1];
    const unsigned week = date & 0x3F;
    if (date >> 12 == 0 && week >= 1 && week <= 53)
        record.add_text("serial", text("{:02}-{:02}-{:04}", date >> 6, week, serial[2] * 256 + serial[3]));
    else
        record.add_hex("serial", serial);
    describe_as_text(record, "firmware", std::span{packed}.first(12));
}

} // namespace canvolt::valence
