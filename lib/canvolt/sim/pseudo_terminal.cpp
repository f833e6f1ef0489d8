#include "canvolt/sim/pseudo_terminal.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/io/signals.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <fcntl.h>
#include <filesystem>
#include <termios.h>
#include <unistd.h>

namespace canvolt {
namespace {

/// As much as the kernel keeps for a real port.
constexpr std::size_t most_unwritten = 64 << 10;

std::string target_of_link(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::read_symlink(path, ignored).string();
}

} // namespace

PseudoTerminal::PseudoTerminal(std::string link)
    : link_{std::move(link)}, device_end_{::posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)} {
    std::array<char, 64> name{};
    if (!device_end_ || ::grantpt(device_end_.get()) != 0 || ::unlockpt(device_end_.get()) != 0 ||
        ::ptsname_r(device_end_.get(), name.data(), name.size()) != 0)
        fail_with_errno("cannot make a pseudo-terminal");
    port_name_ = name.data();
    port_end_ = open_file(port_name_, O_RDWR | O_NOCTTY);
    // A new terminal echoes, which would send the devices' frames back to them.
    termios mode{};
    ::tcgetattr(port_end_.get(), &mode);
    ::cfmakeraw(&mode);
    ::tcsetattr(port_end_.get(), TCSANOW, &mode);
    if (!link_.empty())
        make_link();
}

PseudoTerminal::~PseudoTerminal() {
    if (target_of_link(link_) == port_name_)
        ::unlink(link_.c_str());
}

void PseudoTerminal::make_link() const {
    // A simulator that was killed has left its link, to a terminal that is gone or is now this one.
    if (const auto old = target_of_link(link_);
        old == port_name_ || (old.starts_with("/dev/pts/") && ::access(old.c_str(), F_OK) != 0))
        ::unlink(link_.c_str());
    if (::symlink(port_name_.c_str(), link_.c_str()) == 0)
        return;
    if (errno == EEXIST)
        fail(Status::io, "{} exists already; remove it, or give the pseudo-terminal another name", link_);
    fail_with_errno("cannot create " + link_);
}

std::string_view PseudoTerminal::read(Time deadline) {
    pollfd ready{device_end_.get(), static_cast<short>(unwritten_.empty() ? POLLIN : POLLIN | POLLOUT), 0};
    if (!wait_until_ready({&ready, 1}, deadline))
        return {};
    pass_on();
    const auto size = ::read(device_end_.get(), buffer_.data(), buffer_.size());
    return {buffer_.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
}

bool PseudoTerminal::write(std::string_view bytes) {
    if (unwritten_.size() + bytes.size() > most_unwritten)
        return false;
    unwritten_ += bytes;
    pass_on();
    return true;
}

void PseudoTerminal::pass_on() {
    if (unwritten_.empty())
        return;
    const auto size = ::write(device_end_.get(), unwritten_.data(), unwritten_.size());
    unwritten_.erase(0, static_cast<std::size_t>(std::max<ssize_t>(size, 0)));
}

} // namespace canvolt
