#include "canvolt/family/maxwell/identity.hpp"

#include "canvolt/protocol/match.hpp"
#include "canvolt/support/digits.hpp"

namespace canvolt::maxwell {
namespace {

bool is_date(std::int64_t year_and_day) {
    return within(year_and_day % 1000, 1, 366);
}

/// As an ISO ordinal date: 2008-286.
void add_date(Record& record, const Key& key, std::uint64_t year_and_day) {
    std::array<char, digit_room> date{};
    char* end = put_triple(put(date.data(), "20"), year_and_day / 1000, 2);
    record.add_text(key, {date.data(), put_triple(put(end, "-"), year_and_day % 1000)});
}

} // namespace

void describe_firmware(Record& record, const Key& key, std::span<const std::uint8_t> bytes) {
    record.add_text(key, text("{:X}.{:X}{:X}", bytes[2], bytes[1], bytes[0]));
}

void describe_hardware(Record& record, const Key& key, std::span<const std::uint8_t> bytes) {
    describe_as_text(record, key, std::array{bytes[2], bytes[1], bytes[0]});
}

void describe_board_serial(Record& record, const Key& key, std::span<const std::uint8_t> bytes) {
    record.add_hex(key, bytes);
    const unsigned date = bytes[1] + 256U * bytes[2];
    if (!is_date(date) || !within(bytes[3], 'A', 'Z'))
        return;
    record.add_integer("board_product", bytes[0]);
    add_date(record, "board_date", date);
    describe_as_text(record, "board_location", bytes.subspan(3, 1));
    record.add_integer("board_number", bytes[4] + 256 * bytes[5]);
}

void describe_label(Record& record, const Label& label) {
    if (label == Label{}) {
        record.add_null("label");
        return;
    }
    describe_as_text(record, "label", label);
    const std::string_view letters{reinterpret_cast<const char*>(label.data()), label.size()};
    const auto digits = [letters](std::size_t start, std::size_t size) {
        const auto value = to_unsigned(letters.substr(start, size));
        return value ? static_cast<std::int64_t>(*value) : -1;
    };
    if (letters[0] != 'M' || digits(1, 5) < 0 || !is_date(digits(7, 5)) || digits(13, 4) < 0)
        return;
    record.add_integer(Key{"rated_voltage", "V"}, digits(1, 3));
    record.add_integer(Key{"cell_capacitance", "F"}, digits(4, 2) * 100);
    record.add_text("label_product", letters.substr(6, 1));
    add_date(record, "label_date", static_cast<std::uint64_t>(digits(7, 5)));
    record.add_text("label_location", letters.substr(12, 1));
    record.add_integer("label_number", digits(13, 4));
}

} // namespace canvolt::maxwell
