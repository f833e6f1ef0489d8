#include "canvolt/logwrite/candump_writer.hpp"

#include <algorithm>

namespace canvolt {

char* CandumpWriter::put_line(char* out, const Frame& frame) {
    const auto time = std::max(frame.time, Time{});
    *out++ = '(';
    // candump pads the seconds to ten digits.
    for (auto limit = Time{1'000'000'000s}; time < limit && limit > Time{1s};
         limit = Time{(limit - Time{}) / 10})
        *out++ = '0';
    out = put(time_.put(out, time), ") ");
    out = put(out, frame.bus.empty() ? "can0" : frame.bus.substr(0, longest_bus_name));
    out = put_frame(put(out, " "), frame);
    if (directions_ && frame.direction != Direction::unknown)
        out = put(out, frame.direction == Direction::sent ? " T" : " R");
    return put(out, "\n");
}

} // namespace canvolt
