#include "canvolt/support/io/output.hpp"

#include "canvolt/support/digits.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/io/descriptor.hpp"

#include <cerrno>
#include <unistd.h>

#include <utility>

namespace canvolt {

Output::Output(int descriptor, std::string name)
    : descriptor_{descriptor}, name_{std::move(name)}, buffer_{new char[capacity_]} {}

void Output::write(std::string_view text) {
    if (!text.empty())
        commit(put(reserve(text.size()), text));
}

void Output::flush() {
    const std::string_view pending{buffer_.get(), std::exchange(used_, 0)};
    if (closed_ || write_all(descriptor_, pending))
        return;
    if (errno != EPIPE)
        fail_with_errno("cannot write " + name_);
    closed_ = true;
}

bool Output::is_terminal() const {
    return ::isatty(descriptor_) == 1;
}

void Output::make_room(std::size_t size) {
    flush();
    if (size > capacity_) {
        buffer_.reset(new char[size]);
        capacity_ = size;
    }
}

} // namespace canvolt
