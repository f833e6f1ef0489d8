// The one place that compiles fmt. Its shared library would pull in the shared libstdc++, and loading that
// takes longer than all the rest of a short run.
#define FMT_HEADER_ONLY
#include "canvolt/support/text.hpp"

#include <fmt/format.h>

namespace canvolt {

std::string format_arguments(fmt::string_view pattern, fmt::format_args arguments) {
    return fmt::vformat(pattern, arguments);
}

} // namespace canvolt
