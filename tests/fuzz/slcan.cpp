#include "target.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/can/slcan/slcan_text.hpp"

#include <vector>

namespace canvolt::fuzz {
namespace {

std::vector<std::string> slcan_lines_in(std::string_view input, std::size_t read_size) {
    slcan::LineReader reader;
    std::vector<std::string> lines;
    for (std::size_t start = 0; start < input.size(); start += read_size) {
        for (auto bytes = input.substr(start, read_size); const auto line = reader.next(bytes);) {
            const bool is_frame = line->kind == slcan::Line::Kind::frame;
            lines.push_back(std::to_string(static_cast<int>(line->kind)) +
                            (is_frame ? to_string(line->frame) : ""));
            if (!is_frame || line->frame.type == FrameType::fd)
                continue;
            const auto written = slcan::to_line(line->frame);
            std::string_view unread = written;
            const auto again = slcan::LineReader{}.next(unread);
            require(line->frame.id.valid() && again && again->frame.same_content(line->frame) &&
                    unread.empty());
        }
    }
    return lines;
}

/// Where the reads end makes no difference, and each frame survives being written and read again.
void read_slcan(const std::string& input) {
    const auto at_once = slcan_lines_in(input, input.size());
    require(slcan_lines_in(input, 1) == at_once && slcan_lines_in(input, 7) == at_once);
}

const Target slcan_target{"slcan", read_slcan};

} // namespace
} // namespace canvolt::fuzz
