#include "canvolt/decode/annotator.hpp"

#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {

Annotator::Annotator(const Families& families, std::vector<Selector> devices, Take take)
    : families_{families}, chooses_{!devices.empty()}, filter_{std::move(devices), {}, chosen_},
      decoder_{families, *this}, take_{std::move(take)} {
    decoder_.set_witness(
        [this](const Frame& frame, const Family* owner, const Match& match) { annotate(frame, owner, match); });
}

void Annotator::take(const Record& record) {
    filter_.take(record);
    if (const auto names = alarms_.new_in(record); !names.empty())
        new_alarm_ = text("{} {}", to_string(record.device), names.back());
}

void Annotator::annotate(const Frame& frame, const Family* owner, const Match& match) {
    // A frame need not have a record: a first part of several has none.
    if (owner != nullptr && chooses_) {
        Record stand_in{{owner->name(), match.device}, match.message->name};
        stand_in.bus = frame.bus;
        filter_.take(stand_in);
    }
    Annotation annotation{.is_chosen = std::exchange(chosen_.marked, false) || !chooses_,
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
