#include "canvolt/poll/keep_polling.hpp"

#include "canvolt/poll/poller.hpp"

namespace canvolt {
namespace {

/// A search interrupts the polling for about a second, so it is rare once there is something to poll.
constexpr Duration between_searches = 60s;
constexpr Duration between_searches_in_vain = 5s;
/// Frames must be taken in even when a round of polling fills its whole interval.
constexpr Duration shortest_rest = 10ms;

} // namespace

void keep_polling(Scanner& scanner, std::span<const Selector> selectors, Duration interval, Time end) {
    auto& session = scanner.session();
    Poller poller{scanner, {}, interval};
    session.stop_at(end);
    try {
        for (Time next_search = no_time, next_poll = no_time;;) {
            despite_silence([&] {
                if (session.now() >= next_search) {
                    next_search = session.now() + between_searches_in_vain; // also if it throws
                    poller.add(select(scanner.search_further(selectors), selectors));
                    next_search =
                        session.now() + (poller.has_devices() ? between_searches : between_searches_in_vain);
                }
                next_poll = (next_poll + interval > session.now() ? next_poll : session.now()) + interval;
                poller.ask_all();
            });
            despite_silence([&] {
                scanner.listen(std::max(std::max(next_poll, session.now()) - session.now(), shortest_rest));
            });
        }
    } catch (const Interrupted&) {
        session.stop_at(never);
    }
}

} // namespace canvolt
