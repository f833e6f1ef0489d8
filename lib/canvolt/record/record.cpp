#include "canvolt/record/record.hpp"

#include "canvolt/support/digits.hpp"
#include "canvolt/support/utf8.hpp"

#include <bit>
#include <limits>

namespace canvolt {

Record& Record::add_digits(const Key& key, std::string_view digits) {
    // Beyond a field's decimals, a number is as good as zero or as large as can be.
    constexpr int most_decimals = std::numeric_limits<decltype(Field::decimals)>::max();
    auto nearest = to_decimal(digits).value();
    if (nearest.decimals > most_decimals)
        nearest = {};
    add_number(key, {nearest.count, std::max(nearest.decimals, -most_decimals)});
    text_ += digits;
    return close_text();
}

Record& Record::add_text(const Key& key, std::string_view value) {
    return std::ranges::all_of(value, is_printable) ? add_readable(key, value)
                                                    : add_readable(key, readable(value));
}

Record& Record::add_readable(const Key& key, std::string_view value, std::optional<Decimal> number) {
    add(key, number ? Field::Kind::numbered_text : Field::Kind::text, number.value_or(Decimal{}));
    text_ += value;
    return close_text();
}

Record& Record::add_hex(const Key& key, std::span<const std::uint8_t> bytes) {
    add(key, Field::Kind::text, {});
    for (const auto byte : bytes) {
        text_ += hex_digits[byte >> 4];
        text_ += hex_digits[byte & 0xF];
    }
    return close_text();
}

Record& Record::add_item(std::string_view name) {
    if (fields_.back().text_size > 0)
        text_ += ',';
    text_ += name;
    return close_text();
}

Record& Record::add_set_bits(const Key& key, std::uint64_t bits, unsigned first) {
    add(key, Field::Kind::numbers, {});
    for (std::array<char, digit_room> digits{}; bits != 0; bits &= bits - 1)
        add_item({digits.data(),
                  put_unsigned(digits.data(), first + static_cast<unsigned>(std::countr_zero(bits)))});
    return *this;
}

Record& Record::add_copy(const Key& key, const Record& source, const Field& field) {
    add(key, field.kind, field.number());
    text_ += source.text_of(field);
    return close_text();
}

void Record::mark_suspect(std::size_t index) {
    auto moved = fields_.at(index);
    fields_[index] = Field{moved.key};
    moved.key = moved.key.suspect();
    fields_.push_back(moved);
}

Record& Record::close_text() {
    auto& field = fields_.back();
    field.text_size =
        static_cast<std::uint16_t>(std::min<std::size_t>(text_.size() - field.text_start, 0xFFFF));
    return *this;
}

const Field* Record::find(std::string_view key) const {
    const auto found = std::ranges::find(fields_, key, [](const Field& field) { return field.key.view(); });
    return found == fields_.end() ? nullptr : &*found;
}

std::optional<Decimal> Record::number(std::string_view key) const {
    const auto* field = find(key);
    return field != nullptr && field->kind == Field::Kind::number ? std::optional{field->number()}
                                                                  : std::nullopt;
}

std::string Record::value_of(const Field& field) const {
    switch (field.kind) {
    case Field::Kind::null:
        return "null";
    case Field::Kind::boolean:
        return field.count != 0 ? "true" : "false";
    case Field::Kind::number:
        return field.text_size == 0 ? to_string(field.number()) : std::string{text_of(field)};
    default:
        return std::string{text_of(field)};
    }
}

std::string Record::operator[](std::string_view key) const {
    const auto* field = find(key);
    return field == nullptr ? std::string{} : value_of(*field);
}

} // namespace canvolt
