#pragma once

#include "canvolt/connect/connection.hpp"

#include <atomic>
#include <thread>

namespace canvolt {

/// Polls each interface from a thread and a socket of its own, so that a listener sees the questions and
/// answers as it sees all other frames. A link that goes away is tried again until it is back.
class PollingThreads {
public:
    PollingThreads(std::span<const Source> interfaces, const Families& families,
                   std::span<const Selector> devices, Duration interval, Notify notify);
    PollingThreads(const PollingThreads&) = delete;
    ~PollingThreads() { finish(); }

    /// Puts the devices back as they were. Returns whether that worked.
    bool finish();

private:
    void poll(const std::string& interface);

    const Families& families_;
    std::span<const Selector> devices_;
    Duration interval_;
    Notify notify_;
    std::atomic<bool> finishing_ = false;
    std::atomic<bool> in_order_ = true;
    std::vector<std::thread> threads_;
};

} // namespace canvolt
