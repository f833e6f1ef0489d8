#pragma once

#include "canvolt/connect/connection.hpp"
#include "canvolt/logwrite/log_file.hpp"

namespace canvolt {

struct RecordingOptions {
    struct AroundAlarm {
        Duration before;
        Duration after;
    };

    LogFile::Options file{};
    std::optional<Duration> rotate_time{};
    /// Only the traffic around each new alarm.
    std::optional<AroundAlarm> around_alarm{};
    /// How often to ask silent devices for their data. Without it, nothing is sent.
    std::optional<Duration> poll{};
    /// Each of these ends the recording.
    std::optional<Duration> span{};
    std::optional<std::uint64_t> count{};
    TimeWindow window{};
    /// Only these devices' frames; all frames if it is empty.
    std::vector<Selector> devices{};
    /// Asked now and then. True means that the file is to be opened anew, as after logrotate has moved it.
    std::function<bool()> wants_reopen = [] { return false; };
};

/// Writes the frames of live buses or of logs as a candump log. `sources` is from `group_sources`.
Status record_frames(const std::vector<std::vector<Source>>& sources, const ConnectOptions& connect,
                     const Families& families, const RecordingOptions& options);

} // namespace canvolt
