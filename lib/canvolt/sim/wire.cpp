#include "canvolt/sim/wire.hpp"

#include "canvolt/can/error_frame.hpp"

#include <numeric>
#include <utility>

namespace canvolt {
namespace {

constexpr Duration power_off_time = 1s;
/// A controller retries after a collision, but a device's firmware may have given up by then.
constexpr unsigned percent_lost_in_collision = 10;
/// On an overloaded bus a device drops frames, as real ones do.
constexpr std::size_t outbox_capacity = 64;
constexpr std::size_t inbox_capacity = 1 << 14;

/// The bits in the order in which they meet on the wire.
std::uint32_t priority(CanId id) {
    return id.extended ? id.value << 1 | 1 : id.value << 19;
}

} // namespace

Wire::Wire(Bench& bench)
    : bench_{bench}, random_{bench.faults.seed +
                             static_cast<std::uint32_t>(bench.clock.time_since_epoch() / 1ms)},
      started_{now()}, free_at_{now()} {
    for (const auto& device : bench.devices) {
        auto& node = nodes_.emplace_back(*this, nodes_.size(), device.model.get());
        node.powered = device.plugged_in_after == 0s;
        node.wake = now() + device.plugged_in_after;
    }
    nodes_.emplace_back(*this, nodes_.size(), nullptr);
    std::vector<std::size_t> everyone(bench.devices.size());
    std::iota(everyone.begin(), everyone.end(), 0);
    for (const auto after : bench.faults.power_cycles)
        schedule({after, everyone, BenchChange::Action::power_cycle});
    for (const auto& change : bench.changes)
        schedule(change);
}

void Wire::Node::send(const Frame& frame, Duration delay) {
    const auto reaction_time = 200us + Duration{wire.random_() % 2000};
    if (outbox.size() < outbox_capacity && frame.id.valid())
        wire.queue(*this, {frame, model->rate(), now() + delay + reaction_time, index});
}

void Wire::send_from_host(const Frame& frame) {
    queue(nodes_.back(), {frame, bench_.rate, now(), nodes_.back().index});
}

Wire::Fate Wire::fate_of(const Frame& frame) {
    if (meddler_)
        return meddler_(frame);
    const auto& faults = bench_.faults;
    return happens(faults.lose)     ? Fate::lost
           : happens(faults.late)   ? Fate::late
           : happens(faults.repeat) ? Fate::repeated
                                    : Fate::delivered;
}

void Wire::queue(Node& node, Transmission transmission) {
    transmission.fate = fate_of(transmission.frame);
    // The kernel keeps the host's frames in order, so a late one holds up the rest.
    if (transmission.fate == Fate::late && node.model == nullptr) {
        transmission.ready += bench_.faults.delay;
        transmission.fate = Fate::delivered;
    }
    if (transmission.fate == Fate::repeated)
        node.outbox.push_back(transmission);
    node.outbox.push_back(transmission);
}

bool Wire::host_is_heard() const {
    return std::ranges::any_of(nodes_, [this](const Node& node) {
        return node.model != nullptr && node.powered && node.model->rate() == bench_.rate;
    });
}

void Wire::restart_host() {
    nodes_.back().outbox.clear();
    inbox_.clear();
}

void Wire::power_cycle() {
    for (auto& node : nodes_) {
        if (node.model != nullptr)
            power_cycle(node);
    }
}

void Wire::power_cycle(Node& node) {
    // A device that is not plugged in yet stays off until it is.
    node.wake = std::max(node.powered ? now() : node.wake, now() + power_off_time);
    node.powered = false;
    node.outbox.clear();
}

void Wire::schedule(BenchChange change) {
    const auto time = change.after ? std::max(started_ + *change.after, now()) : now();
    changes_.emplace(time, std::move(change));
}

void Wire::carry_out(const BenchChange& change, std::size_t device) {
    auto& node = nodes_[device];
    switch (change.action) {
    case BenchChange::Action::set:
        if (node.powered && now() > started_)
            node.model->tick(node); // so that it has latched what the old values call for
        bench_.devices[device].set_for_this_run(change.values);
        node.wake = node.powered ? now() : node.wake;
        break;
    case BenchChange::Action::unplug:
        power_cycle(node);
        node.wake = never;
        break;
    case BenchChange::Action::plug_in:
        node.wake = now();
        break;
    case BenchChange::Action::power_cycle:
        power_cycle(node);
        break;
    }
}

Time Wire::next_event() const {
    auto next = std::min(arriving_.empty() ? never : arriving_.begin()->first,
                         changes_.empty() ? never : changes_.begin()->first);
    for (const auto& node : nodes_) {
        next = std::min(next, node.wake);
        if (!node.outbox.empty())
            next = std::min(next, std::max(node.outbox.front().ready, free_at_));
    }
    return next;
}

void Wire::step(Time limit) {
    const auto next = next_event();
    bench_.clock = std::max(now(), std::min(next, limit));
    if (next > now())
        return;
    while (!changes_.empty() && changes_.begin()->first <= now()) {
        const auto change = std::move(changes_.extract(changes_.begin()).mapped());
        for (const auto device : change.devices)
            carry_out(change, device);
    }
    while (!arriving_.empty() && arriving_.begin()->first <= now())
        deliver(arriving_.extract(arriving_.begin()).mapped());
    wake_devices();
    if (free_at_ <= now())
        arbitrate();
}

void Wire::wake_devices() {
    for (auto& node : nodes_) {
        if (node.wake > now())
            continue;
        if (!std::exchange(node.powered, true))
            node.model->power_on(now());
        node.wake = node.model->tick(node);
    }
}

void Wire::arbitrate() {
    std::vector<Node*> first;
    for (auto& node : nodes_) {
        if (node.outbox.empty() || node.outbox.front().ready > now())
            continue;
        const auto own = priority(node.outbox.front().frame.id);
        if (!first.empty() && own < priority(first.front()->outbox.front().frame.id))
            first.clear();
        if (first.empty() || own == priority(first.front()->outbox.front().frame.id))
            first.push_back(&node);
    }
    if (first.empty())
        return;

    const auto winner = first[random_() % first.size()]->outbox.front();
    bool collision = false;
    for (auto* node : first) {
        auto& rival = node->outbox.front();
        const bool merges = rival.frame.same_content(winner.frame);
        collision = collision || !merges;
        if (merges || (node->model != nullptr && !std::exchange(rival.has_collided, true) &&
                       happens(percent_lost_in_collision)))
            node->outbox.pop_front();
    }
    // A collision costs about half a frame, and an error frame.
    free_at_ = now() + wire_time(winner.frame, winner.rate) * (collision ? 3 : 2) / 2;
    if (winner.fate != Fate::lost)
        arriving_.emplace(free_at_ + (winner.fate == Fate::late ? bench_.faults.delay : 0s), winner);
}

void Wire::deliver(const Transmission& transmission) {
    auto frame = transmission.frame;
    frame.time = now();
    for (auto& node : nodes_) {
        if (node.index == transmission.sender || !node.powered)
            continue;
        const bool same_rate =
            ignore_rates_ || transmission.rate == (node.model != nullptr ? node.model->rate() : bench_.rate);
        if (node.model == nullptr && inbox_.size() < inbox_capacity) {
            inbox_.push_back(same_rate ? frame : bus_error_frame());
            inbox_.back().time = now();
        } else if (node.model != nullptr && same_rate && frame.type == FrameType::data) {
            node.model->hear(frame, node);
            node.wake = node.model->tick(node);
        }
    }
}

} // namespace canvolt
