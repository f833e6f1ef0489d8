#include "canvolt/logread/text/line_shapes.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <functional>

namespace canvolt {
namespace {

constexpr std::uint8_t not_base64 = 0xFF;
constexpr auto base64_values = [] {
    constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::array<std::uint8_t, 256> values{};
    values.fill(not_base64);
    for (std::size_t value = 0; value < alphabet.size(); ++value)
        values[static_cast<unsigned char>(alphabet[value])] = static_cast<std::uint8_t>(value);
    return values;
}();

constexpr bool is_little_endian = std::endian::native == std::endian::little;

template <typename Word>
Word load(const void* from) {
    Word word;
    std::memcpy(&word, from, sizeof word);
    return word;
}

/// Eight characters, the first in the lowest byte.
std::uint64_t eight_characters(const char* text) {
    const auto word = load<std::uint64_t>(text);
    return is_little_endian ? word : __builtin_bswap64(word);
}

/// Turns eight digits, one in each byte, into their number: first pairs, then fours, then all eight.
template <std::uint64_t Base>
std::uint32_t combine_digits(std::uint64_t digits) {
    digits = (digits * (Base << 8 | 1)) >> 8 & 0x00FF'00FF'00FF'00FF;
    digits = (digits * (Base * Base << 16 | 1)) >> 16 & 0x0000'FFFF'0000'FFFF;
    return static_cast<std::uint32_t>((digits * (Base * Base * Base * Base << 32 | 1)) >> 32);
}

std::uint32_t decimal_at(const char* text, unsigned unused_bits) {
    return combine_digits<10>(eight_characters(text) << unused_bits & 0x0F0F'0F0F'0F0F'0F0F);
}

/// A to F have bit 6 set, and their value is 9 more than their low four bits.
std::uint32_t hex_at(const char* text, unsigned unused_bits) {
    const auto word = eight_characters(text) << unused_bits;
    return combine_digits<16>((word & 0x0F0F'0F0F'0F0F'0F0F) + 9 * (word >> 6 & 0x0101'0101'0101'0101));
}

/// Eight bytes in the order of memory, each from the two hexadecimal digits at its offset.
std::uint64_t hex_pairs_at(const char* line, const std::array<std::uint8_t, 8>& offsets) {
    using Pairs = std::uint16_t __attribute__((vector_size(16)));
    using Bytes = std::uint8_t __attribute__((vector_size(8)));
    const auto pair = [&](std::size_t index) { return load<std::uint16_t>(line + offsets[index]); };
    const Pairs pairs{pair(0), pair(1), pair(2), pair(3), pair(4), pair(5), pair(6), pair(7)};
    const Pairs digits = (pairs & 0x0F0F) + 9 * (pairs >> 6 & 0x0101);
    const Pairs values = is_little_endian ? digits << 4 | digits >> 8 : digits >> 4 | digits;
    const auto bytes = __builtin_convertvector(values, Bytes);
    return load<std::uint64_t>(&bytes);
}

/// The same from up to eleven letters of base 64.
std::optional<std::uint64_t> base64_at(const char* text, std::size_t size) {
    std::uint64_t bits = 0;
    unsigned all_values = 0;
#pragma GCC unroll 11
    for (unsigned place = 0; place < 11; ++place) {
        if (place == size)
            break;
        const std::uint64_t value = base64_values[static_cast<unsigned char>(text[place])];
        all_values |= static_cast<unsigned>(value);
        bits |= value << 58 >> 6 * place;
    }
    if (all_values == not_base64)
        return std::nullopt;
    return is_little_endian ? __builtin_bswap64(bits) : bits;
}

} // namespace

void Places::clear() {
    stamp.reset();
    id = base64 = tail = {};
    bytes = {};
    unread.clear();
    other_ids = OtherIds::any;
    may_be_cached = true;
}

inline bool LineShapes::Shape::fits(const char* line) const {
    decltype(Characters{} > 0) misfits{};
    for (std::size_t index = 0; index < pattern_count; ++index) {
        const auto& pattern = patterns[index];
        const auto seen = load<Characters>(line + index * sizeof(Characters));
        misfits |= (seen - pattern.lowest > pattern.span) & ((seen | 0x20) - 'a' >= pattern.letters);
    }
    const auto halves = load<std::array<std::uint64_t, 2>>(&misfits);
    return (halves[0] | halves[1]) == 0;
}

inline bool LineShapes::Shape::pick(const char* line, Picked& picked) const {
    const auto id = hex_at(line + id_run.offset, id_run.unused_bits);
    const auto bytes =
        base64_size == 0 ? hex_pairs_at(line, byte_offsets) : base64_at(line + byte_offsets[0], base64_size);
    if (id - lowest_id > id_span || !bytes)
        return false;
    picked.shape = this;
    picked.id = id;
    picked.data = *bytes & load<std::uint64_t>(data_mask.data());
    picked.stamp = fixed_time +
                   time_weights[0] * decimal_at(line + time_runs[0].offset, time_runs[0].unused_bits) +
                   time_weights[1] * decimal_at(line + time_runs[1].offset, time_runs[1].unused_bits);
    return true;
}

/// Starts from a shape that only the line itself fits, and frees the places that may differ.
class LineShapes::Builder {
public:
    explicit Builder(std::string_view line) : line_{line} {
        span_.fill(0xFF);
        std::fill_n(span_.begin(), line.size(), 0);
        std::memcpy(lowest_.data(), line.data(), line.size());
    }

