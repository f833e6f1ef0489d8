#include "canvolt/decode/decoder.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/can/frame_text.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt {
namespace {

/// Unconfirmed senders and identifiers, over all buses.
constexpr std::size_t most_evidence_entries = 1 << 13;
/// A real device's first frames may be given up on too, but not this many.
constexpr std::uint64_t frames_before_suggesting = 8;
constexpr std::size_t most_doubts_told = 8;

} // namespace

Decoder::Decoder(const Families& families, RecordSink& sink, Notify hints)
    : families_{families}, first_declared_{static_cast<std::size_t>(std::ranges::count(
                               families.all(), false,
                               [](const auto& family) { return family->traits().declared; }))},
      hints_{std::move(hints)}, emitter_{sink, hints_} {}

// Everything that a good frame of a confirmed device needs is inlined here. The rest is marked noinline.
[[gnu::flatten]] void Decoder::take(const Frame& frame) {
    auto& bus = state_of(frame.bus);
    const auto steady =
        clock_.steady(frame.time, frame.id.flagged() ^ reinterpret_cast<std::uintptr_t>(&bus) << 32);
    auto& claims = claims_;
    claims.clear();
    if (first_declared_ < families_.all().size())
        claim_as_declared(frame, claims);
    if (frame.type == FrameType::data && !claims.is_final)
        bus.detector.observe(frame, steady, claims);
    if (reads_ahead_ && held_count_ == 0 && claims.is_final)
        pass_on_final(frame, bus, claims, steady);
    else
        resolve_or_hold(frame, bus, claims, steady);
    tally_.sent += frame.direction == Direction::sent ? 1 : 0;
    if (++tally_.frames % 1024 == 0)
        bound_memory();
}

[[gnu::noinline]] void Decoder::resolve_or_hold(const Frame& frame, BusState& bus, const Claims& claims,
                                                Time steady) {
    const auto patience = reads_ahead_ ? Patience::until_certain : Patience::while_in_doubt;
    if (!reads_ahead_)
        bus.detector.decide();
    if (held_count_ == 0 && resolve(frame, bus, claims, steady, patience))
        return;
    if (held_count_ == most_held)
        resolve_in_order(most_held - 1, patience);
    hold(frame, bus, claims, steady);
    // The oldest frame usually waits for many others, so it is looked at only now and then.
    if (!reads_ahead_ || held_count_ % 64 == 0)
        resolve_in_order(most_held, patience);
}

void Decoder::take_as_context(const Frame& frame) {
    const auto sent = tally_.sent;
    emitter_.mute_until(never);
    take(frame);
    emitter_.mute_until(clock_.now() + 1us);
    clock_.start_anew();
    --tally_.frames;
    tally_.sent = sent;
    if (++context_frames_ % 1024 == 0)
        bound_memory();
}

void Decoder::claim_as_declared(const Frame& frame, Claims& claims) const {
    for (auto index = first_declared_;
         index < families_.all().size() && (frame.type == FrameType::data || frame.type == FrameType::fd);
         ++index) {
        if (const auto match = families_.all()[index]->examine(frame, 0)) {
            claims.list[0] = {match, static_cast<std::uint8_t>(index)};
            claims.size = 1;
            claims.is_final = true;
            return;
        }
    }
}

void Decoder::decide() {
    for (const auto& bus : buses_)
        bus->detector.decide();
}

Time Decoder::release(Time now) {
    decide();
    auto next_call = never;
    std::size_t kept = 0;
    for (std::size_t index = 0; index < held_count_; ++index) {
        auto& held = held_at(index);
        if (held.since == no_time)
            held.since = now;
        const bool is_overdue = now - held.since >= longest_hold;
        is_live_ = is_live_ || is_overdue;
        if (resolve(held.frame, *held.bus, held.claims, held.steady,
                    is_overdue ? Patience::none : Patience::while_in_doubt))
            continue;
        next_call = std::min(next_call, held.since + longest_hold);
        if (kept++ != index)
            held_at(kept - 1) = held;
    }
    held_count_ = kept;
    return next_call;
}

Time Decoder::release_in_order(Time now) {
    decide();
    resolve_in_order(most_held, Patience::while_in_doubt);
    std::size_t fresh = held_count_;
    for (; fresh > 0 && held_at(fresh - 1).since == no_time; --fresh)
        held_at(fresh - 1).since = now;
    while (held_count_ > 0 && now - held_at(0).since >= longest_hold)
        resolve_in_order(held_count_ - 1, Patience::while_in_doubt);
    return held_count_ == 0 ? never : held_at(0).since + longest_hold;
}

void Decoder::finish() {
    decide();
    resolve_in_order(0, Patience::while_in_doubt);
    buses_.clear();
    last_bus_ = nullptr;
    early_frames_.clear();
    emitter_.mute_until(no_time);
}

