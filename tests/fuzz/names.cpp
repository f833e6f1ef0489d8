#include "target.hpp"

#include "canvolt/check/criteria.hpp"
#include "canvolt/commission/settings_change.hpp"

namespace canvolt::fuzz {
namespace {

/// Lines of `-f`, DEVICE, a setting, a limit, a bit rate and a source with filters.
void read_names(const std::string& input) {
    auto lines = split(input, '\n');
    lines.resize(6);
    const Families families{{std::string{lines[0]}}};
    const auto selector = parse_selector(lines[1], families);
    require(parse_selector(to_string(selector), families).address == selector.address);
    split_filters(lines[5]);
    parse_limit(lines[3], true);
    parse_bitrate(lines[4]);
    parse_settings(*selector.family, std::array{std::string{lines[2]}});
}

const Target names{"names", read_names};

} // namespace
} // namespace canvolt::fuzz
