#pragma once

#include "canvolt/check/run_check.hpp"

namespace canvolt {

/// The whole of `canvolt wait`. It returns when the devices, the count and the limits of `criteria` all hold at
/// once, when a device has an alarm, or at the end of the span or the log. The findings are then empty, `alarm`
/// and `timeout` respectively. The readings are from that moment. A stop by the user throws `Interrupted`.
CheckResult run_wait(const Source& source, const ConnectOptions& connect, const Families& families,
                     const Criteria& criteria, const CheckOptions& options);

/// `done`, `no_answer` if the time ran out, and `refused` after an alarm.
Status status_of_wait(const CheckResult& result);

} // namespace canvolt
