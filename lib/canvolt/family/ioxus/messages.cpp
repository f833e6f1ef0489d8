#include "canvolt/family/ioxus/messages.hpp"

#include "canvolt/support/text.hpp"

namespace canvolt::ioxus {

void describe_level(Record& record, const Key& key, std::span<const std::uint8_t> bytes) {
    record.add_integer(key, level_in(bytes[0]));
}

void describe_password(Record& record, const Key& key, std::span<const std::uint8_t> bytes) {
    record.add_integer(key, level_for_password(bytes[0] + 256 * bytes[1]));
}

void describe_serial(Record& record, const Key& key, std::span<const std::uint8_t> bytes) {
    record.add_text(key, std::to_string(bytes[0]));
}

void describe_firmware(Record& record, const Key& key, std::span<const std::uint8_t> bytes) {
    record.add_text(key, text("{}.{}", bytes[0] >> 4, bytes[0] & 0xF));
}

} // namespace canvolt::ioxus
