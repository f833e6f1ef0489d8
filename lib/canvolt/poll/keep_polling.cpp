#include "canvolt/poll/keep_polling.hpp"

#include <utility>

namespace canvolt {
namespace {

/// A search costs a few hundred frames, so it is rarer once there is something to poll.
constexpr Duration between_searches = 10s;
constexpr Duration between_searches_in_vain = 4s;
/// A search that starts this long before the end leaves time to read what it finds.
constexpr Duration last_search_before_end = 2500ms;
/// Frames must be taken in even when a round of polling fills its whole interval.
constexpr Duration shortest_rest = 10ms;
constexpr Duration idle_period = 50ms;

} // namespace

PollingLoop::PollingLoop(Scanner& scanner, Poller& poller, std::span<const Selector> selectors,
                         std::function<void()> on_idle)
    : scanner_{scanner}, poller_{poller}, selectors_{selectors}, on_idle_{on_idle ? std::move(on_idle) : [] {}},
      last_search_{scanner.session().now()} {}

/// False when each selector names one device, and all of those are being polled.
bool PollingLoop::may_lack_devices() const {
    return selectors_.empty() || std::ranges::any_of(selectors_, [this](const Selector& selector) {
               return !selector.names_one_device() ||
                      std::ranges::none_of(poller_.devices(), [&selector](const DeviceInfo& device) {
                          return matches(selector, device);
                      });
           });
}

void PollingLoop::poll_if_due(Time end) {
    const auto now = scanner_.session().now();
    if (now < std::min(next_poll_, end))
        return;
    if (last_poll_ != no_time)
        longest_round_ = std::max(longest_round_, now - last_poll_);
    last_poll_ = now;
    next_poll_ = (next_poll_ + poller_.interval() > now ? next_poll_ : now) + poller_.interval();
    ++rounds_;
    despite_silence([this] { poller_.ask_all(); });
}

void PollingLoop::search() {
    const auto known = poller_.devices().size();
    const auto meanwhile = [this] {
        if (!poller_.devices().empty())
            poll_if_due(never);
        on_idle_();
    };
    despite_silence([&] { poller_.add(select(scanner_.search_further(selectors_, meanwhile), selectors_)); });
    last_search_ = scanner_.session().now();
    for (const auto& device : poller_.devices().subspan(known)) {
        newcomers_.push_back(device);
        last_newcomer_ = next_poll_ = last_search_;
    }
}

void PollingLoop::step(Time end) {
    auto& session = scanner_.session();
    auto next_search = last_search_ + (poller_.devices().empty() ? between_searches_in_vain : between_searches);
    if (const auto last_chance = end - last_search_before_end; last_chance > last_search_)
        next_search = std::min(next_search, last_chance);
    if (std::exchange(must_search_, false) || (session.now() >= next_search && may_lack_devices()))
        search();
    poll_if_due(end);
    const auto until = std::min(std::max(next_poll_, session.now() + shortest_rest), end);
    do {
        despite_silence([&] { scanner_.listen(std::clamp(until - session.now(), 0us, idle_period)); });
        on_idle_();
    } while (session.now() < until);
}

void keep_polling(Scanner& scanner, std::span<const Selector> selectors, Pace pace, Time end) {
    auto& session = scanner.session();
    if (end != never) // a device that is left alone must still be heard a few times
        pace.slowest = std::min(pace.slowest, (end - session.now()) / 3);
    Poller poller{scanner, {}, pace};
    PollingLoop loop{scanner, poller, selectors};
    loop.search_now();
    session.stop_at(end);
    try {
        for (;;)
            loop.step();
    } catch (const Interrupted&) {
        session.stop_at(never);
    }
}

} // namespace canvolt
