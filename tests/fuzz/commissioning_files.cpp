#include "target.hpp"

#include "canvolt/commission/plan.hpp"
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

const Target image{"image", read_image};
const Target plan{"plan", read_plan};

} // namespace
} // namespace canvolt::fuzz
