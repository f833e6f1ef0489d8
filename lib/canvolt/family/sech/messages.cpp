#include "canvolt/family/sech/messages.hpp"

#include "canvolt/support/text.hpp"

namespace canvolt::sech {

void describe_serial(Record& record, const Key& key, std::span<const std::uint8_t> bytes) {
    record.add_text(
        key, std::to_string(bytes[0] + 0x100U * bytes[1] + 0x1'0000U * bytes[2] + 0x100'0000U * bytes[3]));
}

void describe_firmware(Record& record, const Key& key, std::span<const std::uint8_t> bytes) {
    record.add_text(key, text("{}.{}", bytes[0], bytes[1]));
}

} // namespace canvolt::sech
