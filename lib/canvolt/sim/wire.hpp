#pragma once

#include "canvolt/can/bus.hpp"
#include "canvolt/sim/bench.hpp"

#include <deque>
#include <map>
#include <random>

namespace canvolt {

/// A bench's devices and one host on a CAN wire, in virtual time.
///
/// Frames take their time on the wire, and the lowest identifier goes first. Frames that start together on one
/// identifier merge if they are equal and collide if not. Only nodes at the sender's bit rate hear it; to the
/// host, any other rate is a bus error.
class Wire {
public:
    enum class Fate : std::uint8_t { delivered, lost, late, repeated };
    /// Decides each frame's fate in place of the bench's faults.
    using Meddler = std::function<Fate(const Frame&)>;

    explicit Wire(Bench& bench);

    [[nodiscard]] Time now() const { return bench_.clock; }
    /// When something next happens.
    [[nodiscard]] Time next_event() const;
    /// Moves time on to the next event, but not past `limit`.
    void step(Time limit);

    void send_from_host(const Frame& frame);
    [[nodiscard]] std::size_t host_backlog() const { return nodes_.back().outbox.size(); }
    /// Whether any device would acknowledge a frame from the host.
    [[nodiscard]] bool host_is_heard() const;
    /// Empties the host's queues.
    void restart_host();
    /// What the host has received.
    std::deque<Frame>& inbox() { return inbox_; }

    /// Switches all devices off, and on again after a second.
    void power_cycle();
    /// Carries out the change at its time, or at the next step if it has none or that has passed.
    void schedule(BenchChange change);
    void set_meddler(Meddler meddler) { meddler_ = std::move(meddler); }
    /// For a virtual interface, which has no bit rate: everyone hears everyone.
    void ignore_rates() { ignore_rates_ = true; }

private:
    struct Transmission {
        Frame frame;
        Bitrate rate;
        Time ready;
        std::size_t sender;
        Fate fate = Fate::delivered;
        bool has_collided = false;
    };

    struct Node final : Port {
        Node(Wire& owner, std::size_t number, Model* device) : wire{owner}, index{number}, model{device} {}
        [[nodiscard]] Time now() const override { return wire.now(); }
        void send(const Frame& frame, Duration delay) override;

        Wire& wire;
        std::size_t index;
        /// Null for the host.
        Model* model;
        std::deque<Transmission> outbox;
        Time wake = never;
        bool powered = true;
    };

    bool happens(unsigned percent) { return percent > 0 && random_() % 100 < percent; }
    Fate fate_of(const Frame& frame);
    void queue(Node& node, Transmission transmission);
    void power_cycle(Node& node);
    void carry_out(const BenchChange& change, std::size_t device);
    void wake_devices();
    void arbitrate();
    void deliver(const Transmission& transmission);

    Bench& bench_;
    std::mt19937 random_;
    Meddler meddler_;
    bool ignore_rates_ = false;
    /// The host comes last.
    std::deque<Node> nodes_;
    Time started_;
    Time free_at_;
    /// Frames on the wire or running late, by when they arrive.
    std::multimap<Time, Transmission> arriving_;
    std::multimap<Time, BenchChange> changes_;
    std::deque<Frame> inbox_;
};

} // namespace canvolt
