#include "canvolt/pack/keep_polling.hpp"

#include "canvolt/pack/poller.hpp"

namespace canvolt {

void keep_polling(Survey& survey, std::span<const Selector> selectors, Duration interval, Time end) {
    auto& session = survey.session();
    Poller poller{survey, {}, interval};
    session.stop_at(end);
    try {
        for (Time next_search = no_time, next_poll = no_time;;) {
            despite_silence([&] {
                if (session.now() >= next_search) {
                    next_search = session.now() + 5s;
                    poller.add(select(survey.search_further(selectors), selectors));
                    next_search = session.now() + (poller.has_devices() ? 60s : 5s);
                }
                next_poll = (next_poll + interval > session.now() ? next_poll : session.now()) + interval;
                poller.ask_all();
            });
            despite_silence([&] {
                survey.listen(std::max<Duration>(std::max(next_poll, session.now()) - session.now(), 10ms));
            });
        }
    } catch (const Interrupted&) {
        session.stop_at(never);
    }
}

} // namespace canvolt
