#include "canvolt/connect/recording/polling_threads.hpp"

#include "canvolt/can/socketcan/interface.hpp"
#include "canvolt/poll/keep_polling.hpp"
#include "canvolt/protocol/undo.hpp"
#include "canvolt/support/io/signals.hpp"

#include <utility>

namespace canvolt {

PollingThreads::PollingThreads(std::span<const Source> interfaces, const Families& families,
                               std::span<const Selector> devices, Duration interval, Notify notify)
    : families_{families}, devices_{devices}, interval_{interval}, notify_{std::move(notify)} {
    for (const auto& source : interfaces) {
        for (const auto& name : source.name == any_interface ? can_interfaces() : std::vector{source.name})
            threads_.emplace_back([this, name] { poll(name); });
    }
}

bool PollingThreads::finish() {
    finishing_ = true;
    for (auto& thread : std::exchange(threads_, {}))
        thread.join();
    return in_order_;
}

void PollingThreads::poll(const std::string& interface) {
    for (std::string last_complaint; !finishing_ && !stop_requested();) {
        try {
            Pack pack{families_};
            Connection connection{Source{interface}, {.notify = notify_}, pack, {.wants_stop = [this] {
                                      return finishing_.load();
                                  }}};
            const Undo note{connection.session(), "",
                            [&] { in_order_ = in_order_ && !connection.session().left_disorder(); }};
            keep_polling(connection.scanner(), devices_, Pace::at_least(interval_));
        } catch (const std::exception& error) {
            if (std::exchange(last_complaint, error.what()) != error.what())
                notify_(text("polling pauses: {}", error.what()));
            wait_until_ready({}, steady_time() + 200ms);
        }
    }
}

} // namespace canvolt
