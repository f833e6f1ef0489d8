#pragma once

#include "canvolt/connect/connection.hpp"

namespace canvolt {

/// Over all buses. Further identifiers count only towards their bus.
constexpr std::size_t most_identifiers_in_stats = 4096;

/// Counts the frames of a log, or of a live bus for `span`, and sends nothing. `results` then gets an
/// `identifier` record for each identifier and a `bus` record for each bus. `connect.rate` is the bit rate for
/// the load; without it, a live bus's link gives the rate.
void report_stats(const Source& source, const ConnectOptions& connect, const Families& families,
                  std::optional<Duration> span, RecordSink& results);

} // namespace canvolt
