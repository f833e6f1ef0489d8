#include "canvolt/protocol/translator.hpp"

namespace canvolt {

void Emitter::mark_suspects() {
    for (const auto& signal : match_->message->signals) {
        if ((SuspectValues::byte_mask(signal.place) & match_->suspect_bytes) == 0)
            continue;
        // By stem, since a voltage whose scale is unknown has the unit "counts".
        const auto fields = record_.fields();
        const auto field =
            std::ranges::find(fields, signal.key.stem(), [](const Field& one) { return one.key.stem(); });
        if (field == fields.end() || field->kind != Field::Kind::number)
            continue;
        suspects_.append(suspects_.empty() ? "" : ", ").append(field->key.view());
        suspects_.append("=").append(record_.value_of(*field));
        record_.mark_suspect(static_cast<std::size_t>(field - fields.begin()));
    }
}

} // namespace canvolt
