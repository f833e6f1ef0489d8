#include "canvolt/protocol/session.hpp"

namespace canvolt {
namespace {

/// Room for all 11-bit identifiers and as many of 29 bits again.
constexpr std::size_t most_identifiers = 4096;

} // namespace

void Session::notify(std::string_view line) const {
    if (options_.notify)
        options_.notify(line);
}

void Session::require_consent(const std::string& what_happens) const {
    if (options_.ask_consent && !dry_run())
        options_.ask_consent(what_happens);
}

void Session::check_for_stop() const {
    if (cleaning_ == 0 && (now() >= stop_at_ || (options_.should_stop && options_.should_stop())))
        throw Interrupted{};
}

void Session::show(const Frame& frame) const {
    if (options_.trace)
        options_.trace(frame);
    if (observer_)
        observer_(frame);
}

void Session::send(Frame frame) {
    check_for_stop();
    bus_.send(frame);
    frame.time = now();
    frame.bus = bus_.name();
    frame.direction = Direction::sent;
    show(frame);
}

void Session::send_change(const Frame& frame) {
    if (!dry_run())
        send(frame);
    else if (options_.would_send)
        options_.would_send(frame);
}

bool Session::take(Frame& frame, Time deadline) {
    check_for_stop();
    // No wait is long, since `should_stop` is also where a screen gets its turn.
    if (!bus_.receive(frame, std::min(deadline, now() + 50ms)) || !options_.filters.pass(frame))
        return false;
    // The kernel stamps frames by the wall clock, which can jump.
    frame.time = now();
    frame.direction = Direction::received;
    if (frame.type != FrameType::error && (!frame.id.extended || heard_.size() < most_identifiers))
        heard_.insert_or_assign(frame.id, frame);
    show(frame);
    return true;
}

std::optional<Frame> Session::receive(Time deadline) {
    for (Frame frame; now() < deadline;) {
        if (take(frame, deadline))
            return frame;
    }
    return std::nullopt;
}

std::optional<Frame> Session::await(const Accept& accept, Duration span) {
    const auto deadline = now() + span;
    while (const auto frame = receive(deadline)) {
        if (frame->type == FrameType::data && accept(*frame))
            return frame;
    }
    // If this process was held up, the answer may have come in time and still be waiting.
    Frame frame;
    for (std::size_t count = 0; count < most_identifiers && take(frame, no_time); ++count) {
        if (frame.type == FrameType::data && accept(frame))
            return frame;
    }
    return std::nullopt;
}

void Session::listen(Duration span) {
    await([](const Frame&) { return false; }, span);
}

void Session::catch_up() {
    listen(0s);
}

const Frame* Session::last_heard(CanId id) const {
    const auto found = heard_.find(id);
    return found == heard_.end() ? nullptr : &found->second;
}

bool Session::has_heard_from(const Family& family) const {
    return std::ranges::any_of(heard_, [&family](const auto& heard) {
        return family.recognise(heard.second).evidence >= Evidence::fair;
    });
}

std::string Session::rival_on(CanId id, const Family& family) const {
    if (const auto found = reserved_.find(id);
        found != reserved_.end() && found->second.family != family.name())
        return to_string(found->second);
    const auto* heard = last_heard(id);
    // Neither the family's own devices nor another host that speaks its protocol are rivals.
    return heard == nullptr || family.recognise(*heard).evidence != Evidence::none ? "" : "another device";
}

void Session::clean_up(std::string_view what, const std::function<void()>& undo) noexcept {
    ++cleaning_;
    try {
        undo();
    } catch (const std::exception& error) {
        left_disorder_ = true;
        notify(text("could not {}: {}", what, error.what()));
    }
    --cleaning_;
}

bool succeeds_despite_silence(const std::function<bool()>& exchange) {
    try {
        return exchange();
    } catch (const NotAcknowledged&) {
        return false;
    }
}

void despite_silence(const std::function<void()>& exchange) {
    succeeds_despite_silence([&exchange] {
        exchange();
        return true;
    });
}

} // namespace canvolt
