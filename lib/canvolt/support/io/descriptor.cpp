#include "canvolt/support/io/descriptor.hpp"

#include "canvolt/support/error.hpp"

#include <cerrno>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

namespace canvolt {

Descriptor::~Descriptor() {
    if (number_ >= 0)
        ::close(number_);
}

Descriptor open_file(const std::string& path, int flags) {
    Descriptor file{::open(path.c_str(), flags | O_CLOEXEC, 0666)};
    if (!file)
        fail_with_errno(text("cannot {} {}", (flags & O_ACCMODE) == O_RDONLY ? "read" : "write", path));
    return file;
}

bool write_all(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const auto written = ::write(descriptor, bytes.data(), bytes.size());
        if (written >= 0) {
            bytes.remove_prefix(static_cast<std::size_t>(written));
        } else if (errno == EAGAIN) { // a parent left the pipe non-blocking
            pollfd writable{descriptor, POLLOUT, 0};
            ::poll(&writable, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

} // namespace canvolt
