#include "canvolt/protocol/session.hpp"

#include "canvolt/can/frame_text.hpp"

namespace canvolt {
namespace {

/// A bus that never pauses must not keep a wait from ending.
constexpr std::size_t most_frames_caught_up = 4096;

} // namespace

void Session::notify(std::string_view line) const {
    if (options_.notify)
        options_.notify(line);
}

void Session::note_end_of_dry_run(std::string_view depend_on) const {
    notify(text("the dry run stops here, because the next frames depend on {}", depend_on));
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

void Session::require_harmless(const Frame& frame, const Family& sender) {
    if (const auto objection = gate_.objection_to({frame, &sender}))
        fail(Status::refused, "{} needs identifier {}, {}; take that off the bus first", sender.name(),
             to_string(frame.id), objection->clause());
}

void Session::send(const Frame& frame, const Family& sender) {
    check_for_stop();
    require_harmless(frame, sender);
    bus_.send(frame);
    gate_.note_sent(frame);
    auto sent = frame;
    sent.time = now();
    sent.bus = bus_.name();
    sent.direction = Direction::sent;
    show(sent);
}

void Session::send(const Frame& frame) {
    const auto* sender = gate_.likeliest_family(frame);
    if (sender == nullptr)
        fail(Status::refused, "{} belongs to no family, so canvolt cannot tell what it would do",
             to_string(frame));
    send(frame, *sender);
}

void Session::send_change(const Frame& frame, const Family& sender) {
    if (!dry_run())
        return send(frame, sender);
    require_harmless(frame, sender);
    if (options_.would_send)
        options_.would_send(frame);
}

bool Session::take(Frame& frame, Time deadline) {
    check_for_stop();
    // Each wait is short, because `monitor` redraws its screen from `should_stop`.
    if (!bus_.receive(frame, std::min(deadline, now() + 50ms)))
        return false;
    // The kernel stamps frames by the wall clock, which can jump.
    frame.time = now();
    frame.direction = Direction::received;
    gate_.hear(frame);
    if (options_.filters.pass(frame))
        show(frame);
    else if (frame.type != FrameType::error)
        has_hidden_frames_ = true;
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
    for (std::size_t count = 0; count < most_frames_caught_up && take(frame, no_time); ++count) {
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

std::string Session::rival_on(CanId id, const Family& family) {
    const auto objection = gate_.objection_to({any_frame_on(id), &family});
    return objection ? objection->bystander : is_hidden(id) ? "a device that the filter hides" : "";
}

bool Session::is_hidden(CanId id) const {
    const auto* heard = last_heard(id);
    return heard != nullptr && !options_.filters.pass(*heard);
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

Frame any_frame_on(CanId id) {
    return {id, {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF}};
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
