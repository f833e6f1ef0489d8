#include "canvolt/dbc/message_decoder.hpp"

#include <map>

namespace canvolt::dbc {
namespace {

constexpr unsigned last_word_start = Frame::fd_size - 8;

/// States are plain numbers that count from 0 or 1. Codes among measurements lie at the end of the range.
bool is_enumeration(const Signal& signal) {
    return signal.unit.empty() && !signal.is_float && signal.position.width < 64 && signal.offset.count == 0 &&
           std::is_eq(compare(signal.factor, {1})) &&
           std::ranges::any_of(signal.value_names, [](const ValueName& name) { return name.raw <= 1; });
}

/// Of two names for one value, the later counts.
std::vector<ValueName> in_order(std::vector<ValueName> names) {
    std::ranges::reverse(names);
    std::ranges::stable_sort(names, {}, &ValueName::raw);
    return names;
}

const ValueName* name_of(std::span<const ValueName> names, std::uint64_t raw) {
    const auto name = std::ranges::lower_bound(names, raw, {}, &ValueName::raw);
    return name != names.end() && name->raw == raw ? &*name : nullptr;
}

Position without_sign(Position position) {
    position.is_signed = false;
    return position;
}

} // namespace

BitReader::BitReader(Position position)
    : byte_{static_cast<std::uint8_t>(std::min(position.bits_before() / 8, last_word_start))},
      skip_{static_cast<std::uint8_t>(position.bits_before() - 8U * byte_)}, width_{static_cast<std::uint8_t>(
                                                                                 position.width)},
      end_{static_cast<std::uint8_t>(position.end())}, order_{position.order}, is_signed_{position.is_signed} {}

std::uint64_t BitReader::read(const Frame& frame) const {
    std::uint64_t word = 0;
    std::memcpy(&word, &frame.data[byte_], sizeof word);
    const bool is_little = order_ == ByteOrder::little;
    if (is_little != (std::endian::native == std::endian::little))
        word = __builtin_bswap64(word);
    word = is_little ? word >> skip_ : word << skip_;
    if (skip_ + width_ > 64) {
        const std::uint64_t ninth = frame.data[byte_ + 8U];
        word |= is_little ? ninth << (64 - skip_) : ninth >> (8 - skip_);
    }
    // The value's top bit goes to the top of the word, and comes back with or without its sign.
    const auto top = is_little ? word << (64 - width_) : word;
    return is_signed_ ? static_cast<std::uint64_t>(static_cast<std::int64_t>(top) >> (64 - width_))
                      : top >> (64 - width_);
}

MessageDecoder::MessageDecoder(std::vector<Signal> signals, std::span<const KeyDeclaration> keys) : groups_(1) {
    std::map<std::pair<std::size_t, std::vector<Range>>, std::size_t> group_by_condition;
    std::vector<std::size_t> group_of;
    for (auto& signal : signals) {
        std::size_t group = 0;
        if (signal.multiplexor)
            group = group_by_condition.try_emplace({*signal.multiplexor, signal.selected_by}, groups_.size())
                        .first->second;
        groups_.resize(std::max(groups_.size(), group + 1));
        const bool enumerates = is_enumeration(signal);
        groups_[group].values.push_back({Key{keys[group_of.size()]}, BitReader{signal.position},
                                         Scaling{signal}, in_order(std::move(signal.value_names)), enumerates});
        group_of.push_back(group);
    }

    std::map<std::size_t, std::vector<Case>> cases_by_multiplexor;
    for (const auto& [condition, group] : group_by_condition) {
        for (const auto& range : condition.second)
            cases_by_multiplexor[condition.first].push_back({range, range.most, group});
    }
    for (auto& [multiplexor, cases] : cases_by_multiplexor) {
        std::ranges::stable_sort(cases, {}, &Case::range);
        for (std::size_t index = 1; index < cases.size(); ++index)
            cases[index].reach = std::max(cases[index].reach, cases[index - 1].reach);
        groups_[group_of[multiplexor]].switches.push_back(
            {BitReader{without_sign(signals[multiplexor].position)}, std::move(cases)});
    }
}

void MessageDecoder::add_value(const Value& value, const Frame& frame, Record& record) {
    const auto raw = value.bits.read(frame);
    if (const auto entry = value.names.empty() ? std::nullopt : value.scaling.table_entry(raw)) {
        const auto* name = name_of(value.names, *entry);
        // Tables name a signed signal's -1 as 255 too, and a flag that was left signed as 1.
        if (const auto pattern = value.bits.pattern_of(raw); name == nullptr && pattern != raw && *entry == raw)
            name = name_of(value.names, pattern);
        if (name != nullptr) {
            const Decimal number{static_cast<std::int64_t>(name->raw)};
            record.add_readable(value.key, name->text,
                                value.is_enumeration ? std::optional{number} : std::nullopt);
            return;
        }
    }
    value.scaling.add_value(record, value.key, raw);
}

[[gnu::flatten]] void MessageDecoder::add_group(std::size_t group, const Frame& frame, Record& record) const {
    for (const auto& value : groups_[group].values) {
        if (value.bits.fits(frame))
            add_value(value, frame, record);
        else
            record.add_null(value.key);
    }
    for (const auto& [bits, cases] : groups_[group].switches) {
        if (!bits.fits(frame))
            continue;
        const auto raw = bits.read(frame);
        for (auto one = std::ranges::lower_bound(cases, raw, {}, &Case::reach);
             one != cases.end() && one->range.least <= raw; ++one) {
            if (raw > one->range.most)
                continue;
            record.page = static_cast<std::uint32_t>(record.page * groups_.size() + one->group);
            add_group(one->group, frame, record);
        }
    }
}

} // namespace canvolt::dbc
