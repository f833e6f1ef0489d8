#pragma once

#include "canvolt/check/checker.hpp"
#include "canvolt/connect/watch.hpp"

namespace canvolt {

struct CheckOptions {
    /// How long to watch. By default a bus for one full reading, and a log to its end.
    std::optional<Duration> span{};
    /// Send nothing.
    bool passive = false;
    /// See `Checker::set_finding_sink`. It is used on a live bus, and with `Criteria::fail_fast`.
    FindingSink on_finding{};
    /// Hears every frame.
    Tap tap{};
    /// Hands over the log's stream, if the caller has opened it already to look at its first bytes.
    std::function<std::unique_ptr<ByteStream>()> take_opened{};
};

struct CheckResult {
    std::vector<DeviceInfo> devices;
    /// For each of `devices`: the last of the values that were judged, and the range of each limit's key.
    std::vector<Record> readings;
    std::vector<std::vector<LimitRange>> ranges;
    /// Empty for a pass.
    std::vector<Finding> findings;
    /// What the verdict does not cover, in words.
    std::string not_seen;
    /// The times of the first and the last frame.
    Time first = no_time;
    Time last = no_time;
    /// The user stopped the run. `findings` then has a `stopped` one.
    bool was_stopped = false;
};

/// Concludes a check after its last frame, and fills in all but the times and `was_stopped`.
void conclude_check(Checker& checker, const Pack& pack, CheckResult& result);

/// The whole of `canvolt check` on a bus or a log.
CheckResult run_check(const Source& source, const ConnectOptions& connect, const Families& families,
                      const Criteria& criteria, const CheckOptions& options);
/// The same with a pack of the caller's, who may listen to it too.
CheckResult run_check(const Source& source, const ConnectOptions& connect, Pack& pack, const Criteria& criteria,
                      const CheckOptions& options);

/// Gives `results` the findings that were not emitted earlier, and then the `result` record.
void report_verdict(std::span<const Finding> findings, std::size_t devices, std::string_view not_seen,
                    RecordSink& results);

} // namespace canvolt
