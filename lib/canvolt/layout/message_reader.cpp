#include "canvolt/layout/message_reader.hpp"

#include "canvolt/support/digits.hpp"

namespace canvolt {
namespace {

using Kind = Signal::Kind;

void add_choice(Record& record, const Signal& signal, std::int64_t raw) {
    if (const auto name = name_of(signal.names, raw); !name.empty()) {
        record.add_readable(signal.key, name);
        return;
    }
    std::array<char, 2 * digit_room> unknown{};
    char* end = put_unsigned(put(unknown.data(), "unknown_"), static_cast<std::uint64_t>(raw));
    record.add_text(signal.key, {unknown.data(), end});
}

void add_flags(Record& record, const Signal& signal, std::uint64_t word) {
    record.add_names(signal.key);
    if ((word & signal.flag_mask) != 0) {
        for (const auto& flag : signal.names) {
            if (flag.place.in(word) == flag.value)
                record.add_item(flag.text);
        }
    }
    auto unnamed = word & (signal.place.mask() << (8 * signal.place.byte)) & ~signal.flag_mask;
    for (; unnamed != 0; unnamed &= unnamed - 1) {
        const auto index = static_cast<unsigned>(std::countr_zero(unnamed));
        record.add_item(Key{Key{"byte", index / 8, "bit"}.view(), index % 8, {}}.view());
    }
}

void add_special_number(Record& record, const Signal& signal, std::int64_t raw, std::uint64_t word) {
    if (signal.high_byte.width > 0)
        raw |= signal.high_byte.in(word) << 8;
    if (raw >= signal.absent_from && raw <= signal.absent_to)
        record.add_null(signal.key);
    else
        record.add_number(signal.key, signal.scale.of(raw + signal.offset));
}

} // namespace

void describe_as_hex(Record& record, const Key& key, std::span<const std::uint8_t> bytes) {
    record.add_hex(key, bytes);
}

void describe_as_text(Record& record, const Key& key, std::span<const std::uint8_t> bytes) {
    auto letters = bytes;
    while (!letters.empty() && letters.back() == 0)
        letters = letters.first(letters.size() - 1);
    if (letters.empty() || !std::ranges::all_of(letters, is_printable))
        record.add_hex(key, bytes);
    else
        record.add_text(key, {reinterpret_cast<const char*>(letters.data()), letters.size()});
}

[[gnu::flatten]] void add_signals(Record& record, const Message& message, const Frame& frame,
                                  DecodeOptions reading) {
    const auto word = payload_word(frame) >> (8 * reading.skip);
    const unsigned length = frame.length - reading.skip;
    for (const auto& signal : message.signals) {
        if (signal.place.end() > length || (signal.special && signal.condition.width > 0 &&
                                            signal.condition.in(word) != signal.condition_value))
            continue;
        const auto raw = [&] { return (reading.swapped ? signal.place.swapped() : signal.place).in(word); };
        switch (signal.kind) {
        case Kind::number:
            if (signal.special)
                add_special_number(record, signal, raw(), word);
            else
                record.add_number(signal.key, signal.scale.of(raw() + signal.offset));
            break;
        case Kind::counts:
            if (reading.count_scale != nullptr)
                record.add_number(signal.key, reading.count_scale->of(raw()));
            else
                record.add_integer(Key{signal.key.stem(), "counts"}, raw());
            break;
        case Kind::boolean:
            record.add_boolean(signal.key, raw() != 0);
            break;
        case Kind::choice:
            add_choice(record, signal, raw());
            break;
        case Kind::flags:
            add_flags(record, signal, word);
            break;
        case Kind::set_bits:
            record.add_set_bits(signal.key, static_cast<std::uint64_t>(signal.place.in(word)));
            break;
        case Kind::custom:
            signal.describe(record, signal.key,
                            frame.bytes().subspan(reading.skip + signal.place.byte, signal.place.width / 8U));
            break;
        }
    }
}

Record read_message(const Message& message, const Frame& frame, DecodeOptions reading) {
    Record record{{}, message.name};
    add_signals(record, message, frame, reading);
    return record;
}

void withhold(Record& record, bool (*is_chosen)(const Field&)) {
    const auto whole = record;
    record.clear_fields();
    for (const auto& field : whole.fields())
        is_chosen(field) ? record.add_null(field.key) : record.add_copy(whole, field);
}

const Signal& signal_of(const Message& message, std::string_view key) {
    for (const auto& signal : message.signals) {
        if (signal.key.view() == key)
            return signal;
    }
    throw std::logic_error{text("message {} has no signal {}", message.name, key)};
}

std::string_view name_of(std::span<const Name> names, std::int64_t value) {
    const auto found = std::ranges::find(names, value, &Name::value);
    return found == names.end() ? std::string_view{} : found->text;
}

std::optional<std::int64_t> value_of(std::span<const Name> names, std::string_view name) {
    const auto found =
        std::ranges::find_if(names, [name](const Name& it) { return equal_ignoring_case(it.text, name); });
    return found == names.end() ? std::nullopt : std::optional{found->value};
}

} // namespace canvolt
