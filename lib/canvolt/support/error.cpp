#include "canvolt/support/error.hpp"

#include <cerrno>
#include <cstring>

namespace canvolt {

void fail_with_errno(std::string_view what) {
    fail(Status::io, "{}: {}", what, std::strerror(errno));
}

} // namespace canvolt
