#include "canvolt/explain/encode.hpp"
#include "canvolt/explain/typed_values.hpp"
#include "canvolt/support/error.hpp"

#include <cmath>
#include <limits>

namespace canvolt {
namespace {

/// Raw values by the index of their signal.
using RawValues = std::map<std::size_t, std::uint64_t>;

long double exact_value(Decimal number) {
    return std::strtold(text("{}e{}", number.count, -number.decimals).c_str(), nullptr);
}

std::uint64_t mask_of(const dbc::Signal& signal) {
    return ~std::uint64_t{0} >> (64 - signal.position.width);
}

NumberRange range_of_bits(const dbc::Signal& signal) {
    auto range = NumberRange::of_bits(signal.position.width, signal.position.is_signed,
                                      exact_value(signal.factor), exact_value(signal.offset));
    if (signal.is_float) {
        range.most = signal.position.width == 32 ? static_cast<long double>(std::numeric_limits<float>::max())
                                                 : static_cast<long double>(std::numeric_limits<double>::max());
        range.least = -range.most;
    }
    return range;
}

long double raw_for(const dbc::Signal& signal, const NumberRange& range, long double value) {
    return signal.is_float ? (value - range.offset) / range.factor : range.raw_of(value);
}

/// Tools fill in `[min|max]` carelessly, so it counts only if it is a range that the bits can reach.
NumberRange range_in_file(const dbc::Signal& signal) {
    auto range = range_of_bits(signal);
    const auto [least, most] = std::minmax({raw_for(signal, range, exact_value(signal.minimum)),
                                            raw_for(signal, range, exact_value(signal.maximum))});
    if (std::is_lt(compare(signal.minimum, signal.maximum)) && least < range.most && most > range.least) {
        range.least = std::max(range.least, least);
        range.most = std::min(range.most, most);
    }
    return range;
}

std::uint64_t pattern_for(const dbc::Signal& signal, long double raw) {
    if (!signal.is_float)
        return bits_of_raw(raw) & mask_of(signal);
    return signal.position.width == 32 ? std::bit_cast<std::uint32_t>(static_cast<float>(raw))
                                       : std::bit_cast<std::uint64_t>(static_cast<double>(raw));
}

std::uint64_t neutral_pattern(const dbc::Signal& signal) {
    const auto range = range_in_file(signal);
    return pattern_for(signal, std::clamp(raw_for(signal, range, 0), range.least, range.most));
}

std::uint64_t parse_pattern(const dbc::Signal& signal, std::string_view typed, bool ignores_limits,
                            const Notify& notify) {
    std::vector<std::string> names;
    for (const auto& [raw, name] : signal.value_names) {
        if (equal_ignoring_case(name, typed) && !parse_quantity(typed, {}))
            return signal.is_float ? pattern_for(signal, static_cast<std::int64_t>(raw))
                                   : raw & mask_of(signal);
        names.push_back(name);
    }
    const auto range = ignores_limits ? range_of_bits(signal) : range_in_file(signal);
    const auto value = parse_quantity(typed, signal.unit);
    const auto raw = raw_for(signal, range, value.value_or(0));
    if (!value || !range.holds(raw)) {
        const auto fits_bits = value && range_of_bits(signal).holds(raw);
        fail(Status::usage, "{} cannot be '{}'; it is {}{}{}{}{}", signal.name, printable(typed),
             range.bounds(), signal.unit.empty() ? "" : " ", signal.unit,
             names.empty() ? "" : text(", or one of {}", join(names)),
             fits_bits ? "; --force goes beyond the file's range" : "");
    }
    if (!signal.is_float && !range.is_exact(raw, *value))
        notify(text("{} is rounded to {}", signal.name, number_text(range.value_of(raw))));
    return pattern_for(signal, raw);
}

/// Calls `visit` with the byte, the mask in it, and the bit of the value, for each bit of a signal.
template <typename Visit>
void for_each_bit(dbc::Position position, Visit visit) {
    const auto is_little = position.order == ByteOrder::little;
    for (unsigned index = 0; index < position.width; ++index) {
        const auto place = position.bits_before() + index;
        visit(place / 8, static_cast<std::uint8_t>(is_little ? 1U << place % 8 : 0x80U >> place % 8),
              is_little ? index : position.width - 1 - index);
    }
}

bool selects(const dbc::Signal& signal, std::uint64_t pattern) {
    return std::ranges::any_of(signal.selected_by, [pattern](dbc::Range range) {
        return pattern >= range.least && pattern <= range.most;
    });
}

class MessageEncoder {
public:
    explicit MessageEncoder(const dbc::Message& message) : message_{message}, signals_{message.signals} {}

    [[nodiscard]] std::size_t index_of(std::string_view key) const {
        std::vector<std::string> names;
        std::ranges::transform(signals_, std::back_inserter(names), &dbc::Signal::name);
        // Records put the message's name in front where a signal's own is taken.
        if (key.starts_with(message_.name + '.') && std::ranges::count(names, key) == 0)
            key.remove_prefix(message_.name.size() + 1);
        auto found = std::ranges::find(names, key);
        if (found == names.end())
            found =
                std::ranges::find_if(names, [key](const std::string& name) { return is_same_name(key, name); });
        if (found == names.end())
            fail_as_unknown_name(message_.name, "signal", key, names);
        return static_cast<std::size_t>(found - names.begin());
    }

