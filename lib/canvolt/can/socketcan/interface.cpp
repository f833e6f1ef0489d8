#include "canvolt/can/socketcan/interface.hpp"

#include "canvolt/can/socketcan/link_status.hpp"
#include "canvolt/support/io/descriptor.hpp"

#include <cerrno>
#include <linux/can.h>
#include <net/if.h>
#include <net/if_arp.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

namespace canvolt {
namespace {

std::optional<ifreq> ask_kernel(const std::string& name, unsigned long question) {
    ifreq request{};
    if (name.size() >= sizeof request.ifr_name)
        return std::nullopt;
    name.copy(request.ifr_name, name.size());
    // Any socket will do, and a kernel without CAN has this kind too.
    const Descriptor socket{::socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0)};
    return ::ioctl(socket.get(), question, &request) == 0 ? std::optional{request} : std::nullopt;
}

} // namespace

std::vector<std::string> can_interfaces() {
    std::vector<std::string> names;
    auto* const list = ::if_nameindex();
    for (const auto* entry = list; entry != nullptr && entry->if_name != nullptr; ++entry) {
        if (is_can_interface(entry->if_name))
            names.emplace_back(entry->if_name);
    }
    if (list != nullptr)
        ::if_freenameindex(list);
    return names;
}

bool is_can_interface(const std::string& name) {
    if (contains(name, "/") || name == "-")
        return false;
    const auto answer = ask_kernel(name, SIOCGIFHWADDR);
    return answer && answer->ifr_hwaddr.sa_family == ARPHRD_CAN;
}

bool is_up(const std::string& name) {
    const auto answer = ask_kernel(name, SIOCGIFFLAGS);
    return answer && (answer->ifr_flags & IFF_UP) != 0;
}

BusOff::BusOff(std::string_view name)
    : Error{Status::io, text("{} is bus-off after too many errors; check the wiring, the termination and the "
                             "bit rate, then restart it with --bitrate RATE",
                             name)} {}

void fail_as_no_interface(const std::string& name, std::string_view or_what) {
    const Descriptor socket{::socket(PF_CAN, SOCK_RAW | SOCK_CLOEXEC, CAN_RAW)};
    if (!socket && (errno == EAFNOSUPPORT || errno == EPROTONOSUPPORT))
        fail(Status::io,
             "{} is not a CAN interface{}, and this kernel has no CAN; load it with 'sudo modprobe can_raw', "
             "name a serial adapter as slcan:/dev/ttyACM0, or try sim",
             name, or_what);
    const auto names = can_interfaces();
    fail(Status::io, "{} is not a CAN interface{}; {}", name, or_what,
         names.empty()
             ? "there is none, so plug in the adapter, name a serial one as slcan:/dev/ttyACM0, or try sim"
             : "there are " + join(names));
}

void fail_as_down(const std::string& name) {
    if (const auto status = status_of(name); status.link && !status.hides_its_rate)
        fail(Status::io, "{} is down; bring it up with --bitrate 250k", name);
    fail(Status::io, "{0} is down; bring it up with 'sudo ip link set {0} up'", name);
}

void fail_as_listen_only(std::string_view name) {
    fail(Status::io,
         "{} is in listen-only mode and cannot send; --bitrate RATE turns that mode off for one run", name);
}

} // namespace canvolt
