#include "canvolt/family/ioxus/ioxus.hpp"

namespace canvolt::ioxus {
namespace {

/// Remembers each module's scale from its message 2, for as long as that can be trusted.
class IoxusTranslator final : public Translator {
public:
    explicit IoxusTranslator(const Options& options) : options_{options} {}

    bool translate(const Frame& frame, const Match& match, Emitter& emitter) override {
        const unsigned group = group_of(frame.id);
        if (type_of(frame.id) != Type::reply) {
            auto& record = emitter.begin(match, frame);
            if (match.device.is_everyone())
                record.add_integer("group", group);
            forget_what_changes(*match.message, group, frame);
        } else if (match.message == &settings) {
            learn_scale(codes_.at(group).at(frame.data[0]), frame, emitter);
            emitter.begin(match, frame);
        } else {
            const auto* stated = rating_for(codes_.at(group).at(frame.data[0]));
            const auto* rating = stated != nullptr ? stated : options_.rating;
            emitter.begin(
                match, frame,
                {.count_scale = rating != nullptr ? &rating->count : nullptr, .swapped = options_.big_endian});
            if (match.message != &identity)
                give_hints(*match.message, frame, rating != nullptr, emitter);
        }
        emitter.finish();
        return true;
    }

private:
    void learn_scale(std::uint8_t& code, const Frame& frame, Emitter& emitter) const {
        code = static_cast<std::uint8_t>(rating_byte(frame));
        if (options_.rating != nullptr && rating_for(code) != nullptr && options_.rating->code != code)
            emitter.contradict(
                "an ioxus module states another module-voltage than -f does; its own is used, so "
                "leave out module-voltage, or correct the module with set");
    }

    /// Nothing is acknowledged, so after such a command nobody knows who has which scale.
    void forget_what_changes(const Message& command, unsigned group, const Frame& frame) {
        const auto forget = [this](unsigned in_group, unsigned module) {
            auto& codes = codes_.at(in_group & last_group);
            if (module == whole_group)
                codes.fill(0);
            codes.at(module) = 0;
        };
        if (&command == &set_module_id.message)
            forget(group, frame.data[2]);
        else if (&command == &set_group.message)
            forget(frame.data[2], frame.data[0]);
        else if (&command != &set_module_voltage.message)
            return;
        forget(group, frame.data[0]);
    }

    void give_hints(const Message& reply, const Frame& frame, bool scale_known, Emitter& emitter) const {
        const auto highest = highest_count(reply, frame, options_.big_endian);
        if (!scale_known)
            emitter.hint("ioxus voltages are counts until a module's settings message gives the scale; state "
                         "it with -f ioxus,module-voltage=VOLTS",
                         Diagnostic::Topic::scale);
        if (highest > largest_count && highest_count(reply, frame, !options_.big_endian) <= largest_count)
            emitter.contradict(options_.big_endian
                                   ? "an ioxus count is above 4095; leave out byte-order=big"
                                   : "an ioxus count is above 4095; try -f ioxus,byte-order=big");
        else if (highest > largest_accurate_count && highest <= largest_count)
            emitter.hint("ioxus readings above 2800 counts (102 V) are less accurate, says the vendor");
    }

    Options options_;
    std::array<std::array<std::uint8_t, whole_group + 1>, last_group + 1> codes_{};
};

} // namespace

std::unique_ptr<Translator> Ioxus::translator() const {
    return std::make_unique<IoxusTranslator>(options_);
}

} // namespace canvolt::ioxus
