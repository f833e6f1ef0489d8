#pragma once

#include "canvolt/can/frame.hpp"
#include "canvolt/table/stamp.hpp"

#include <cstring>
#include <vector>

namespace canvolt {

/// Where in its line a parser found each part of a frame.
struct Places {
    /// Absent where the line has no time.
    std::optional<Stamp> stamp;
    /// Set only if the identifier is in hexadecimal.
    std::string_view id;
    /// Which other identifiers a line of the same shape may have. In ASC, `DC` can be a message's name.
    enum class OtherIds : std::uint8_t { any, starting_with_a_digit, none } other_ids = OtherIds::any;
    /// Set only for bytes of two hexadecimal digits.
    std::array<const char*, Frame::classic_size> bytes{};
    /// Data in base 64, without its padding.
    std::string_view base64;
    /// Text in which other hexadecimal digits would give the same frame, such as a line's number.
    std::vector<std::string_view> unread;
    /// The end of the line, if the parser did not look at it.
    std::string_view tail;
    bool may_be_cached = true;

    /// Makes the next line of this shape go to the parser too. Call it when parsing a line has a side effect,
    /// such as reporting a loss, or depends on digits that are neither time, identifier nor data.
    void do_not_cache() { may_be_cached = false; }
    void clear();
};

/// The fast path of every text format. A program writes its lines in a few shapes, which differ only in the
/// digits of time, identifier and data. So a format's parser reads one line of each shape, and the others are
/// compared with it sixteen characters at a time and have their digits picked from the same places.
class LineShapes {
public:
    static constexpr Duration no_stamp = Duration::min();

    /// `line`, without its end, was parsed as `frame`. A line that cannot serve as a pattern is ignored.
    void learn(std::string_view line, const Places& places, const Frame& frame);
    /// Call it when a header changes what the following lines mean, as `base dec` does in ASC.
    void forget();

    /// Reads the first line of `text` into `stamp` and all of `frame` but its time. Returns the line's size
    /// with its end, or 0 if its shape is unknown. `Input::slack` bytes must follow the text. After a line was
    /// read, the next call must bring the text behind it.
    std::size_t read(std::string_view text, Frame& frame, Duration& stamp) {
        if (taken_ == picked_count_ && !pick_ahead(text))
            return 0;
        const auto& line = picked_[taken_++];
        frame.id = {line.id, line.shape->extended};
        frame.type = FrameType::data;
        frame.direction = line.shape->direction;
        frame.length = line.shape->length;
        frame.extra = 0;
        frame.bus = line.shape->bus;
        // One store, because the decoder loads the data as one word and would stall on eight single stores.
        std::memcpy(frame.data.data(), &line.data, sizeof line.data);
        stamp = line.stamp;
        return line.size;
    }

private:
    static constexpr std::size_t longest_line = 255;
    using Characters = std::uint8_t __attribute__((vector_size(16)));

    /// A character fits if it is at most `span` above `lowest`, or among the first `letters` of either case.
    struct Pattern {
        Characters lowest;
        Characters span;
        Characters letters;
    };

    /// Up to eight digits.
    struct Run {
        std::uint8_t offset = 0;
        std::uint8_t unused_bits = 56;
    };

    struct Shape;

    /// What a line holds besides its shape.
    struct Picked {
        const Shape* shape = nullptr;
        std::uint64_t data = 0;
        Duration stamp{};
        std::uint32_t id = 0;
        std::uint32_t size = 0;
    };

    struct Shape {
        [[nodiscard]] bool fits(const char* line) const;
        /// Returns false if what it read is out of range.
        bool pick(const char* line, Picked& picked) const;

        std::size_t pattern_count = 0;
        Duration fixed_time = no_stamp;
        std::array<Duration, 2> time_weights{};
        std::array<Run, 2> time_runs{};
        Run id_run;
        bool extended = false;
        Direction direction = Direction::unknown;
        /// An identifier above 7FF is extended even without a mark, so it must not share a shape with 123.
        std::uint32_t lowest_id = 0;
        std::uint32_t id_span = 0;
        std::uint8_t length = 0;
        std::uint8_t base64_size = 0;
        std::array<std::uint8_t, Frame::classic_size> byte_offsets{};
        std::array<std::uint8_t, Frame::classic_size> data_mask{};
        std::string_view bus;
        std::array<Pattern, (longest_line + 1) / sizeof(Characters)> patterns{};
    };

    class Builder;

    bool pick_ahead(std::string_view text);
    bool pick(std::string_view text, Picked& picked) const;

    /// The newest first.
    std::vector<std::vector<Shape>> by_size_;
    std::uint64_t lines_since_hit_ = 0;
    /// Lines are read ahead in batches, which lets the processor overlap the work on them.
    std::array<Picked, 32> picked_{};
    std::size_t picked_count_ = 0;
    std::size_t taken_ = 0;
};

/// Decodes up to 64 bytes into `frame.data`, and returns their count; nothing if a letter is foreign.
std::optional<std::size_t> read_base64(std::string_view letters, Frame& frame);

} // namespace canvolt
