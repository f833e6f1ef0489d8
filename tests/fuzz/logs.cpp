#include "target.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/logread/open_log.hpp"
#include "canvolt/logwrite/candump_writer.hpp"

namespace canvolt::fuzz {
namespace {

void read_log(const std::string& input) {
    forget_bus_names();
    DamageReport damage{ignore_note};
    const auto source = open_log(memory_stream(input), "log", damage);
    std::array<char, CandumpWriter::line_room> line{};
    CandumpWriter writer;
    for (Frame frame; source->next(frame);) {
        writer.put_line(line.data(), frame);
        const auto again = to_frame(to_string(frame));
        require(again && again->same_content(frame));
    }
}

/// Every folder of seeds without a target of its own holds logs.
const Target logs{"", read_log};

} // namespace
} // namespace canvolt::fuzz
