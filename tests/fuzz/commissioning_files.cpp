#include "target.hpp"

#include "canvolt/commission/plan.hpp"
#include "canvolt/family/maxwell/wake/interval_journal.hpp"
#include "canvolt/firmware/image_file.hpp"

namespace canvolt::fuzz {
namespace {

void read_image(const std::string& input) {
    const Memory memory{128 << 10, "beyond"};
    const auto image = parse_image(input, "image", memory).image;
    require(parse_image(to_intel_hex(image), "again", memory).image == image);
}

void read_plan(const std::string& input) {
    parse_plan(input, "plan", Families{});
}

void read_intervals(const std::string& input) {
    for (const auto& entry : maxwell::parse_interval_journal(input))
        require(entry.original.count <= 255 && entry.original.mask <= 7 && entry.module <= 15);
}

const Target intervals{"intervals", read_intervals};
const Target image{"image", read_image};
const Target plan{"plan", read_plan};

} // namespace
} // namespace canvolt::fuzz
