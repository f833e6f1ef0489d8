#pragma once

// A description of a line that holds one frame, such as `t={time} <{id}> {data}`. canvolt-formats(5) has the
// rules. Matching needs no memory of its own, and goes back only to give up the last bytes of `{data}`.

#include "canvolt/can/frame_text.hpp"

#include <vector>

namespace canvolt {

/// What the words in `{flags}` and `{dir}` can say, one bit each.
namespace line_flag {
constexpr unsigned standard = 1U << 0;
constexpr unsigned extended = 1U << 1;
constexpr unsigned remote = 1U << 2;
constexpr unsigned fd = 1U << 3;
constexpr unsigned rate_switch = 1U << 4;
constexpr unsigned error_passive = 1U << 5;
constexpr unsigned error = 1U << 6;
constexpr unsigned received = 1U << 7;
constexpr unsigned sent = 1U << 8;
/// The adapter lost frames before this one.
constexpr unsigned overrun = 1U << 9;
/// The line is in order but holds no frame: a comment, a trigger or a request to send.
constexpr unsigned event = 1U << 10;
} // namespace line_flag

struct FlagWord {
    /// In lower case.
    std::string_view word;
    unsigned flags;
};

/// The text of each field of a line. The base of the numbers is not decided yet.
struct LineFields {
    static constexpr std::size_t most_skips = 16;

    struct Byte {
        std::string_view digits;
        /// It has `0x` in front, or is joined to its neighbours.
        bool is_hex = false;
    };

    std::string_view time;
    std::string_view bus;
    std::string_view id;
    std::string_view length_digits;
    std::optional<unsigned> length;
    unsigned flags = 0;
    std::size_t byte_count = 0;
    /// Where the last byte ends in the line.
    std::size_t data_end = 0;
    /// The line shows eight bytes, although its length is less.
    bool is_padded = false;
    std::size_t skip_count = 0;
    /// What a `{skip}` at the end of the pattern took.
    std::string_view tail;
    std::array<Byte, Frame::fd_size> bytes;
    std::array<std::string_view, most_skips> skips;
};

/// How far a line fits a pattern, from worst to best.
struct PatternFit {
    enum class Degree : std::uint8_t { not_at_all, begins_alike, reaches_data, bad_data, whole };

    Degree degree = Degree::not_at_all;
    /// For `bad_data`.
    Flaw flaw = nullptr;
    /// The first character that does not fit.
    std::size_t position = 0;

    explicit operator bool() const { return degree == Degree::whole; }
};

/// What a program writes differently from others.
struct PatternDialect {
    /// Besides the words that every pattern knows, such as `ext` and `rtr`.
    std::vector<FlagWord> flags{};
    /// `{len}` is the length code, in which 15 stands for 64 bytes.
    bool has_length_codes = false;
};

class LinePattern {
public:
    static constexpr std::size_t longest = 256;

    /// Throws a usage error for a pattern that is not well formed.
    explicit LinePattern(std::string_view pattern, const PatternDialect& dialect = {});

    /// `fields` refers into `line`, and is complete only if the whole line fits.
    PatternFit match(std::string_view line, LineFields& fields) const;

    /// Throws a usage error unless the pattern can give a frame.
    void require_id_and_data() const;
    /// Whether it has words of its own, so that a line of plain numbers cannot fit it by chance.
    [[nodiscard]] bool has_words() const;
    /// Nanoseconds, if a unit follows the time, as in `{time} ms`.
    [[nodiscard]] std::optional<std::int64_t> unit_of_time() const;

private:
    enum class Kind : std::uint8_t { time, id, len, data, bus, flags, dir, number, skip, text, blank };

    struct Part {
        Kind kind;
        /// For `text`, in lower case. It has no blanks.
        std::string text{};
    };

    class Matcher;

    void add_field(std::string_view name);
    [[nodiscard]] std::size_t count_of(Kind kind) const;

    std::string source_;
    std::vector<Part> parts_;
    std::vector<FlagWord> flag_words_;
    bool has_length_codes_;
};

} // namespace canvolt
