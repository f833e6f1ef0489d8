#pragma once

#include "canvolt/can/listener.hpp"
#include "canvolt/connect/source.hpp"
#include "canvolt/logread/damage_report.hpp"

namespace canvolt {

struct Listening {
    std::optional<Bitrate> rate{};
    /// Ends the stream: of a bus, this long after now; of a log, this long after its first frame.
    std::optional<Duration> span{};
    /// Whether something else ends it, so that the simulator need not keep to real time.
    bool is_bounded = false;
    ListenerEvents events{};
    /// For `--bitrate auto`. The rate is found by listening alone.
    bool finds_rate = false;
    /// For a file: its stream, if the caller has opened it already.
    std::unique_ptr<ByteStream> opened{};
    /// Hears the frames of a log that come before its time window; see `Decoder::take_as_context`.
    std::function<void(const Frame&)> before_window{};
};

/// Listens to one group of sources, and sends nothing. An event that has no handler is reported to `damage`.
std::unique_ptr<FrameSource> open_frames(std::span<const Source> group, Listening listening,
                                         DamageReport& damage);

} // namespace canvolt
