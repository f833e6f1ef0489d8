#pragma once

#include "canvolt/can/frame_source.hpp"
#include "canvolt/logread/channels.hpp"
#include "canvolt/logread/reader_parts.hpp"
#include "canvolt/logread/text/line_shapes.hpp"
#include "canvolt/logread/timeline.hpp"
#include "canvolt/table/dates.hpp"

namespace canvolt {

/// Tells hexadecimal from decimal numbers, in a log that does not say which it has.
class BaseEvidence {
public:
    void see_identifier(std::string_view digits);
    /// `is_padded` if the format always gives a hexadecimal byte two digits.
    void see_byte(std::string_view digits, bool is_padded);
    [[nodiscard]] std::optional<int> base() const;
    /// Whether a byte was seen that has another value in each base.
    [[nodiscard]] bool base_matters() const { return base_matters_; }

private:
    int for_hex_ = 0;
    int for_decimal_ = 0;
    bool base_matters_ = false;
};

/// A text format with at most one frame on each line. A format supplies `parse`, and reads the parts of a frame
/// with the functions here. They note where each part was, so that lines of the same shape need no parsing.
class LineFormat : public FrameSource {
public:
    explicit LineFormat(Lines lines, std::uint64_t first_channel = 1)
        : lines_{std::move(lines)}, channels_{first_channel} {}
    bool next(Frame& frame) final;

protected:
    /// What `parse` returns for a line that is in order and holds no frame.
    static constexpr Flaw no_frame = "";
    static constexpr Flaw no_whole_frame = "the line holds no whole frame";
    static constexpr Flaw bad_time = "the time is unreadable";
    static constexpr Flaw joined_lines = "two lines have run together";
    static constexpr Flaw cut_line = "the file is cut off within this line";

    /// Gets a fresh frame, and a line that is not blank. The time goes into `places_.stamp`. It is not called
    /// for a line with the shape of an earlier one; see `Places::do_not_cache`.
    virtual Flaw parse(std::string_view line, Frame& frame) = 0;
    virtual void at_end() {}
    /// The words for a flaw in a last line that has no end.
    [[nodiscard]] virtual Flaw flaw_at_end(Flaw /*flaw*/) const { return cut_line; }

    /// An identifier above 7FF is extended, with or without its mark.
    Flaw read_identifier(std::string_view digits, int base, bool marked_extended, Frame& frame);
    /// As many bytes as the frame's length says. Hex bytes must have both digits, so that a cut shows.
    Flaw read_bytes(std::string_view& words, int base, Frame& frame);
    /// The same, for bytes that padding or a remark may follow. That text stays in `words`.
    Flaw read_last_bytes(std::string_view& words, int base, Frame& frame);

    /// The user's choice, or what the evidence shows, or else hexadecimal with a warning.
    int choose_base(const BaseEvidence& evidence);
    std::optional<Time> time_of(const std::optional<Date>& date);
    /// Whether the frame is as long as its identifier's have been, and so was not cut between two bytes.
    [[nodiscard]] bool has_usual_length(const Frame& frame) const;
    [[nodiscard]] bool has_seen(CanId id) const { return longest_plus_one_[slot_of(id)] != 0; }
    [[nodiscard]] bool has_frames() const { return has_frames_; }

    Lines lines_;
    Channels channels_;
    Timeline timeline_{lines_};
    Places places_;
    LineShapes shapes_;

private:
    static constexpr std::size_t slots = CanId::largest_standard + 1;
    static std::size_t slot_of(CanId id) {
        return id.extended ? slots + (id.value * 0x9E37'79B1U >> 21) : id.value;
    }

    bool parse_next(Frame& frame, Duration& stamp);

    std::array<std::uint8_t, 2 * slots> longest_plus_one_{};
    bool has_frames_ = false;
};

/// For a program that writes the fraction as a count of `unit` without leading zeros, so that `12.5` is 12.005.
void count_fraction_in(Duration unit, Stamp& stamp);

/// Whether `word` is one of the lower-case `names`, in any case.
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> names);

} // namespace canvolt
