#pragma once

#include "canvolt/can/bus.hpp"
#include "canvolt/can/filter.hpp"
#include "canvolt/protocol/gate/gate.hpp"

#include <functional>
#include <map>

namespace canvolt {

/// The user asked for a stop. It unwinds the procedure, whose `Undo` objects restore what they changed.
class Interrupted : public Error {
public:
    explicit Interrupted(const std::string& message = "stopped") : Error{Status::refused, message} {}
};

using Accept = std::function<bool(const Frame&)>;

/// What a session needs besides the bus. Any of the functions may be left empty.
struct SessionOptions {
    /// For one reply.
    Duration timeout = 200ms;
    bool dry_run = false;
    /// They choose what the trace and the observer get. The gate, and a procedure that awaits a reply, hear
    /// everything.
    Filters filters{};
    Notify notify{};
    /// Hears every frame sent and received.
    std::function<void(const Frame&)> trace{};
    /// In a dry run, hears the frames that would change a device.
    std::function<void(const Frame&)> would_send{};
    /// Throws unless the user agrees to what the words describe.
    std::function<void(const std::string&)> ask_consent{};
    /// Keeps other processes from changing devices while the result lives.
    std::function<std::shared_ptr<void>()> lock{};
    std::function<bool()> should_stop{};
    /// See `Session::state_file`.
    std::function<std::string(std::string_view kind)> state_file{};
};

/// One conversation on a bus: its clock, its timeouts, and the gate that all its frames pass.
class Session {
public:
    Session(Bus& bus, SessionOptions options) : bus_{bus}, options_{std::move(options)} {}
    Session(const Session&) = delete;

    [[nodiscard]] Bus& bus() const { return bus_; }
    [[nodiscard]] Gate& gate() { return gate_; }
    [[nodiscard]] Time now() const { return bus_.now(); }
    [[nodiscard]] Duration timeout() const { return options_.timeout; }
    [[nodiscard]] bool dry_run() const { return options_.dry_run; }

    void notify(std::string_view line) const;
    /// Tells the user that a dry run ends here, since the next frames `depend_on` a change that it did not
    /// make.
    void note_end_of_dry_run(std::string_view depend_on) const;
    /// Throws unless the user agrees. A dry run does not ask.
    void require_consent(const std::string& what_happens) const;
    [[nodiscard]] std::shared_ptr<void> lock() const { return options_.lock ? options_.lock() : nullptr; }
    /// The path of a file in which runs on this bus leave something for each other, such as `flash`'s journal.
    /// Empty where nothing lasts from one run to the next, as on the built-in simulator.
    [[nodiscard]] std::string state_file(std::string_view kind) const {
        return options_.state_file ? options_.state_file(kind) : "";
    }
    /// Hears every frame sent and received, as the trace does.
    void set_observer(std::function<void(const Frame&)> observer) { observer_ = std::move(observer); }

    /// Acts as if a stop were requested at that time.
    void stop_at(Time time) { stop_at_ = time; }

    /// Throws `Status::refused`, naming the bystander, if the gate objects to the frame.
    void require_harmless(const Frame& frame, const Family& sender);
    /// Sends a frame, after `require_harmless`.
    void send(const Frame& frame, const Family& sender);
    /// The same, on behalf of the family that recognises the frame best.
    void send(const Frame& frame);
    /// The same for a frame that changes a device, which a dry run only shows.
    void send_change(const Frame& frame, const Family& sender);

    /// The next frame, or nothing at the deadline.
    std::optional<Frame> receive(Time deadline);
    /// The first data frame that is accepted within `span`.
    std::optional<Frame> await(const Accept& accept, Duration span);
    void listen(Duration span);
    /// Receives what has already arrived, so that it is not mistaken for the reply to the next request.
    void catch_up();

    /// Who else uses `id`, in words; empty if `family` may send anything on it.
    [[nodiscard]] std::string rival_on(CanId id, const Family& family);
    /// The last frame that another node sent on `id`, even if the filters hid it.
    [[nodiscard]] const Frame* last_heard(CanId id) const { return gate_.last_heard(id); }
    /// Whether another node has sent on `id`, and the filters have hidden that.
    [[nodiscard]] bool is_hidden(CanId id) const;
    /// Whether the filters have hidden any node's frame.
    [[nodiscard]] bool has_hidden_frames() const { return has_hidden_frames_; }

    /// Runs `undo` to its end even if a stop is requested. It never throws. A failure is reported as
    /// "could not `what`".
    void clean_up(std::string_view what, const std::function<void()>& undo) noexcept;
    /// Whether a `clean_up` has failed, so that something is not as the user left it.
    [[nodiscard]] bool left_disorder() const { return left_disorder_; }

private:
    void check_for_stop() const;
    void show(const Frame& frame) const;
    bool take(Frame& frame, Time deadline);

    Bus& bus_;
    SessionOptions options_;
    std::function<void(const Frame&)> observer_;
    Gate gate_{*this};
    Time stop_at_ = never;
    int cleaning_ = 0;
    bool has_hidden_frames_ = false;
    bool left_disorder_ = false;
};

/// A frame with every bit set, which stands for whatever may be sent on `id`.
Frame any_frame_on(CanId id);

/// Whether `exchange` returned true. A bus on which nobody acknowledges counts as false: the device may be the
/// only other node, and off or at another rate.
bool succeeds_despite_silence(const std::function<bool()>& exchange);
/// The same, for an exchange whose outcome does not matter.
void despite_silence(const std::function<void()>& exchange);

} // namespace canvolt
