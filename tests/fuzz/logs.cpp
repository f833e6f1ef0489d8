#include "target.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/logread/open_log.hpp"
#include "canvolt/logwrite/candump_writer.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt::fuzz {
namespace {

void read_log_with(const std::string& input, const LogOptions& options) {
    forget_bus_names();
    DamageReport damage{ignore_note};
    const auto source = open_log(memory_stream(input), "log", damage, options);
    std::array<char, CandumpWriter::line_room> line{};
    CandumpWriter writer;
    for (Frame frame; source->next(frame);) {
        writer.put_line(line.data(), frame);
        const auto again = to_frame(to_string(frame));
        require(again && again->same_content(frame));
    }
}

void read_log(const std::string& input) {
    read_log_with(input, {});
}

/// The first line is the pattern, and the others are the log.
void read_by_pattern(const std::string& input) {
    const auto [pattern, log] = cut(input, '\n');
    LogOptions options;
    take_log_options(text("log,line={}", pattern), options);
    read_log_with(std::string{log.value_or("")}, options);
}

const Target patterns{"patterns", read_by_pattern};
/// Every folder of seeds without a target of its own holds logs.
const Target logs{"", read_log};

} // namespace
} // namespace canvolt::fuzz
