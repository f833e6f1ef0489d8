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
/// A closed channel brings no new frames, so this much silence means that the old ones have all arrived.
constexpr Duration pause_after_backlog = 30ms;
constexpr Duration longest_backlog = 300ms;

constexpr auto refusal = Line::Kind::refused;

} // namespace

Channel::Channel(Adapter& adapter, Notify notify) : adapter_{adapter}, notify_{std::move(notify)} {
    // `V` spoils a line that another program left unfinished. A bare line end would make a CANable 2 send its
    // last frame again, and `C` is a hex digit, so it could complete a frame.
    adapter_.tell("V");
    adapter_.tell("C");
    adapter_.discard_input(pause_after_backlog, longest_backlog);
    const auto asked = steady_time();
    answers_commands_ = adapter_.ask("C", patience_for_first_answer).has_value();
    // Over a slow line, that was the answer to the first `C`. Wait for the second, or it would be taken as the
    // answer to the next command.
    if (answers_commands_)
        adapter_.listen(steady_time() - asked);
    identify();
}

void Channel::identify() {
    auto answers =
        adapter_.ask_for_text("V", answers_commands_ ? patience_for_answer : patience_for_first_answer);
    if (answers_like_lawicel(answers))
        answers += adapter_.ask_for_text("N", patience_for_first_answer);
    firmware_ = &firmware_for(answers);
    adapter_.set_status_bits(firmware_->status);
}

void Channel::open(Bitrate rate, bool listen_only) {
    // Frames that are still on their way were received at another rate.
    adapter_.discard_input(pause_after_backlog, answers_commands_ ? longest_backlog : pause_after_backlog);
    const auto rate_command = command_for(rate).value();
    answers_commands_ = answers_commands_ || answers_rate_command(rate_command);
    if (send(rate_command) == refusal)
        throw UnsupportedRate{
            text("the adapter on {} refuses the bit rate {}; if it should have that rate, replug it",
                 adapter_.path(), to_string(rate))};
    set_up(listen_only);

    bool may_be_open = false;
    if (listen_only && firmware_->listen_only == Firmware::ListenOnly::by_command_l) {
        // Accepting `L` proves nothing, since it is another command to some firmwares. Only an open channel
        // refuses a rate that it has just accepted.
        may_be_open = send("L") != refusal;
        if (may_be_open && send(rate_command) == refusal)
            return;
        warn_of_disturbance();
    }
    if (send("O") == refusal && !may_be_open)
        fail(Status::io,
             "the adapter on {} refuses to open its channel; replug it, and check that it speaks slcan",
             adapter_.path());
}

/// Some adapters answer every command except a `C` that has nothing to close.
bool Channel::answers_rate_command(const std::string& rate_command) {
    if (!adapter_.ask(rate_command, patience_for_second_chance))
        return false;
    // That may have been a late answer to an earlier command, with more to follow.
    adapter_.discard_input(2 * patience_for_first_answer, patience_for_answer);
    return true;
}

void Channel::set_up(bool listen_only) {
    if (!std::exchange(has_been_opened_, true))
        send_optional(firmware_->at_start);
    send_optional(firmware_->before_opening);
    if (firmware_->listen_only == Firmware::ListenOnly::by_mode_m1)
        is_in_silent_mode_ = send(listen_only ? "M1" : "M0") != refusal && listen_only;
    const bool has_mode = is_in_silent_mode_ || firmware_->listen_only == Firmware::ListenOnly::by_command_l;
    if (listen_only && !(has_mode && firmware_->listens_silently))
        warn_of_disturbance();
}

void Channel::close() {
    send("C");
    // The mode lasts, and would keep the next program from sending.
    if (std::exchange(is_in_silent_mode_, false))
        send("M0");
}

Adapter::Answer Channel::send(std::string_view command) {
    if (answers_commands_) {
        const auto answer = adapter_.ask(command, patience_for_answer);
        answers_commands_ = answer.has_value(); // if not, the earlier answer was noise
        return answer;
    }
    adapter_.tell(command);
    adapter_.listen(time_for_command);
    return std::nullopt;
}

/// For a command that some versions of the firmware lack. They may refuse it, or not answer at all.
void Channel::send_optional(std::string_view command) {
    if (!command.empty())
        adapter_.ask(command, answers_commands_ ? patience_for_first_answer : time_for_command);
}

void Channel::warn_of_disturbance() {
    if (!std::exchange(has_warned_, true))
        notify_(
            no_listen_only_warning(text("the adapter on {} (firmware: {})", adapter_.path(), firmware_->name)));
}

} // namespace canvolt::slcan
