#pragma once

#include "canvolt/can/frame.hpp"
#include "canvolt/support/text.hpp"

#include <bit>
#include <cstring>

namespace canvolt {

/// Reads the usual line of a log, `(1700000000.250000) can0 123#1122`, several times faster than the general
/// parser, by expecting the layout and the interface of an earlier line. It declines anything else.
class CandumpShortcut {
public:
    /// Takes its expectations from a line that the general parser read as `frame`.
    void learn(std::string_view line, const Frame& frame) {
        const auto point = line.find('.');
        const auto bus = line.find(frame.bus, point);
        usable_ = line.starts_with('(') && frame.time >= Time{} && point < Pattern::capacity &&
                  bus == point + 9 && line.substr(point + 7, 2) == ") " &&
                  frame.bus.size() + 3 <= Pattern::capacity;
        if (!usable_)
            return;
        second_text_ = Pattern{line.substr(0, point + 1)};
        bus_text_ = Pattern{line.substr(point + 7, frame.bus.size() + 3)};
        second_ = std::chrono::floor<std::chrono::seconds>(frame.time);
        bus_ = frame.bus;
    }

    /// Returns the size of the line with its end, or 0 to decline. At least 64 zeros must follow the text.
    std::size_t read(const char* const line, Frame& frame) {
        if (!usable_ || !(second_text_.starts(line) || take_new_second(line)))
            return 0;
        const char* next = line + second_text_.size;
        std::uint32_t micros = 0;
        if (!read_micros(next, micros) || !bus_text_.starts(next))
            return 0;
        next += bus_text_.size;
        frame.id.extended = next[3] != '#';
        if (!(frame.id.extended ? read_identifier<8>(next, frame.id) : read_identifier<3>(next, frame.id)))
            return 0;
        read_bytes(next, frame);
        frame.direction = Direction::unknown;
        if (*next == ' ' && (next[1] == 'R' || next[1] == 'T')) {
            frame.direction = next[1] == 'R' ? Direction::received : Direction::sent;
            next += 2;
        }
        frame.type = FrameType::data;
        frame.extra = 0;
        frame.time = second_ + Duration{micros};
        frame.bus = bus_;
        return *next == '\n' ? static_cast<std::size_t>(next + 1 - line) : 0;
    }

private:
    /// A short text that is compared two words at a time.
    struct Pattern {
        static constexpr std::size_t capacity = 16;
        using Words = std::array<std::uint64_t, 2>;

        Pattern() = default;
        explicit Pattern(std::string_view text) : size{text.size()} {
            std::memcpy(words.data(), text.data(), size);
            std::memset(mask.data(), 0xFF, size);
        }
        bool starts(const char* text) const {
            Words seen;
            std::memcpy(seen.data(), text, capacity);
            return (((seen[0] & mask[0]) ^ words[0]) | ((seen[1] & mask[1]) ^ words[1])) == 0;
        }

        Words words{};
        Words mask{};
        std::size_t size = 0;
    };

    /// Only with the ten digits that candump writes.
    bool take_new_second(const char* line) {
        const auto second = line[0] == '(' && line[11] == '.' ? to_unsigned({line + 1, 10}) : std::nullopt;
        if (second) {
            second_text_ = Pattern{{line, 12}};
            second_ = Time{1s * *second};
        }
        return second.has_value();
    }

    static bool read_micros(const char*& next, std::uint32_t& micros) {
        // Two leading zeros make eight digits, which combine in pairs, fours and then all at once.
        std::uint64_t word = 0;
        std::memcpy(&word, next, sizeof word);
        word = ((std::endian::native == std::endian::little ? word : __builtin_bswap64(word)) ^
                0x3030'3030'3030'3030)
               << 16;
        const bool digits_only = ((word | (word + 0x7676'7676'7676'7676)) & 0x8080'8080'8080'8080) == 0;
        word = (word * 10 + (word >> 8)) & 0x00FF'00FF'00FF'00FF;
        word = (word * 100 + (word >> 16)) & 0x0000'FFFF'0000'FFFF;
        micros = static_cast<std::uint32_t>(word * 10'000 + (word >> 32));
        next += 6;
        return digits_only;
    }

    template <int Digits>
    static bool read_identifier(const char*& next, CanId& id) {
        unsigned all_digits = 0;
        std::uint32_t value = 0;
        for (int place = 0; place < Digits; ++place) {
            all_digits |= hex_value(next[place]);
            value = value << 4 | hex_value(next[place]);
        }
        id.value = value;
        next += Digits + 1;
        return all_digits != not_hex && next[-1] == '#' && id.valid();
    }

    static void read_bytes(const char*& next, Frame& frame) {
        // Gathered in a register: the decoder loads them as one word, which would wait for eight single stores.
        std::uint64_t word = 0;
        unsigned length = 0;
#pragma GCC unroll 8
        for (; length < Frame::classic_size; ++length) {
            const std::uint64_t high = hex_value(next[2 * length]);
            const std::uint64_t low = hex_value(next[2 * length + 1]);
            if ((high | low) == not_hex)
                break;
            word |= (high << 4 | low) << (8 * length);
        }
        next += 2 * length;
        word = std::endian::native == std::endian::little ? word : __builtin_bswap64(word);
        std::memcpy(frame.data.data(), &word, sizeof word);
        frame.length = static_cast<std::uint8_t>(length);
    }

    bool usable_ = false;
    Pattern second_text_;
    Pattern bus_text_;
    Time second_;
    std::string_view bus_;
};

} // namespace canvolt
