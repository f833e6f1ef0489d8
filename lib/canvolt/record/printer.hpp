#pragma once

#include "canvolt/record/record.hpp"
#include "canvolt/support/io/output.hpp"

#include <memory>

namespace canvolt {

/// Aligned, one record a line: time, bus, identifier, device, message, then `key=value`.
std::unique_ptr<RecordSink> text_printer(Output& output, bool colour);
/// JSON Lines, flat.
std::unique_ptr<RecordSink> json_printer(Output& output);
/// What `json_printer` writes, without the line end.
std::string to_json(const Record& record);
/// An object of the fields alone, without time, device and message.
std::string json_of_fields(const Record& record);
/// In quotes. Any bytes may go in: they are made `readable`.
std::string json_string(std::string_view text);
/// One row a value: `time,bus,device,message,signal,value,unit`.
std::unique_ptr<RecordSink> csv_printer(Output& output);
/// InfluxDB's line protocol: a measurement a family, and a line for each record that has a value.
std::unique_ptr<RecordSink> influx_printer(Output& output);

} // namespace canvolt
