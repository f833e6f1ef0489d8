#include "canvolt/can/lock.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/io/input.hpp"
#include "canvolt/support/io/signals.hpp"

#include <algorithm>
#include <cerrno>
#include <sys/socket.h>
#include <sys/un.h>

namespace canvolt {
namespace {

Descriptor local_socket() {
    return Descriptor{::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)};
}

std::string holder_of(const sockaddr* address) {
    const auto socket = local_socket();
    ucred holder{};
    socklen_t size = sizeof holder;
    if (::connect(socket.get(), address, sizeof(sockaddr_un)) != 0 ||
        ::getsockopt(socket.get(), SOL_SOCKET, SO_PEERCRED, &holder, &size) != 0)
        return "another canvolt";
    return describe_process(holder.pid);
}

} // namespace

std::string describe_process(int id) {
    try {
        auto words = read_all(*open_stream(text("/proc/{}/cmdline", id)), 1 << 16, "");
        std::ranges::replace(words, '\0', ' ');
        return text("process {} ({})", id, trim(words));
    } catch (const Error&) {
        return text("process {}", id);
    }
}

BusLock::BusLock(const std::string& bus, Duration patience, const Notify& notify) : socket_{local_socket()} {
    // An abstract socket name, like an interface's name, is one for each network namespace and needs no file.
    sockaddr_un name{AF_UNIX, {}};
    text("canvolt/{:016x}", fingerprint(bus)).copy(&name.sun_path[1], sizeof name.sun_path - 1);
    const auto* address = reinterpret_cast<const sockaddr*>(&name);

    const auto deadline = steady_time() + patience;
    std::string holder;
    while (::bind(socket_.get(), address, sizeof name) != 0) {
        if (errno != EADDRINUSE)
            fail_with_errno("cannot lock " + bus);
        if (holder.empty()) {
            holder = holder_of(address);
            notify(text("{} is held by {}; waiting up to {}", bus, holder, to_string(patience)));
        }
        if (steady_time() >= deadline || stop_requested())
            fail(Status::refused, "{} is still held by {}; nothing was changed", bus, holder);
        wait_until_ready({}, steady_time() + 20ms);
    }
    ::listen(socket_.get(), SOMAXCONN);
}

} // namespace canvolt
