#pragma once

#include "canvolt/decode/early_frames.hpp"
#include "canvolt/decode/log_clock.hpp"
#include "canvolt/decode/unknown_traffic.hpp"
#include "canvolt/detect/ownership.hpp"

#include <set>

namespace canvolt {

/// Frames in, records out, for any number of buses. It does no I/O and reads no clock.
///
/// One frame is often not enough to show which device sent it, so it is held until later frames do. The frames
/// behind it are held too, to keep their order. On a pipe or a bus, call `release` whenever input would block:
/// it lets those frames overtake. A frame that has waited too long is decoded late, if its sender is confirmed
/// after all.
class Decoder {
public:
    static constexpr std::size_t most_held = 1 << 14;
    /// Leaves a tenth of the promised second for waking up and printing.
    static constexpr Duration longest_hold = 900ms;

    struct Tally {
        std::uint64_t frames = 0;
        std::uint64_t undecoded = 0;
        /// Those that are marked as sent by this host.
        std::uint64_t sent = 0;
        /// Of the undecoded frames, how many each family nearly got. A family that was hinted at is left out.
        std::map<std::string_view, std::uint64_t> would_fit;
    };

    /// Is called for each frame just after its records, with its family and match if it was decoded.
    using Witness = std::function<void(const Frame& frame, const Family* family, const Match& match)>;

    Decoder(const Families& families, RecordSink& sink, Notify hints = {});

    /// Undecoded frames become records too, with the message `unknown`.
    void show_undecoded() { show_undecoded_ = true; }
    /// Whether even the families that `-f` names must give evidence. Call it before the first frame.
    void require_evidence(bool required) { needs_evidence_ = required; }
    void set_doubt_sink(DoubtSink sink) { doubts_ = std::move(sink); }
    /// Decides at each frame, and not as late as it can. For a caller that may never call `release`.
    void never_read_ahead() { reads_ahead_ = false; }
    void set_witness(Witness witness) { witness_ = std::move(witness); }

    void take(const Frame& frame);
    /// Takes a frame from before the part of a log that the user wants. It gives no record and is not counted,
    /// but it helps to tell whose the later frames are, and at which scale. The frame must have a time.
    void take_as_context(const Frame& frame);
    /// Lets go of every frame whose sender is known or that has waited long enough. Returns when to call it
    /// again.
    Time release(Time now);
    /// The same, but no frame overtakes another.
    Time release_in_order(Time now);
    /// The input has ended: lets go of everything and forgets the buses.
    void finish();

    [[nodiscard]] const Families& families() const { return families_; }
    [[nodiscard]] const Tally& tally() const { return tally_; }
    [[nodiscard]] UnknownTraffic& unknown_traffic() { return unknown_; }
    [[nodiscard]] const UnknownTraffic& unknown_traffic() const { return unknown_; }
    /// True while the sink gets the first records of a sender that was confirmed late. They are out of order.
    [[nodiscard]] bool is_catching_up() const { return is_catching_up_; }
    [[nodiscard]] const LogClock& clock() const { return clock_; }

private:
    /// How long the decision on a frame may be put off.
    enum class Patience : std::uint8_t {
        /// In a file: also until its identifier has carried enough frames to show a foreign node there.
        until_certain,
        /// On a pipe or a bus: only while a sender may still be confirmed.
        while_in_doubt,
        none,
    };

    struct BusState {
        std::string_view name;
        Detector detector;
        std::vector<std::unique_ptr<Translator>> translators{};
    };
    struct Held {
        Frame frame;
        Claims claims;
        BusState* bus = nullptr;
        Time steady = no_time;
        Time since = no_time;
    };

    BusState& state_of(std::string_view bus);
    BusState& change_bus(std::string_view bus);
    void claim_as_declared(const Frame& frame, Claims& claims) const;
    void bound_memory();
    void decide();
    [[nodiscard]] bool is_context(Time logged) const {
        return emitter_.muted_until() != no_time && clock_.without_steps(logged) < emitter_.muted_until();
    }
    /// Returns false when the frame should wait.
    bool resolve(const Frame& frame, BusState& bus, const Claims& claims, Time steady, Patience patience);
    void resolve_or_hold(const Frame& frame, BusState& bus, const Claims& claims, Time steady);
    void pass_on_final(const Frame& frame, BusState& bus, const Claims& claims, Time steady);
    void tell_witness(const Frame& frame, const Claim* owner) const;
    void resolve_in_order(std::size_t most_left, Patience patience);
    void hold(const Frame& frame, BusState& bus, const Claims& claims, Time steady);
    void deliver(const Frame& frame, BusState& bus, const Claim& owner, Time steady);
    void deliver_early_frames(BusState& bus, const Claim& owner);
    void leave_undecoded(const Frame& frame, BusState& bus, const Claims& claims, const Claim* candidate,
                         Time steady);
    void suggest_family(const Frame& frame, const Claim& claim);
    void report(const std::optional<Doubt>& doubt);
    void emit_error(const Frame& frame, Time steady);
    void emit_undecoded(const Frame& frame, Time steady);
    Held& held_at(std::size_t index) { return held_[(oldest_ + index) & (held_.size() - 1)]; }

    const Families& families_;
    /// Where the declared ones start in `Families::all`.
    std::size_t first_declared_;
    Notify hints_;
    Emitter emitter_;
    Witness witness_;
    DoubtSink doubts_;
    bool show_undecoded_ = false;
    bool needs_evidence_ = false;
    bool reads_ahead_ = true;
    /// `release` has given up on a frame, so someone is watching the output as it comes.
    bool is_live_ = false;
    bool is_catching_up_ = false;
    Tally tally_;
    std::uint64_t context_frames_ = 0;
    UnknownTraffic unknown_;
    Claims claims_;
    LogClock clock_;
    std::vector<std::unique_ptr<BusState>> buses_;
    BusState* last_bus_ = nullptr;
    /// A ring whose size is a power of two.
    std::vector<Held> held_;
    std::size_t oldest_ = 0;
    std::size_t held_count_ = 0;
    EarlyFrames early_frames_;
    std::set<std::string_view> suggested_;
    std::set<std::pair<CanId, Doubt::Kind>> told_;
};

} // namespace canvolt