Decoder::BusState& Decoder::state_of(std::string_view bus) {
    // Equal names are nearly always the same copy.
    if (last_bus_ != nullptr && last_bus_->name.data() == bus.data() && last_bus_->name.size() == bus.size())
        return *last_bus_;
    return change_bus(bus);
}

[[gnu::noinline]] Decoder::BusState& Decoder::change_bus(std::string_view bus) {
    auto known = std::ranges::find(buses_, bus, &BusState::name);
    if (known == buses_.end())
        known = buses_.insert(
            known, std::make_unique<BusState>(
                       BusState{bus_name(bus), Detector{families_, families_.stated() && !needs_evidence_}}));
    last_bus_ = known->get();
    last_bus_->translators.resize(families_.all().size());
    return *last_bus_;
}

[[gnu::noinline]] void Decoder::bound_memory() {
    std::size_t entries = 0;
    for (const auto& bus : buses_)
        entries += bus->detector.entries();
    if (entries <= most_evidence_entries)
        return;
    for (const auto& bus : buses_)
        bus->detector.forget_evidence();
}

bool Decoder::resolve(const Frame& frame, BusState& bus, const Claims& claims, Time steady, Patience patience) {
    if (claims.is_final) {
        pass_on_final(frame, bus, claims, steady);
        return true;
    }
    const auto found = find_owner(bus.detector, frame, claims);
    const bool is_in_doubt = found.candidate != nullptr || found.is_tied;
    if (is_in_doubt && patience != Patience::none)
        return false;
    if (found.is_premature && patience == Patience::until_certain)
        return false;
    if (found.owner == nullptr) {
        leave_undecoded(frame, bus, claims, found.candidate, steady);
    } else {
        report(note_owned(bus.detector, frame, *found.owner));
        if (!early_frames_.empty())
            deliver_early_frames(bus, *found.owner);
        deliver(frame, bus, *found.owner, steady);
    }
    tell_witness(frame, found.owner);
    return true;
}

void Decoder::pass_on_final(const Frame& frame, BusState& bus, const Claims& claims, Time steady) {
    const Claim* owner = claims.size > 0 ? claims.list.data() : nullptr;
    if (owner == nullptr)
        emit_undecoded(frame, steady);
    else
        deliver(frame, bus, *owner, steady);
    tell_witness(frame, owner);
}

void Decoder::tell_witness(const Frame& frame, const Claim* owner) const {
    if (witness_ && !is_context(frame.time))
        witness_(frame, owner != nullptr ? families_.all()[owner->family].get() : nullptr,
                 owner != nullptr ? owner->match : Match{});
}

void Decoder::resolve_in_order(std::size_t most_left, Patience patience) {
    for (; held_count_ > 0; --held_count_, ++oldest_) {
        const auto& held = held_at(0);
        if (resolve(held.frame, *held.bus, held.claims, held.steady, patience))
            continue;
        if (held_count_ <= most_left)
            return;
        held.bus->detector.decide();
        resolve(held.frame, *held.bus, held.claims, held.steady, Patience::none);
    }
}

void Decoder::deliver(const Frame& frame, BusState& bus, const Claim& owner, Time steady) {
    const auto& family = *families_.all()[owner.family];
    auto& translator = bus.translators[owner.family];
    if (!translator)
        translator = family.translator();
    const auto& match = owner.match;
    emitter_.start_frame(frame, steady, family.name(), &match);
    if (!translator->translate(frame, match, emitter_))
        emit_undecoded(frame, steady);
    if (match.flaw != nullptr)
        report(Doubt{Doubt::Kind::unreadable,
                     frame.time,
                     frame.bus,
                     frame.id,
                     {family.name(), match.device},
                     match.message->name,
                     match.flaw,
                     emitter_.suspects()});
    // The emitter has given the hint already.
    if (emitter_.contradiction() != nullptr && doubts_)
        doubts_({Doubt::Kind::contradiction,
                 frame.time,
                 frame.bus,
                 frame.id,
                 {family.name(), match.device},
                 match.message->name,
                 emitter_.contradiction()});
}

