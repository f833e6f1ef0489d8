#pragma once

#include "canvolt/decode/detector.hpp"

#include <map>

namespace canvolt {

/// Frames in, records out, for any number of buses. It does no I/O and reads no clock.
///
/// A frame whose sender is not yet confirmed is held until the evidence comes, and frames behind it are held
/// too, to keep their order. `release` gives up that order for promptness; call it whenever input would block.
class Decoder {
public:
    static constexpr std::size_t most_held = 1 << 14;
    /// Leaves a tenth of the promised second for waking up and printing.
    static constexpr Duration longest_hold = 900ms;

    struct Tally {
        std::uint64_t frames = 0;
        std::uint64_t undecoded = 0;
        /// Of the undecoded frames, how many each family could read.
        std::map<std::string_view, std::uint64_t> would_fit;
    };

    /// Hears of each frame just after its records, with its family and match if it was decoded.
    using Witness = std::function<void(const Frame& frame, const Family* family, const Match& match)>;

    Decoder(const Families& families, RecordSink& sink, HintSink hints = {});

    /// Undecoded frames become records too, with the message `unknown`.
    void show_undecoded() { show_undecoded_ = true; }
    /// Whether even the families that `-f` names must give evidence. Call it before the first frame.
    void require_evidence(bool required) { needs_evidence_ = required; }
    void set_witness(Witness witness) { witness_ = std::move(witness); }

    void take(const Frame& frame);
    /// Lets go of every frame that is settled or has waited long enough. Returns when to call it again.
    Time release(Time now);
    /// The same, but no frame overtakes another.
    Time release_in_order(Time now);
    /// The input has ended: lets go of everything and forgets the buses.
    void finish();

    [[nodiscard]] const Tally& tally() const { return tally_; }

private:
    struct BusState {
        std::string_view name;
        Detector detector;
        std::vector<std::unique_ptr<Translator>> translators{};
    };

    struct Held {
        Frame frame;
        Claims claims;
        BusState* bus = nullptr;
        Time since = no_time;
    };

    BusState& state_of(std::string_view bus);
    void bound_memory();
    /// Returns false when the frame should wait.
    bool settle(const Frame& frame, BusState& bus, const Claims& claims, bool last_chance);
    void settle_in_order(std::size_t most_left);
    void hold(const Frame& frame, BusState& bus, const Claims& claims);
    void emit_error(const Frame& frame);
    void emit_undecoded(const Frame& frame, const BusState& bus, const Claims& claims);
    Held& held_at(std::size_t index) { return held_[(oldest_ + index) & (held_.size() - 1)]; }

    const Families& families_;
    Emitter emitter_;
    Witness witness_;
    bool show_undecoded_ = false;
    bool needs_evidence_ = false;
    Tally tally_;
    std::vector<std::unique_ptr<BusState>> buses_;
    BusState* last_bus_ = nullptr;
    /// A ring whose size is a power of two.
    std::vector<Held> held_;
    std::size_t oldest_ = 0;
    std::size_t held_count_ = 0;
};

} // namespace canvolt
