#include "canvolt/family/maxwell/maxwell.hpp"

namespace canvolt::maxwell {
namespace {

/// Holds one module's cyclic 3 against its other two messages, since the document gives it no scale. The three
/// are measured at different times, so only what no change of load can explain counts. Values are hundredths
/// of a volt.
class DeltaCheck {
public:
    /// Takes each cyclic record. True while cyclic 3 has not fitted for several rounds.
    bool disproves(const Message& message, const Record& record) {
        const auto at = [&record](std::size_t field) { return record.fields()[field].count; };
        if (&message == &status) {
            total_ = at(0);
        } else if (&message == &taps) {
            // Taps 1, 2, 4 and 5 give three sections, and the mean of two more.
            const auto [lowest, highest] =
                std::minmax({at(0), at(1) - at(0), (at(2) - at(1)) / 2, at(3) - at(2)});
            least_spread_ = highest - lowest;
        } else {
            misfits_ = fits(at(0), at(1), at(2), at(3)) ? 0 : std::min(misfits_ + 1, lasting);
            total_.reset();
            least_spread_ = 0;
        }
        return &message == &deltas && misfits_ == lasting;
    }

private:
    static constexpr int lasting = 5;
    /// Noise, and the sections' unequal resistances under load.
    static constexpr std::int64_t spread_tolerance = 100;
    /// Reversing 400 A moves the total by this much.
    static constexpr std::int64_t total_tolerance = 1500;

    [[nodiscard]] bool fits(std::int64_t peak, std::int64_t mean, std::int64_t highest,
                            std::int64_t lowest) const {
        // The mean leaves out the highest and the lowest of the six sections.
        const auto sum = 4 * mean + highest + lowest;
        return std::abs(highest - lowest - peak) <= spread_tolerance &&
               least_spread_ <= peak + spread_tolerance &&
               std::abs(sum - total_.value_or(sum)) <= total_tolerance;
    }

    /// From this round; a module may send cyclic 3 alone.
    std::optional<std::int64_t> total_;
    std::int64_t least_spread_ = 0;
    int misfits_ = 0;
};

class MaxwellTranslator final : public Translator {
public:
    explicit MaxwellTranslator(bool big_endian) : big_endian_{big_endian} {}

    bool translate(const Frame& frame, const Match& match, Emitter& emitter) override {
        const bool cyclic = service_of(frame.id) <= Service::deltas;
        auto& record = emitter.begin(match, frame, {.swapped = cyclic && big_endian_});
        if (cyclic) {
            question_byte_order(*match.message, frame, emitter);
            if (match.flaw == nullptr && delta_checks_.at(match.device.first).disproves(*match.message, record))
                emitter.contradict(
                    "a maxwell module's deltas message does not fit its taps. Either the module is faulty, or "
                    "canvolt is wrong to assume 0.05 V a bit there; no option changes that");
        } else if (is_rescue(frame.id)) {
            record.add_boolean("rescue", true);
        } else {
            collect_label(match, frame, record);
        }
        emitter.finish();
        return true;
    }

private:
    struct PartialLabel {
        Label label{};
        std::size_t parts = 0;
    };

    void question_byte_order(const Message& cyclic, const Frame& frame, Emitter& emitter) const {
        if (in_range(cyclic, frame, big_endian_) || !in_range(cyclic, frame, !big_endian_))
            return;
        emitter.contradict(
            big_endian_ ? "maxwell voltages fit their range only as little-endian; leave out byte-order=big"
                        : "maxwell voltages fit their range only as big-endian; try -f maxwell,byte-order=big");
    }

    void collect_label(const Match& match, const Frame& frame, Record& record) {
        auto& [label, parts] = labels_.at(match.device.first);
        for (std::size_t part = 0; part < label_commands.size(); ++part) {
            if (match.message != &label_commands[part]->reply)
                continue;
            std::copy_n(&frame.data[1], std::min<std::size_t>(6, label.size() - 6 * part), &label[6 * part]);
            parts = part == 0 || part <= parts ? part + 1 : 0;
            if (parts == label_commands.size()) {
                record.clear_fields();
                record.transient = false;
                describe_label(record, label);
            }
        }
        if (match.message == &set_module_id.reply)
            parts = 0;
    }

    bool big_endian_;
    std::array<PartialLabel, last_module + 1> labels_{};
    std::array<DeltaCheck, last_module + 1> delta_checks_{};
};

} // namespace

std::unique_ptr<Translator> Maxwell::translator() const {
    return std::make_unique<MaxwellTranslator>(options_.big_endian);
}

} // namespace canvolt::maxwell
