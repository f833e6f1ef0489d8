#pragma once

#include "canvolt/decode/alarm_watch.hpp"
#include "canvolt/decode/decoder.hpp"
#include "canvolt/decode/record_filter.hpp"

namespace canvolt {

struct Annotation {
    /// It is from or for one of the chosen devices, or none were chosen.
    bool is_chosen = true;
    /// It may change a device. A frame of no known sender counts if any family reads it as a command.
    bool is_command = false;
    /// `device message`, for a command.
    std::string command{};
    /// `device alarm`, for an alarm that was not there in the device's last such message.
    std::string new_alarm{};
};

/// Says what frames mean, for subcommands that pass on frames and not records. The frames keep their order.
class Annotator final : private RecordSink {
public:
    using Take = std::function<void(const Frame&, const Annotation&)>;

    Annotator(const Families& families, std::vector<Selector> devices, Take take);

    /// Frames go in here; let go of held ones with `release_in_order`.
    [[nodiscard]] Decoder& decoder() { return decoder_; }

private:
    void take(const Record& record) override;
    void annotate(const Frame& frame, const Family* owner, const Match& match);

    const Families& families_;
    RecordSelection selection_;
    /// Whether the selection includes one of the current frame's records.
    bool is_chosen_ = false;
    Decoder decoder_;
    Take take_;
    std::string new_alarm_;
    AlarmWatch alarms_;
};

} // namespace canvolt
