#pragma once

#include "canvolt/decode/decoder.hpp"

namespace canvolt {

/// For a source in which no device was found: what it did hold, the likely cause, and what to try next.
std::string what_was_heard(const Decoder& decoder, bool is_live);

/// The same for a live bus on which no node has acknowledged a frame.
std::string heard_without_acknowledgement(const Decoder& decoder);

/// Names the devices that were heard on other identifiers, each only once, with the `-f` that reads them.
void report_moved_devices(Decoder& decoder, const Notify& notify);

} // namespace canvolt