void Decoder::deliver_early_frames(BusState& bus, const Claim& owner) {
    const auto [entries, first_lost] = early_frames_.take(bus.name, owner.sender());
    is_catching_up_ = true;
    for (const auto& [frame, claim, steady] : entries) {
        if (find_owner(bus.detector, frame, {.list = {claim}, .size = 1}).owner == nullptr)
            continue;
        tally_.undecoded -= is_context(frame.time) ? 0U : 1U;
        deliver(frame, bus, claim, steady);
    }
    is_catching_up_ = false;
    const auto family = families_.all()[owner.family]->name();
    if (const auto nearly = tally_.would_fit.find(family);
        nearly != tally_.would_fit.end() && !entries.empty()) {
        nearly->second -= std::min<std::uint64_t>(nearly->second, entries.size());
        if (nearly->second == 0)
            tally_.would_fit.erase(nearly);
    }
    if (first_lost && !owner.is_from_host() &&
        find_owner(bus.detector, first_lost->frame, {.list = {first_lost->claim}, .size = 1}).owner !=
            nullptr) {
        const auto& [frame, claim, steady] = *first_lost;
        report(Doubt{Doubt::Kind::not_kept,
                     frame.time,
                     frame.bus,
                     frame.id,
                     {family, claim.match.device},
                     claim.match.message->name});
    }
}

void Decoder::leave_undecoded(const Frame& frame, BusState& bus, const Claims& claims, const Claim* candidate,
                              Time steady) {
    if (frame.type == FrameType::error)
        return emit_error(frame, steady);
    report(note_unowned(bus.detector, frame, claims));
    for (const auto& claim : claims.all()) {
        const bool is_confirmed = bus.detector.is_confirmed(claim.sender());
        if (is_confirmed ? !bus.detector.is_in_use(claim.family) && claim.fits()
                         : bus.detector.is_near_miss(claim))
            suggest_family(frame, claim);
        if (candidate == nullptr && !is_confirmed && claim.fits())
            candidate = &claim;
    }
    // A frame that was shown as unknown must not come a second time.
    if (candidate != nullptr && !show_undecoded_ && !bus.detector.is_trusting())
        early_frames_.keep(frame, *candidate, steady);
    emit_undecoded(frame, steady);
}

void Decoder::suggest_family(const Frame& frame, const Claim& claim) {
    if (is_context(frame.time))
        return;
    if (is_live_ && frame.direction == Direction::sent && claim.is_from_host())
        return; // canvolt's own question is no sign of a device
    const auto& family = *families_.all()[claim.family];
    if (suggested_.contains(family.name()) || ++tally_.would_fit[family.name()] < frames_before_suggesting ||
        !is_live_ || !hints_ || !families_.is_in_use(family))
        return;
    // The closing line of a pipe that never ends would come too late.
    suggested_.insert(family.name());
    tally_.would_fit.erase(family.name());
    hints_(
        {family.name(),
         text("frames on {} give too little evidence, but would fit -f {}", to_string(frame.id), family.name()),
         Diagnostic::Topic::senders});
}

[[gnu::noinline]] void Decoder::report(const std::optional<Doubt>& doubt) {
    if (!doubt || is_context(doubt->time))
        return;
    if (doubts_)
        doubts_(*doubt);
    // Notes about foreign nodes must not use up the room for notes about a device's own frames.
    const auto room = doubt->kind == Doubt::Kind::foreign_node ? most_doubts_told / 2 : most_doubts_told;
    if (hints_ && told_.size() < room && told_.emplace(doubt->id, doubt->kind).second)
        hints_({doubt->device.family, text("{}: {}", to_string(doubt->device), to_string(*doubt)),
                Diagnostic::Topic::senders});
}

void Decoder::hold(const Frame& frame, BusState& bus, const Claims& claims, Time steady) {
    if (held_count_ == held_.size()) {
        if (!held_.empty())
            std::rotate(held_.begin(), held_.begin() + (&held_at(0) - held_.data()), held_.end());
        oldest_ = 0;
        held_.resize(std::max<std::size_t>(16, 2 * held_.size()));
    }
    held_at(held_count_++) = {frame, claims, &bus, steady, no_time};
}

void Decoder::emit_error(const Frame& frame, Time steady) {
    if (is_context(frame.time))
        return;
    unknown_.note_error(frame);
    emitter_.start_frame(frame, steady);
    auto& record = emitter_.begin({}, "bus_error");
    record.id = CanId{frame.id.value | Frame::error_flag, true};
    record.add_names("errors");
    for_each_error_name(frame, [&record](std::string_view name) { record.add_item(name); });
    if (const auto counters = error_counters(frame))
        record.add_integer("transmit_errors", counters->transmit)
            .add_integer("receive_errors", counters->receive);
    emitter_.finish();
}

void Decoder::emit_undecoded(const Frame& frame, Time steady) {
    if (is_context(frame.time))
        return;
    ++tally_.undecoded;
    unknown_.note(frame);
    if (!show_undecoded_)
        return;
    emitter_.start_frame(frame, steady);
    auto& record = emitter_.begin({}, "unknown").add_hex("data", frame.bytes());
    if (frame.type != FrameType::data)
        record.add_boolean(frame.type == FrameType::remote ? "remote" : "fd", true);
    emitter_.finish();
}

} // namespace canvolt
