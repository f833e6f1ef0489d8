#pragma once

#include "canvolt/sim/wire.hpp"

namespace canvolt {

/// The simulated bench as a bus, with a link that has a bit rate and a listen-only mode like a real
/// controller's.
class SimBus : public Bus {
public:
    explicit SimBus(Bench bench) : bench_{std::move(bench)} {}

    /// From now on virtual time goes no faster than real time: for commands that run until they are stopped.
    void keep_pace() { pace_offset_ = steady_time() - now(); }
    [[nodiscard]] Bench& bench() { return bench_; }
    [[nodiscard]] Wire& wire() { return wire_; }

    [[nodiscard]] std::string_view name() const override { return name_; }
    [[nodiscard]] Time now() const override { return wire_.now(); }
    void send(const Frame& frame) override;
    bool receive(Frame& frame, Time deadline) override;

    [[nodiscard]] std::optional<Link> link() const override { return Link{bench_.rate, listen_only_}; }
    void set_link(const Link& link) override;
    void close() override;

private:
    void drain_host_queue(std::size_t most_left);

    Bench bench_;
    Wire wire_{bench_};
    std::string_view name_ = bus_name("sim");
    bool listen_only_ = false;
    std::optional<Duration> pace_offset_;
};

} // namespace canvolt
