#include "canvolt/family/sech/sech.hpp"

#include <bitset>

namespace canvolt::sech {
namespace {

/// Names the string that a broadcast is for, and gives no cells for a module that says it is not measuring.
class SechTranslator final : public Translator {
public:
    explicit SechTranslator(Identifiers identifiers) : identifiers_{identifiers} {}

    bool translate(const Frame& frame, const Match& match, Emitter& emitter) override {
        const auto protocol = identifiers_.protocol_of(frame.id);
        if (protocol == Protocol::cells && frame.data[1] != cell_norm)
            return false;
        auto& record = emitter.begin(match, frame);
        const auto address = identifiers_.address_of(frame.id);
        if (protocol == Protocol::status && match.flaw == nullptr)
            is_not_measuring_[id_byte(address)] = measuring_bit(frame) == 0;
        else if ((protocol == Protocol::cells || protocol == Protocol::cell_summary) &&
                 is_not_measuring_[id_byte(address)])
            withhold(record, [](const Field&) { return true; });
        else if (match.device.is_everyone() && address.first != 0)
            record.add_integer("string", address.first);
        emitter.finish();
        return true;
    }

private:
    Identifiers identifiers_;
    std::bitset<256> is_not_measuring_;
};

} // namespace

std::unique_ptr<Translator> Sech::translator() const {
    return std::make_unique<SechTranslator>(identifiers_);
}

} // namespace canvolt::sech
