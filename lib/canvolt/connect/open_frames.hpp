#pragma once

#include "canvolt/can/listener.hpp"
#include "canvolt/decode/decoder.hpp"
#include "canvolt/logread/damage_report.hpp"
#include "cli/source.hpp"

namespace canvolt::tools {

using Tap = std::function<void(const Frame&)>;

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
};

/// Listens to one group of sources, and sends nothing. Missing events are reported on standard error.
std::unique_ptr<FrameSource> open_frames(std::span<const Source> group, Listening listening,
                                         DamageReport& damage);

/// Decodes a whole log, and reports its damage. Returns `DamageReport::shortfall`.
std::string read_log_into(Decoder& decoder, const Source& source, std::optional<Duration> span = {},
                          const Tap& tap = {}, std::unique_ptr<ByteStream> opened = {});

} // namespace canvolt::tools