    std::optional<Shape> build(const Places& places, const Frame& frame) {
        for (const auto text : places.unread)
            free(text, Class::hex_where_hex);
        free(places.tail, Class::any);
        if (places.stamp)
            add_time(*places.stamp);
        add_identifier(places, frame);
        add_data(places, frame);
        shape_.direction = frame.direction;
        shape_.bus = frame.bus;
        const auto checked = places.tail.empty() ? line_.size() : offset_of(places.tail);
        shape_.pattern_count = (checked + sizeof(Characters) - 1) / sizeof(Characters);
        for (std::size_t index = 0; index < shape_.pattern_count; ++index) {
            const auto offset = index * sizeof(Characters);
            shape_.patterns[index] = {load<Characters>(&lowest_[offset]), load<Characters>(&span_[offset]),
                                      load<Characters>(&letters_[offset])};
        }
        return is_usable_ ? std::optional{shape_} : std::nullopt;
    }

private:
    enum class Class : std::uint8_t { unchanged, decimal, hex, hex_where_hex, any };

    void add_time(const Stamp& stamp) {
        is_usable_ = is_usable_ && !stamp.digits[0].text.empty();
        shape_.fixed_time = stamp.value;
        free(stamp.dropped, Class::decimal);
        for (std::size_t index = 0; index < stamp.digits.size(); ++index) {
            const auto& [text, each] = stamp.digits[index];
            if (text.empty())
                continue;
            shape_.time_runs[index] = run_of(text, Class::decimal);
            shape_.time_weights[index] = each;
            shape_.fixed_time -= each * static_cast<std::int64_t>(to_unsigned(text).value_or(0));
        }
    }

    void add_identifier(const Places& places, const Frame& frame) {
        shape_.id_run =
            run_of(places.id, places.other_ids == Places::OtherIds::none ? Class::unchanged : Class::hex);
        if (places.other_ids == Places::OtherIds::starting_with_a_digit)
            free(places.id.substr(0, 1), Class::decimal);
        shape_.extended = frame.id.extended;
        const bool is_large = frame.id.value > CanId::largest_standard;
        shape_.lowest_id = is_large ? CanId::largest_standard + 1 : 0;
        shape_.id_span = (is_large ? CanId::largest_extended : CanId::largest_standard) - shape_.lowest_id;
    }

    void add_data(const Places& places, const Frame& frame) {
        shape_.length = frame.length;
        std::fill_n(shape_.data_mask.begin(), frame.length, 0xFF);
        if (!places.base64.empty()) {
            shape_.base64_size = static_cast<std::uint8_t>(places.base64.size());
            shape_.byte_offsets[0] = free(places.base64, Class::any);
            return;
        }
        for (std::size_t index = 0; index < frame.length; ++index)
            shape_.byte_offsets[index] = free({places.bytes[index], 2}, Class::hex);
    }

