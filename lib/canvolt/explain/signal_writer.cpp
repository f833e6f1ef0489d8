#include "canvolt/explain/signal_writer.hpp"

#include "canvolt/layout/message_reader.hpp"
#include "canvolt/protocol/option_values.hpp"
#include "canvolt/support/error.hpp"

namespace canvolt {
namespace {

using SignalKind = Signal::Kind;

/// The items of `a,b`. An empty text and `none` have no items.
std::vector<std::string_view> items_of(std::string_view list) {
    if (list.empty() || equal_ignoring_case(list, "none"))
        return {};
    auto items = split(list, ',');
    std::ranges::transform(items, items.begin(), trim);
    return items;
}

std::string list_of(std::span<const Name> names) {
    std::vector<std::string> words;
    for (const auto& name : names)
        words.emplace_back(name.text);
    return join(words);
}

/// `byte_4_bit_5`, as records name a bit that the document leaves out.
std::optional<Bits> unnamed_bit(const Signal& signal, std::string_view name) {
    for (unsigned index = 0; index < signal.place.width; ++index) {
        const auto place = bit(signal.place.byte + index / 8, index % 8);
        if (is_same_name(name, text("byte_{}_bit_{}", place.byte, place.bit)))
            return place;
    }
    return std::nullopt;
}

/// Whether decoding these bytes gives the typed value.
bool describes_as(const Signal& signal, std::span<const std::uint8_t> bytes, std::string_view typed,
                  Record& scratch) {
    scratch.clear_fields();
    signal.describe(scratch, signal.key, bytes);
    const auto& field = scratch.fields().front();
    if (field.kind == Field::Kind::number) {
        const auto number = to_decimal(typed);
        return number && std::is_eq(compare(*number, field.number()));
    }
    if (field.is_list())
        return std::ranges::is_permutation(items_of(typed), items_of(scratch.text_of(field)));
    return equal_ignoring_case(scratch.text_of(field), typed);
}

} // namespace

Key key_in(const BlankFrame& blank, const Signal& signal) {
    return signal.kind == SignalKind::counts && !blank.count_scale ? Key{signal.key.stem(), "counts"}
                                                                   : signal.key;
}

SignalWriter::SignalWriter(const BlankFrame& blank, bool ignores_limits)
    : blank_{blank}, ignores_limits_{ignores_limits}, frame_{blank.frame} {
    for (const auto& signal : blank.signals)
        clear(signal);
    for (const auto& signal : blank.signals) {
        if (signal.kind == SignalKind::number && blank.place_of(signal.place).end() <= frame_.length)
            put_number(signal, static_cast<std::int64_t>(ranges_of(signal, false).front().neutral()));
        else if (signal.kind == SignalKind::choice)
            put(signal, signal.place, signal.names.front().value);
    }
    written_.clear();
    for (const auto& given : blank.defaults) {
        if (find(blank, given.key) != nullptr)
            write(given);
    }
    written_.clear();
}

/// Removes the filler from a signal's bytes. A fixed bit may share a byte with flags, as in a SECH data
/// request.
void SignalWriter::clear(const Signal& signal) {
    const auto clear_bytes = [this](Bits place) {
        place = blank_.place_of(place);
        for (auto byte = place.byte; place.width > 0 && byte < place.end(); ++byte)
            frame_.data[byte] = frame_.data[byte] == 0xFF ? 0 : frame_.data[byte];
    };
    clear_bytes(signal.place);
    for (const auto& name : signal.names)
        clear_bytes(name.place);
}

const Signal* SignalWriter::find(const BlankFrame& blank, std::string_view key) {
    const auto found = std::ranges::find_if(blank.signals, [key](const Signal& signal) {
        return is_same_name(key, signal.key.view()) || is_same_name(key, signal.key.stem()) ||
               (signal.kind == SignalKind::counts &&
                is_same_name(key, Key{signal.key.stem(), "counts"}.view()));
    });
    return found == blank.signals.end() ? nullptr : &*found;
}

void SignalWriter::write(const TypedValue& given) {
    const auto& signal = *find(blank_, given.key);
    if (std::ranges::count(written_, &signal, &Written::signal) > 0)
        fail(Status::usage, "{} is given twice", signal.key.view());
    write(signal, given);
    frame_.length =
        static_cast<std::uint8_t>(std::max<unsigned>(frame_.length, blank_.place_of(signal.place).end()));
}

void SignalWriter::write(const Signal& signal, const TypedValue& given) {
    switch (signal.kind) {
    case SignalKind::number:
    case SignalKind::counts:
        return write_number(signal, given);
    case SignalKind::boolean:
        return put(signal, signal.place, parse_switch(signal.key.view(), given.value) ? 1 : 0);
    case SignalKind::choice:
        return write_choice(signal, given);
    case SignalKind::flags:
        return write_flags(signal, given);
    case SignalKind::set_bits:
        return write_bit_numbers(signal, given);
    case SignalKind::custom:
        return write_custom(signal, given);
    }
}

void SignalWriter::put(const Signal& signal, Bits place, std::int64_t raw) {
    place = blank_.place_of(place);
    place.put(frame_, raw);
    written_.push_back({&signal, place, place(frame_)});
}

void SignalWriter::put_number(const Signal& signal, std::int64_t raw) {
    put(signal, signal.place, raw);
    if (signal.high_byte.width > 0)
        put(signal, signal.high_byte, raw >> 8);
}

/// The raw values that mean "no sensor" end the range. Brusa's is -273.0, and nothing is colder than that.
std::vector<NumberRange> SignalWriter::ranges_of(const Signal& signal, bool in_counts) const {
    const auto scale = in_counts                           ? Scale{}
                       : signal.kind == SignalKind::counts ? *blank_.count_scale
                                                           : signal.scale;
    const auto step = static_cast<long double>(scale.factor());
    auto whole = NumberRange::of_bits(signal.place.width + signal.high_byte.width, signal.place.is_signed, step,
                                      step * signal.offset);
    if (ignores_limits_)
        return {whole};
    if (signal.absent_from <= signal.absent_to && signal.absent_to < 0)
        whole.least = signal.absent_to + 1;
    else if (signal.absent_from <= signal.absent_to)
        whole.most = signal.absent_from - 1;

    std::vector<NumberRange> ranges;
    for (const auto& [key, least, most] : blank_.allowed) {
        if (key == signal.key.view())
            ranges.push_back(
                {whole.factor, whole.offset, static_cast<long double>(least), static_cast<long double>(most)});
    }
    return ranges.empty() ? std::vector{whole} : ranges;
}

void SignalWriter::write_number(const Signal& signal, const TypedValue& given) {
    const auto can_be_absent = signal.absent_from <= signal.absent_to;
    if (can_be_absent && equal_ignoring_case(given.value, "null"))
        return put_number(signal, signal.absent_from);
    const auto in_counts = signal.kind == SignalKind::counts && lower(given.key).ends_with("counts");
    if (signal.kind == SignalKind::counts && !in_counts && !blank_.count_scale)
        fail(Status::usage, "the scale of {} is not in the frame; state it with -f, or give {}",
             signal.key.view(), key_in(blank_, signal).view());

    const auto key = in_counts ? Key{signal.key.stem(), "counts"} : signal.key;
    const auto ranges = ranges_of(signal, in_counts);
    const auto& range = ranges.front();
    const auto value = parse_quantity(given.value, key.unit());
    const auto raw = range.raw_of(value.value_or(0));
    const auto is_exact = range.is_exact(raw, value.value_or(0));
    // A measurement is rounded as a device would round it. A count or a setting must be what the user asked
    // for.
    const auto may_round = !is_from_host(blank_.message->role) && !key.unit().empty() && !in_counts;
    if (!value || (!is_exact && !may_round) ||
        std::ranges::none_of(ranges, [raw](const NumberRange& one) { return one.holds(raw); })) {
        std::vector<std::string> bounds;
        std::ranges::transform(ranges, std::back_inserter(bounds), &NumberRange::bounds);
        const auto has_steps = range.factor != 1 && ranges.back().least != ranges.back().most;
        fail(Status::usage, "{} cannot be '{}'; it is {}{}{}", key.view(), printable(given.value),
             join(bounds, " or "), has_steps ? text(" in steps of {}", number_text(range.factor)) : "",
             can_be_absent ? ", or null for no sensor" : "");
    }
    const auto counts = static_cast<std::int64_t>(raw);
    const auto scale = signal.kind == SignalKind::counts ? blank_.count_scale.value_or(Scale{}) : signal.scale;
    if (const auto shown = scale.of(counts + signal.offset);
        !is_exact && number_text(static_cast<long double>(shown.value())) != number_text(*value))
        notes_.push_back(text("{} is rounded to {}", key.view(), to_string(shown)));
    put_number(signal, counts);
}

void SignalWriter::write_choice(const Signal& signal, const TypedValue& given) {
    const std::string_view typed = given.value;
    auto raw = value_of(signal.names, typed);
    // Records show a value that has no name as unknown_7.
    if (constexpr std::string_view unnamed = "unknown_"; !raw && typed.starts_with(unnamed)) {
        if (const auto number = to_unsigned(typed.substr(unnamed.size()));
            number && *number <= signal.place.mask())
            raw = static_cast<std::int64_t>(*number);
    }
    if (!raw)
        fail(Status::usage, "{} cannot be '{}'; it is one of {}", signal.key.view(), printable(typed),
             list_of(signal.names));
    put(signal, signal.place, *raw);
}

void SignalWriter::write_flags(const Signal& signal, const TypedValue& given) {
    // This removes the default. A flag of several bits is a value of another key, and is left to that key.
    for (const auto& flag : signal.names) {
        if (flag.place.width == 1)
            blank_.place_of(flag.place).put(frame_, 0);
    }
    for (const auto item : items_of(given.value)) {
        const auto flag = std::ranges::find_if(
            signal.names, [item](const Name& name) { return is_same_name(item, name.text); });
        if (flag != signal.names.end())
            put(signal, flag->place, flag->value);
        else if (const auto place = unnamed_bit(signal, item))
            put(signal, *place, 1);
        else
            fail(Status::usage, "{} cannot hold '{}'; it is a list of {}", signal.key.view(), printable(item),
                 list_of(signal.names));
    }
}

void SignalWriter::write_bit_numbers(const Signal& signal, const TypedValue& given) {
    std::int64_t raw = 0;
    for (const auto item : items_of(given.value)) {
        const auto number = to_unsigned(item).value_or(0);
        if (number < 1 || number > signal.place.width)
            fail(Status::usage, "{} cannot hold '{}'; it is a list of numbers from 1 to {}", signal.key.view(),
                 printable(item), signal.place.width);
        raw |= std::int64_t{1} << (number - 1);
    }
    put(signal, signal.place, raw);
}

/// A custom signal has only a function that decodes it. So this tries the bytes that the text could stand for,
/// and takes the first that decode to it.
void SignalWriter::write_custom(const Signal& signal, const TypedValue& given) {
    const std::size_t size = signal.place.width / 8U;
    const auto place = std::span{frame_.data}.subspan(blank_.place_of(signal.place).byte, size);
    const std::string_view typed = given.value;
    Record scratch;
    const auto take = [&](std::vector<std::uint8_t> bytes) {
        if (bytes.size() > size)
            return false;
        bytes.resize(size);
        std::ranges::copy(bytes, place.begin());
        return describes_as(signal, place, typed, scratch);
    };
    if (take({typed.begin(), typed.end()}) || take(hex_to_bytes(typed).value_or(std::vector<std::uint8_t>{})) ||
        (blank_.spell != nullptr && take(blank_.spell(typed))))
        return;

    // One or two bytes have few enough values to try them all.
    std::optional<std::pair<Decimal, Decimal>> extremes;
    for (unsigned raw = 0; size <= 2 && raw < 1U << (8 * size); ++raw) {
        for (std::size_t index = 0; index < size; ++index)
            place[index] = static_cast<std::uint8_t>(raw >> (8 * index));
        if (describes_as(signal, place, typed, scratch))
            return;
        if (const auto& field = scratch.fields().front(); field.kind == Field::Kind::number) {
            auto& [lowest, highest] = extremes ? *extremes : extremes.emplace(field.number(), field.number());
            lowest = std::is_lt(compare(field.number(), lowest)) ? field.number() : lowest;
            highest = std::is_gt(compare(field.number(), highest)) ? field.number() : highest;
        }
    }
    if (extremes)
        fail(Status::usage, "{} cannot be '{}'; it is from {} to {}, in the steps that its {} can hold",
             signal.key.view(), printable(typed), to_string(extremes->first), to_string(extremes->second),
             counted(size, "byte"));
    fail(Status::usage, "{} cannot be '{}'; it has {}, and is written as decode prints it", signal.key.view(),
         printable(typed), counted(size, "byte"));
}

std::vector<Frame> SignalWriter::frames() const {
    for (const auto& [signal, place, raw] : written_) {
        if (place(frame_) != raw)
            fail(Status::usage, "{} shares its bits with another of the keys, and their values differ",
                 signal->key.view());
        if (signal->condition.width == 0 || signal->condition(frame_) == signal->condition_value)
            continue;
        const auto other =
            std::ranges::find_if(blank_.signals, [condition = signal->condition](const Signal& one) {
                return one.place.byte == condition.byte && one.place.bit == condition.bit &&
                       one.place.width > 0;
            });
        fail(Status::usage, "{} has a meaning only with {}={}", signal->key.view(), other->key.view(),
             name_of(other->names, signal->condition_value));
    }
    return blank_.split != nullptr ? blank_.split(frame_) : std::vector{frame_};
}

} // namespace canvolt
