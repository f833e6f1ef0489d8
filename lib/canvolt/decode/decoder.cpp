#include "canvolt/decode/decoder.hpp"

#include "canvolt/can/error_frame.hpp"

namespace canvolt {
namespace {

/// Unconfirmed senders and 29-bit identifiers, over all buses.
constexpr std::size_t most_evidence_entries = 1 << 13;

} // namespace

Decoder::Decoder(const Families& families, RecordSink& sink, HintSink hints)
    : families_{families}, emitter_{sink, std::move(hints)} {}

[[gnu::flatten]] void Decoder::take(const Frame& frame) {
    auto& bus = state_of(frame.bus);
    Claims claims;
    for (auto index = families_.all().size(); index-- > 0 && families_.all()[index]->traits().declared &&
                                              (frame.type == FrameType::data || frame.type == FrameType::fd);) {
        if (const auto match = families_.all()[index]->examine(frame, 0)) {
            claims.list[0] = {match, static_cast<std::uint8_t>(index)};
            claims.size = 1;
        }
    }
    if (frame.type == FrameType::data && claims.size == 0)
        bus.detector.observe(frame, claims);
    if (held_count_ > 0 || !settle(frame, bus, claims, false)) {
        settle_in_order(most_held - 1);
        hold(frame, bus, claims);
        settle_in_order(most_held);
    }
    if (++tally_.frames % 1024 == 0)
        bound_memory();
}

Time Decoder::release(Time now) {
    auto next_call = never;
    std::size_t kept = 0;
    for (std::size_t index = 0; index < held_count_; ++index) {
        auto& held = held_at(index);
        if (held.since == no_time)
            held.since = now;
        if (settle(held.frame, *held.bus, held.claims, now - held.since >= longest_hold))
            continue;
        next_call = std::min(next_call, held.since + longest_hold);
        if (kept++ != index)
            held_at(kept - 1) = held;
    }
    held_count_ = kept;
    return next_call;
}

Time Decoder::release_in_order(Time now) {
    std::size_t fresh = held_count_;
    for (; fresh > 0 && held_at(fresh - 1).since == no_time; --fresh)
        held_at(fresh - 1).since = now;
    while (held_count_ > 0 && now - held_at(0).since >= longest_hold)
        settle_in_order(held_count_ - 1);
    return held_count_ == 0 ? never : held_at(0).since + longest_hold;
}

void Decoder::finish() {
    settle_in_order(0);
    buses_.clear();
    last_bus_ = nullptr;
}

Decoder::BusState& Decoder::state_of(std::string_view bus) {
    // Equal names are nearly always the same copy.
    if (last_bus_ != nullptr && last_bus_->name.data() == bus.data() && last_bus_->name.size() == bus.size())
        return *last_bus_;
    auto known = std::ranges::find(buses_, bus, &BusState::name);
    if (known == buses_.end())
        known = buses_.insert(
            known, std::make_unique<BusState>(
                       BusState{bus_name(bus), Detector{families_, families_.stated() && !needs_evidence_}}));
    last_bus_ = known->get();
    last_bus_->translators.resize(families_.all().size());
    return *last_bus_;
}

void Decoder::bound_memory() {
    std::size_t entries = 0;
    for (const auto& bus : buses_)
        entries += bus->detector.entries();
    if (entries <= most_evidence_entries)
        return;
    for (const auto& bus : buses_)
        bus->detector.forget_evidence();
}

bool Decoder::settle(const Frame& frame, BusState& bus, const Claims& claims, bool last_chance) {
    const auto [owner, worth_waiting] = bus.detector.judge(frame.id, claims);
    if (worth_waiting && !last_chance)
        return false;

    const Family* family = nullptr;
    if (owner != nullptr) {
        family = families_.all()[owner->family].get();
        auto& translator = bus.translators[owner->family];
        if (!translator)
            translator = family->translator();
        emitter_.start_frame(frame, family->name());
        if (!translator->translate(frame, owner->match, emitter_))
            emit_undecoded(frame, bus, {});
    } else if (frame.type == FrameType::error) {
        emit_error(frame);
    } else {
        emit_undecoded(frame, bus, claims);
    }
    if (witness_)
        witness_(frame, family, owner != nullptr ? owner->match : Match{});
    return true;
}

void Decoder::settle_in_order(std::size_t most_left) {
    for (; held_count_ > 0; --held_count_, ++oldest_) {
        const auto& held = held_at(0);
        if (!settle(held.frame, *held.bus, held.claims, held_count_ > most_left))
            return;
    }
}

void Decoder::hold(const Frame& frame, BusState& bus, const Claims& claims) {
    if (held_count_ == held_.size()) {
        if (!held_.empty())
            std::rotate(held_.begin(), held_.begin() + (&held_at(0) - held_.data()), held_.end());
        oldest_ = 0;
        held_.resize(std::max<std::size_t>(16, 2 * held_.size()));
    }
    held_at(held_count_++) = {frame, claims, &bus, no_time};
}

void Decoder::emit_error(const Frame& frame) {
    emitter_.start_frame(frame, {});
    auto& record = emitter_.begin({}, "bus_error");
    record.id = CanId{frame.id.value | Frame::error_flag, true};
    record.add_names("errors");
    for_each_error_name(frame, [&record](std::string_view name) { record.add_item(name); });
    if (const auto counters = error_counters(frame))
        record.add_integer("transmit_errors", counters->transmit)
            .add_integer("receive_errors", counters->receive);
    emitter_.finish();
}

void Decoder::emit_undecoded(const Frame& frame, const BusState& bus, const Claims& claims) {
    ++tally_.undecoded;
    for (const auto& claim : claims.all()) {
        if (bus.detector.is_worth_suggesting(frame.id, claim))
            ++tally_.would_fit[families_.all()[claim.family]->name()];
    }
    if (!show_undecoded_)
        return;
    emitter_.start_frame(frame, {});
    auto& record = emitter_.begin({}, "unknown").add_hex("data", frame.bytes());
    if (frame.type != FrameType::data)
        record.add_boolean(frame.type == FrameType::remote ? "remote" : "fd", true);
    emitter_.finish();
}

} // namespace canvolt
