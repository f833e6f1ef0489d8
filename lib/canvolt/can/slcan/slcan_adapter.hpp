#pragma once

#include "canvolt/can/bus.hpp"
#include "canvolt/can/slcan/serial_port.hpp"
#include "canvolt/can/slcan/slcan_firmware.hpp"
#include "canvolt/can/slcan/slcan_text.hpp"
#include "canvolt/support/io/output.hpp"

#include <deque>

namespace canvolt::slcan {

/// The conversation with a serial adapter: commands and their answers, with frames coming in between.
class Adapter {
public:
    /// `accepted`, `refused`, `queued` or `status`; nothing if the adapter kept silent.
    using Answer = std::optional<Line::Kind>;

    explicit Adapter(const SerialAddress& address) : port_{address}, name_{bus_name(port_.short_name())} {}

    [[nodiscard]] std::string_view name() const { return name_; }
    [[nodiscard]] const std::string& path() const { return port_.path(); }

    /// Sends a command, given without its line end.
    void tell(std::string_view command);
    /// The same, and waits for the answer. Nothing if none comes within `span`.
    Answer ask(std::string_view command, Duration span);
    /// For a closed channel: the bytes of the answer as they came. A version is free text, and no slcan line.
    std::string ask_for_text(std::string_view command, Duration span);
    /// Throws `NotAcknowledged` if the port takes no more.
    void write(std::string_view bytes);
    Answer await_answer(Duration span);

    /// Takes in what has come, waiting for it until the deadline at most. Returns false if nothing came.
    bool take_input(Time deadline);
    void listen(Duration span);
    /// Drops all input until the line has been quiet for `pause`, but no longer than `at_most`.
    void discard_input(Duration pause, Duration at_most);
    void discard_output();
    void set_status_bits(StatusBits bits) { status_bits_ = bits; }

    /// Stamped by the wall clock on arrival. The adapter's status flags come as error frames.
    std::deque<Frame>& inbox() { return inbox_; }
    /// How many frames, at least, were in damaged lines or found the inbox full.
    [[nodiscard]] std::uint64_t lost_on_line() const { return lost_on_line_; }
    [[nodiscard]] std::uint64_t overruns() const { return overruns_; }
    /// Whether the last status flags reported errors on the bus.
    [[nodiscard]] bool reports_errors() const { return reports_errors_; }
    [[nodiscard]] bool has_confirmed_a_frame() const { return has_confirmed_a_frame_; }
    /// Whether several lines have come, and none of them was a frame.
    [[nodiscard]] bool is_unintelligible() const;
    [[nodiscard]] Time last_heard() const { return last_heard_; }

private:
    void take_line(const Line& line, Time stamp);
    void take_unreadable(std::string_view line);
    bool has_usual_form(const Line& line);
    void take_status(std::uint8_t flags, Time stamp);
    void deliver(Frame frame, Time stamp);

    SerialPort port_;
    std::string_view name_;
    LineReader reader_;
    /// The end of a line that the port had no room for. Without it the next line would be misread.
    std::string unfinished_;
    Answer answer_;
    std::deque<Frame> inbox_;
    bool has_frame_since_opening_ = false;
    /// Unreadable lines before the first frame that have not been counted as lost.
    std::uint64_t lines_of_noise_ = 0;
    /// The length of the adapter's timestamps, and by how many recent frames that length leads.
    std::size_t usual_stamp_digits_ = 0;
    int stamp_votes_ = 0;
    StatusBits status_bits_;
    bool reports_overrun_ = false;
    bool reports_errors_ = false;
    bool has_confirmed_a_frame_ = false;
    std::uint64_t lost_on_line_ = 0;
    std::uint64_t overruns_ = 0;
    Time last_heard_ = no_time;
};

} // namespace canvolt::slcan
