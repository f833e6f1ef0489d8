#pragma once

#include "canvolt/connect/source.hpp"
#include "canvolt/pack/pack.hpp"

namespace canvolt {

/// Passes on what is said of who is there and whose a frame is, and contradictions. It drops other advice on
/// reading values.
Notify only_doubts_about(std::vector<Selector> selectors, Notify notify);

/// Says which `-f` would decode the frames that fitted a family and fell short of proof.
void report_near_misses(const Decoder& decoder, const Families& families, const Notify& notify);

/// If the pack has no device at all, says what the source held instead.
void report_if_empty(const Pack& pack, const Source& source, const Notify& notify);

/// Throws `Status::no_answer` for a source without any of the wanted devices, and says what it held instead.
[[noreturn]] void fail_as_empty(const Pack& pack, const Source& source);

} // namespace canvolt
