#include "canvolt/support/io/signals.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>

namespace canvolt {
namespace {

std::atomic<int> stop_signals{0};
std::atomic<int> last_stop_signal{0};
std::array<std::atomic<bool>, NSIG> noted{};

void handle(int signal, void (*handler)(int)) {
    struct sigaction action {};
    action.sa_handler = handler;
    ::sigaction(signal, &action, nullptr);
}

void on_stop(int signal) {
    last_stop_signal = signal;
    if (++stop_signals >= 3)
        die_of_stop_signal();
}

} // namespace

void catch_stop_signals() {
    handle(SIGINT, on_stop);
    handle(SIGTERM, on_stop);
    for (const int signal : {SIGHUP, SIGQUIT}) {
        struct sigaction inherited {};
        ::sigaction(signal, nullptr, &inherited);
        if (inherited.sa_handler == SIG_DFL) // not under nohup, or in a script's background
            handle(signal, on_stop);
    }
}

bool stop_requested() {
    return stop_signals.load(std::memory_order_relaxed) > 0;
}

void die_of_stop_signal() {
    handle(last_stop_signal, SIG_DFL);
    static_cast<void>(std::raise(last_stop_signal));
}

void note_signal(int signal) {
    handle(signal, [](int number) { noted[static_cast<std::size_t>(number)] = true; });
}

bool take_signal(int signal) {
    return noted.at(static_cast<std::size_t>(signal)).exchange(false);
}

bool wait_until_ready(std::span<pollfd> descriptors, Time deadline) {
    // A signal that lands just before the call is missed by it, so no wait is long.
    constexpr Duration longest = 200ms;
    const auto now = steady_time();
    const auto wait = deadline <= now ? 0us : std::min(deadline - now, longest);
    const timespec timeout{0, static_cast<long>(wait / 1ns)};
    return ::ppoll(descriptors.data(), descriptors.size(), &timeout, nullptr) > 0;
}

} // namespace canvolt
