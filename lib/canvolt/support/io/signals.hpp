#pragma once

#include "canvolt/support/time.hpp"

#include <poll.h>
#include <span>

namespace canvolt {

/// From here on SIGINT, SIGTERM, SIGHUP and SIGQUIT only ask for a stop, so that devices and files are left in
/// order. The third of them ends the process at once.
void catch_stop_signals();
bool stop_requested();
void die_of_stop_signal();

/// From here on `signal` is only noted, for `take_signal`.
void note_signal(int signal);
/// Whether `signal` has come since the last call.
bool take_signal(int signal);

/// `poll(2)` towards a deadline in `steady_time`. It may return false early, as on a signal: call it in a loop.
bool wait_until_ready(std::span<pollfd> descriptors, Time deadline);

} // namespace canvolt