    [[nodiscard]] std::vector<Frame> frames_for(const RawValues& given) const {
        // Each page is the given values, and those of the multiplexors that select some of them.
        std::vector<RawValues> pages;
        for (const auto& value : given) {
            const auto fits = [&](RawValues& page) { return select(value.first, page); };
            if (!std::ranges::any_of(pages, fits) && !fits(pages.emplace_back(given)))
                fail(Status::usage, "{} is not in the frame with that value of {}", signals_[value.first].name,
                     signals_[*signals_[value.first].multiplexor].name);
        }
        pages.resize(std::max<std::size_t>(pages.size(), 1));
        std::vector<Frame> frames;
        frames.reserve(pages.size());
        for (auto& page : pages)
            frames.push_back(frame_for(page, given));
        return frames;
    }

private:
    /// Sets the multiplexors so that the signal is in the frame. Changes nothing if they already rule it out.
    bool select(std::size_t index, RawValues& page) const {
        const auto& signal = signals_[index];
        if (!signal.multiplexor)
            return true;
        const auto known = page.find(*signal.multiplexor);
        if ((known != page.end() && !selects(signal, known->second)) || !select(*signal.multiplexor, page))
            return false;
        page.try_emplace(*signal.multiplexor, signal.selected_by.front().least);
        return true;
    }

    /// A multiplexor that has no value yet gets the lowest that selects any signal.
    bool is_present(std::size_t index, RawValues& page) const {
        const auto& multiplexor = signals_[index].multiplexor;
        if (!multiplexor)
            return true;
        if (!is_present(*multiplexor, page))
            return false;
        auto lowest = ~std::uint64_t{0};
        for (const auto& other : signals_)
            lowest =
                other.multiplexor == multiplexor ? std::min(lowest, other.selected_by.front().least) : lowest;
        return selects(signals_[index], page.try_emplace(*multiplexor, lowest).first->second);
    }

    [[nodiscard]] Frame frame_for(RawValues& page, const RawValues& given) const {
        std::vector<std::size_t> present;
        for (std::size_t index = 0; index < signals_.size(); ++index) {
            if (is_present(index, page))
                present.push_back(index);
        }
        // Signals may overlap, so the neutral values are written first.
        std::ranges::stable_sort(present, {}, [&page](std::size_t index) { return page.contains(index); });

        Frame frame{message_.id, {}};
        frame.length = *std::ranges::lower_bound(fd_lengths, message_.length);
        frame.type = message_.is_fd || frame.length > Frame::classic_size ? FrameType::fd : FrameType::data;
        std::array<std::uint8_t, Frame::fd_size> fixed_bits{};
        for (const auto index : present) {
            const auto& signal = signals_[index];
            const auto pattern = page.contains(index) ? page.at(index) : neutral_pattern(signal);
            for_each_bit(signal.position, [&](unsigned byte, std::uint8_t mask, unsigned number) {
                const auto wanted = (pattern >> number & 1) != 0 ? mask : std::uint8_t{0};
                if ((fixed_bits[byte] & mask) != 0 && (frame.data[byte] & mask) != wanted)
                    fail(Status::usage,
                         "{} shares its bits with another of the signals, and their values differ",
                         signal.name);
                frame.data[byte] = static_cast<std::uint8_t>((frame.data[byte] & ~mask) | wanted);
                fixed_bits[byte] |= given.contains(index) ? mask : std::uint8_t{0};
            });
        }
        return frame;
    }

    const dbc::Message& message_;
    const std::vector<dbc::Signal>& signals_;
};

const dbc::Message& message_named(std::string_view device, const dbc::Database& database,
                                  std::string_view name) {
    auto found = std::ranges::find(database, name, &dbc::Message::name);
    if (found == database.end())
        found = std::ranges::find_if(database,
                                     [name](const dbc::Message& one) { return is_same_name(name, one.name); });
    if (found != database.end())
        return *found;
    std::vector<std::string> names;
    std::ranges::transform(database, std::back_inserter(names), &dbc::Message::name);
    fail_as_unknown_name(device, "message", name, names);
}

} // namespace

Encoded encode(std::string_view device, const dbc::Database& database, const EncodeRequest& request,
               const Notify& notify) {
    const auto& message = message_named(device, database, request.message);
    const MessageEncoder encoder{message};
    RawValues given;
    for (const auto& [key, value] : request.values) {
        const auto index = encoder.index_of(key);
        if (!given.emplace(index, parse_pattern(message.signals[index], value, request.ignores_limits, notify))
                 .second)
            fail(Status::usage, "{} is given twice", message.signals[index].name);
    }
    return {message.name, encoder.frames_for(given)};
}

} // namespace canvolt
