#include "canvolt/connect/recording/inline_polling.hpp"

#include "canvolt/poll/keep_polling.hpp"
#include "canvolt/protocol/undo.hpp"
#include "canvolt/support/io/signals.hpp"

#include <utility>

namespace canvolt {

bool InlinePolling::run(const Families& families, std::span<const Selector> devices, Duration interval) {
    do {
        try {
            poll(families, devices, interval);
            break;
        } catch (const Unplugged&) {
            if (!watch_ || !watch_->can_return())
                throw;
            if (!std::exchange(is_away_, true)) {
                listening_.events.link_changed(name_, "was unplugged");
                listening_.events.frames_lost({name_, Loss::Place::unplugged_adapter});
            }
        } catch (const Error&) {
            if (!is_away_) // a new device gets its permissions a moment after its name
                throw;
        }
    } while (await_adapter());
    return in_order_;
}

void InlinePolling::poll(const Families& families, std::span<const Selector> devices, Duration interval) {
    const Bus* bus = nullptr;
    std::uint64_t reported_lost = 0;
    const auto tick = [&] {
        if (const auto lost = bus != nullptr ? bus->dropped() : 0; lost > reported_lost)
            listening_.events.frames_lost(
                {name_, Loss::Place::serial_line, lost - std::exchange(reported_lost, lost)});
        return is_to_end();
    };
    Pack pack{families};
    Connection connection{source_,
                          options_,
                          pack,
                          {.open_ended = !listening_.span && !listening_.is_bounded, .wants_stop = tick}};
    const Undo note{connection.session(), "",
                    [&] { in_order_ = in_order_ && !connection.session().left_disorder(); }};
    bus = &connection.session().bus();
    if (source_.kind == Source::Kind::adapter)
        watch_.emplace(source_.serial_address().path);
    if (name_.empty()) {
        name_ = bus->name();
        end_ = listening_.span ? bus->now() + *listening_.span : never;
    }
    if (std::exchange(is_away_, false))
        listening_.events.link_changed(name_, "is back");

    connection.set_tap([this](const Frame& frame) { pass_on(frame); });
    keep_polling(connection.scanner(), devices, Pace::at_least(interval), end_);
    in_order_ = connection.finish() == Status::done && in_order_;
}

void InlinePolling::pass_on(Frame frame) const {
    frame.bus = name_;
    // A session keeps steady time, and a log shows the wall clock.
    if (source_.kind == Source::Kind::adapter)
        frame.time = wall_time();
    tap_(frame);
}

bool InlinePolling::await_adapter() {
    while (!stop_requested() && !is_to_end() && steady_time() < end_) {
        wait_until_ready({}, steady_time() + 100ms);
        if (watch_->has_returned())
            return true;
    }
    return false;
}

} // namespace canvolt
