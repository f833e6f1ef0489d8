#include "canvolt/decode/annotator.hpp"

#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {

Annotator::Annotator(const Families& families, std::vector<Selector> devices, Take take)
    : families_{families}, selection_{std::move(devices)}, decoder_{families, *this}, take_{std::move(take)} {
    decoder_.set_witness(
        [this](const Frame& frame, const Family* owner, const Match& match) { annotate(frame, owner, match); });
}

void Annotator::take(const Record& record) {
    is_chosen_ |= selection_.includes(record);
    if (const auto names = alarms_.new_in(record); !names.empty())
        new_alarm_ = text("{} {}", to_string(record.device), names.back());
}

void Annotator::annotate(const Frame& frame, const Family* owner, const Match& match) {
    // Not every frame has a record. The first part of a long identity has none.
    if (owner != nullptr && !selection_.is_everything()) {
        Record stand_in{{owner->name(), match.device}, match.message->name};
        stand_in.bus = frame.bus;
        is_chosen_ |= selection_.includes(stand_in);
    }
    Annotation annotation{.is_chosen = std::exchange(is_chosen_, false) || selection_.is_everything(),
                          .new_alarm = std::exchange(new_alarm_, {})};
    for (const auto& family : families_.all()) {
        const auto reading = family.get() == owner ? match : family->recognise(frame);
        const bool counts = owner == nullptr || family.get() == owner || reading.evidence > match.evidence;
        if (counts && reading && reading.message->role == Role::command) {
            annotation.is_command = true;
            annotation.command =
                text("{} {}", to_string(Device{family->name(), reading.device}), reading.message->name);
        }
    }
    take_(frame, annotation);
}

} // namespace canvolt
