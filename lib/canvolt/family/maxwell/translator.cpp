#include "canvolt/family/maxwell/maxwell.hpp"

namespace canvolt::maxwell {
namespace {

class MaxwellTranslator final : public Translator {
public:
    explicit MaxwellTranslator(bool big_endian) : big_endian_{big_endian} {}

    bool translate(const Frame& frame, const Match& match, Emitter& emitter) override {
        const bool cyclic = service_of(frame.id) <= Service::deltas;
        auto& record = emitter.begin(match, frame, {.swapped = cyclic && big_endian_});
        if (cyclic)
            question_byte_order(*match.message, frame, emitter);
        else if (is_rescue(frame.id))
            record.add_boolean("rescue", true);
        else
            collect_label(match, frame, record);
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
        emitter.hint(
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
};

} // namespace

std::unique_ptr<Translator> Maxwell::translator() const {
    return std::make_unique<MaxwellTranslator>(options_.big_endian);
}

} // namespace canvolt::maxwell
