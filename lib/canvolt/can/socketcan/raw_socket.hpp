#pragma once

#include "canvolt/can/filter.hpp"
#include "canvolt/support/io/descriptor.hpp"

#include <vector>

namespace canvolt {

/// A SocketCAN raw socket that never blocks, with kernel timestamps, error frames and a count of dropped
/// frames.
class RawSocket {
public:
    enum class Outcome {
        done,
        /// Nothing to read, or no room to write. `poll` does not tell when there is room again.
        later,
        /// The socket works again once the link is up.
        down,
        /// The interface was unplugged; only a new socket will work.
        gone,
    };

    /// `interface` can be `any_interface`. With `echo`, own frames come back as sent once they are on the wire.
    /// The controller's error frames come whatever the filters say, since they tell of overruns.
    RawSocket(std::string interface, const Filters& filters, bool echo);

    Outcome read(Frame& frame);
    Outcome write(const Frame& frame);

    /// False once its interface has been unplugged.
    [[nodiscard]] bool is_bound() const;
    [[nodiscard]] int descriptor() const { return socket_.get(); }
    [[nodiscard]] const std::string& interface() const { return interface_; }
    /// Frames for which the receive buffer had no room, as of the last frame read.
    [[nodiscard]] std::uint64_t dropped() const { return dropped_; }
    /// The same, as of now.
    std::uint64_t count_dropped();
    /// The memory of the frames that were written and have not reached the driver.
    [[nodiscard]] std::uint64_t bytes_queued() const;
    [[nodiscard]] bool has_echoed() const { return has_echoed_; }

private:
    [[nodiscard]] Outcome outcome_of_failure(std::string_view action) const;
    std::string_view name_of(int index);
    void note_dropped(std::uint32_t kernel_count);

    std::string interface_;
    Descriptor socket_;
    std::uint64_t dropped_ = 0;
    bool has_echoed_ = false;
    std::vector<std::pair<int, std::string_view>> names_;
};

} // namespace canvolt
