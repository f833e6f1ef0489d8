#include "canvolt/can/slcan/slcan_channel.hpp"

#include <utility>

namespace canvolt::slcan {
namespace {

/// An answer takes milliseconds. Every start with an adapter that gives none waits this long.
constexpr Duration patience_for_first_answer = 200ms;
constexpr Duration patience_for_answer = 1s;
constexpr Duration patience_for_second_chance = 50ms;
/// For an adapter that does not say when it is ready for the next command.
constexpr Duration time_for_command = 10ms;
/// A closed channel brings nothing new, so this much silence means that its backlog is through.
constexpr Duration pause_after_backlog = 30ms;
constexpr Duration longest_backlog = 300ms;

} // namespace

Channel::Channel(Adapter& adapter) : adapter_{adapter} {
    // This ends a line that another program left unfinished. A bare line end would make a CANable 2 send its
    // last frame again, and a `C` could complete a frame, being a digit.
    adapter_.tell("V");
    adapter_.tell("C");
    adapter_.discard_input(pause_after_backlog, longest_backlog);
    const auto asked = steady_time();
    is_answered_ = adapter_.ask("C", patience_for_first_answer).has_value();
    // Over a slow line that was the answer to the first `C`, and the second must not pass for the next one.
    if (is_answered_)
        adapter_.listen(steady_time() - asked);
}

void Channel::open(Bitrate rate, bool listen_only) {
    // What is still on its way was heard at another rate.
    adapter_.discard_input(pause_after_backlog, is_answered_ ? longest_backlog : pause_after_backlog);
    // Noise can pass for an answer, once.
    is_answered_ = (is_answered_ || answers_after_all(rate)) && open_with_answers(rate, listen_only);
    if (!is_answered_)
        open_blindly(rate, listen_only);
}

/// An adapter may pass over a `C` that has nothing to close, and still refuse a rate or a mode.
bool Channel::answers_after_all(Bitrate rate) {
    if (!adapter_.ask(command_for(rate).value(), patience_for_second_chance))
        return false;
    // That may have been a late answer to something else, with more to follow.
    adapter_.discard_input(2 * patience_for_first_answer, patience_for_answer);
    return true;
}

bool Channel::open_with_answers(Bitrate rate, bool listen_only) {
    auto answer = adapter_.ask(command_for(rate).value(), patience_for_answer);
    if (answer == Line::Kind::refused)
        fail(Status::io, "the adapter on {} refuses the bit rate {}; replug it, and check that it speaks slcan",
             adapter_.path(), to_string(rate));
    if (answer)
        answer = listen_only ? open_listen_only() : adapter_.ask("O", patience_for_answer);
    if (answer == Line::Kind::refused)
        fail(Status::io,
             "the adapter on {} refuses to open its channel; replug it, and check that it speaks slcan",
             adapter_.path());
    if (!answer)
        tell_and_pause("C");
    return answer.has_value();
}

Adapter::Answer Channel::open_listen_only() {
    if (const auto answer = adapter_.ask("L", patience_for_answer); answer != Line::Kind::refused)
        return answer;
    // Later firmware for the CANable answers, and still has no `L`.
    if (adapter_.ask("M1", patience_for_answer) != Line::Kind::accepted)
        fail(Status::io,
             "the adapter on {} has no listen-only mode, and would disturb the bus at a wrong rate; state the "
             "rate with --bitrate RATE",
             adapter_.path());
    is_in_silent_mode_ = true;
    return adapter_.ask("O", patience_for_answer);
}

void Channel::open_blindly(Bitrate rate, bool listen_only) {
    tell_and_pause(command_for(rate).value());
    tell_and_pause(listen_only ? "M1" : "M0");
    is_in_silent_mode_ = listen_only;
    // Should this be a Lawicel whose answers came late, `L` opens it, and it refuses the `O`.
    if (listen_only)
        tell_and_pause("L");
    tell_and_pause("O");
}

void Channel::close() {
    if (is_answered_)
        adapter_.ask("C", patience_for_answer);
    else
        tell_and_pause("C");
    // The mode lasts, and would keep the next program from sending.
    if (std::exchange(is_in_silent_mode_, false))
        tell_and_pause("M0");
}

void Channel::tell_and_pause(std::string_view command) {
    adapter_.tell(command);
    adapter_.listen(time_for_command);
}

} // namespace canvolt::slcan