    Run run_of(std::string_view digits, Class allowed) {
        is_usable_ = is_usable_ && !digits.empty() && digits.size() <= 8;
        return {free(digits, allowed), static_cast<std::uint8_t>(64 - 8 * digits.size())};
    }

    /// Returns the text's offset.
    std::uint8_t free(std::string_view text, Class allowed) {
        const auto offset = offset_of(text);
        for (auto place = offset; is_usable_ && place < offset + text.size(); ++place) {
            if (allowed == Class::unchanged ||
                (allowed == Class::hex_where_hex && hex_value(line_[place]) == not_hex))
                continue;
            lowest_[place] = '0';
            span_[place] = allowed == Class::any ? 0xFF : 9;
            letters_[place] = allowed == Class::decimal ? 0 : 6;
        }
        return static_cast<std::uint8_t>(offset);
    }

    /// A parser may have worked on a copy of the line, as it does to remove colours.
    std::size_t offset_of(std::string_view text) {
        const std::less_equal<> in_order;
        const bool is_within = in_order(line_.data(), text.data()) &&
                               in_order(text.data() + text.size(), line_.data() + line_.size());
        is_usable_ = is_usable_ && (is_within || text.empty());
        return is_within ? static_cast<std::size_t>(text.data() - line_.data()) : 0;
    }

    std::string_view line_;
    std::array<std::uint8_t, longest_line + 1> lowest_{};
    std::array<std::uint8_t, longest_line + 1> span_{};
    std::array<std::uint8_t, longest_line + 1> letters_{};
    Shape shape_;
    bool is_usable_ = true;
};

void LineShapes::learn(std::string_view line, const Places& places, const Frame& frame) {
    // With more shapes of one size, the search would cost as much as the parser.
    constexpr std::size_t most_of_one_size = 16;
    // Where no two lines are alike, learning is wasted, so it is then tried only now and then.
    constexpr std::uint64_t patience = 64;
    if (++lines_since_hit_ > patience && lines_since_hit_ % patience != 0)
        return;
    if (!places.may_be_cached || places.id.empty() || frame.type != FrameType::data || frame.extra != 0 ||
        line.size() > longest_line ||
        (places.base64.empty() &&
         std::count(places.bytes.begin(), places.bytes.begin() + frame.length, nullptr) > 0))
        return;
    const auto shape = Builder{line}.build(places, frame);
    if (!shape)
        return;
    by_size_.resize(std::max(by_size_.size(), line.size() + 1));
    auto& shapes = by_size_[line.size()];
    if (shapes.size() == most_of_one_size)
        shapes.pop_back();
    shapes.insert(shapes.begin(), *shape);
}

void LineShapes::forget() {
    by_size_.clear();
    picked_count_ = taken_ = 0;
}

inline bool LineShapes::pick(std::string_view text, Picked& picked) const {
    const auto size = text.find('\n');
    if (size >= by_size_.size())
        return false;
    picked.size = static_cast<std::uint32_t>(size + 1);
    for (const auto& shape : by_size_[size]) {
        if (shape.fits(text.data()) && shape.pick(text.data(), picked))
            return true;
    }
    return false;
}

[[gnu::flatten]] bool LineShapes::pick_ahead(std::string_view text) {
    std::size_t count = 0;
    while (count < picked_.size() && pick(text, picked_[count]))
        text.remove_prefix(picked_[count++].size);
    picked_count_ = count;
    taken_ = 0;
    if (count > 0)
        lines_since_hit_ = 0;
    return count > 0;
}

std::optional<std::size_t> read_base64(std::string_view letters, Frame& frame) {
    unsigned pending = 0;
    int bit_count = 0;
    std::size_t size = 0;
    for (const char letter : letters) {
        const auto value = base64_values[static_cast<unsigned char>(letter)];
        if (value == not_base64 || size == frame.data.size())
            return std::nullopt;
        pending = pending << 6 | value;
        if ((bit_count += 6) >= 8)
            frame.data[size++] = static_cast<std::uint8_t>(pending >> (bit_count -= 8));
    }
    return size;
}

} // namespace canvolt
