#pragma once

#include "canvolt/decode/decoder.hpp"
#include "canvolt/decode/selector.hpp"

namespace canvolt {

/// Passes on what is said of who is there and whose a frame is, and not the advice on reading values.
Notify only_doubts_about(std::vector<Selector> selectors, Notify notify);

/// Says which `-f` would decode the frames that fitted a family and fell short of proof.
void report_near_misses(const Decoder& decoder, const Families& families, const Notify& notify);

} // namespace canvolt
