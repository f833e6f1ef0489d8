#pragma once

#include "canvolt/commission/plan.hpp"
#include "canvolt/connect/connection.hpp"

namespace canvolt {

/// One run of a subcommand that changes devices.
struct Procedure {
    /// The name of its records, such as `set_id`.
    std::string_view message;
    /// `report` makes a record of a change. Other records go straight to `results`.
    std::function<void(Connection&, const OnChange& report, RecordSink& results)> steps;
    /// See `Intent`.
    bool changes_devices = true;
    bool open_ended = false;
};

/// Opens the bus, runs the procedure and closes the bus. `results` gets each record as soon as it is known.
Status run_procedure(const Source& bus, const ConnectOptions& options, const Families& families,
                     const Procedure& procedure, RecordSink& results);

/// `readdress`, with the journal of this bus, so that a second run finishes one that was killed.
void readdress_with_journal(Connection& connection, std::span<const Assignment> plan, const OnChange& report);

} // namespace canvolt
