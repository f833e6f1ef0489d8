#include "canvolt/can/interface.hpp"

#include "canvolt/support/descriptor.hpp"

#include <algorithm>
#include <cerrno>
#include <fcntl.h>
#include <libsocketcan.h>
#include <linux/can.h>
#include <linux/capability.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <net/if_arp.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>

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

/// libsocketcan prints its own complaints, also about a virtual interface that merely lacks a bit rate.
template <typename Call>
bool quietly(Call call) {
    const Descriptor saved{::dup(STDERR_FILENO)};
    ::dup2(open_file("/dev/null", O_WRONLY).get(), STDERR_FILENO);
    errno = 0;
    const bool succeeded = call() == 0;
    const int cause = errno;
    ::dup2(saved.get(), STDERR_FILENO);
    errno = cause;
    return succeeded;
}

std::optional<int> state_of(const std::string& name) {
    int state = 0;
    return quietly([&] { return can_get_state(name.c_str(), &state); }) ? std::optional{state} : std::nullopt;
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

bool is_virtual(const std::string& name) {
    // Lacking a bit rate is not enough: so did a serial adapter before Linux 6.0. Only the link's kind tells.
    struct {
        nlmsghdr header;
        ifinfomsg link;
    } question{};
    question.header = {sizeof question, RTM_GETLINK, NLM_F_REQUEST, 0, 0};
    question.link.ifi_index = static_cast<int>(::if_nametoindex(name.c_str()));
    const Descriptor socket{::socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE)};
    std::string answer(1 << 14, '\0');
    if (::send(socket.get(), &question, sizeof question, 0) < 0 ||
        ::recv(socket.get(), answer.data(), answer.size(), 0) < 0)
        return false;
    return std::ranges::any_of(std::array<std::string_view, 2>{"vcan", "vxcan"}, [&answer](
                                                                                     std::string_view kind) {
        const rtattr attribute{static_cast<unsigned short>(RTA_LENGTH(kind.size() + 1)), IFLA_INFO_KIND};
        return contains(
            answer,
            text("{}{}", std::string_view{reinterpret_cast<const char*>(&attribute), sizeof attribute}, kind));
    });
}

bool is_up(const std::string& name) {
    const auto answer = ask_kernel(name, SIOCGIFFLAGS);
    return answer && (answer->ifr_flags & IFF_UP) != 0;
}

void fail_as_no_interface(const std::string& name, std::string_view or_what) {
    const Descriptor socket{::socket(PF_CAN, SOCK_RAW | SOCK_CLOEXEC, CAN_RAW)};
    if (!socket && (errno == EAFNOSUPPORT || errno == EPROTONOSUPPORT))
        fail(Status::io,
             "{} is no CAN interface{}, and this kernel has no CAN; load it with 'sudo modprobe can_raw', or "
             "try sim",
             name, or_what);
    const auto names = can_interfaces();
    fail(Status::io, "{} is no CAN interface{}; {}", name, or_what,
         names.empty() ? "there is none, so plug in the adapter, or try sim" : "there are " + join(names));
}

void fail_as_down(const std::string& name) {
    if (link_of(name))
        fail(Status::io, "{} is down; bring it up with --bitrate 250k", name);
    fail(Status::io, "{0} is down; bring it up with 'sudo ip link set {0} up'", name);
}

void fail_as_bus_off(std::string_view name) {
    fail(Status::io,
         "{} is bus-off after too many errors; check the wiring, the termination and the bit rate, "
         "then restart it with --bitrate RATE",
         name);
}

std::optional<Link> link_of(const std::string& name) {
    if (!state_of(name))
        return std::nullopt;
    can_bittiming timing{};
    can_ctrlmode mode{};
    quietly([&] { return can_get_bittiming(name.c_str(), &timing); });
    quietly([&] { return can_get_ctrlmode(name.c_str(), &mode); });
    return Link{{timing.bitrate}, (mode.flags & CAN_CTRLMODE_LISTENONLY) != 0, is_up(name)};
}

bool is_bus_off(const std::string& name) {
    return state_of(name) == CAN_STATE_BUS_OFF;
}

void require_link_permission(const std::string& name) {
    __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
    std::array<__user_cap_data_struct, _LINUX_CAPABILITY_U32S_3> capabilities{};
    if (::syscall(SYS_capget, &header, capabilities.data()) == 0 &&
        (capabilities[0].effective >> CAP_NET_ADMIN & 1) == 0)
        fail(Status::io, "no permission to change the link of {}; run under sudo, or with CAP_NET_ADMIN", name);
}

void configure_link(const std::string& name, const Link& link) {
    require_link_permission(name);
    const auto* interface = name.c_str();
    const auto step = [&name](const std::string& what, auto call) {
        if (!quietly(call))
            fail_with_errno(text("{}: cannot {}", name, what));
    };
    step("stop the link", [&] { return can_do_stop(interface); });
    if (link.rate != Bitrate{})
        step("set the bit rate to " + to_string(link.rate),
             [&] { return can_set_bitrate(interface, link.rate.bits_per_second); });
    can_ctrlmode mode{CAN_CTRLMODE_LISTENONLY, link.listen_only ? unsigned{CAN_CTRLMODE_LISTENONLY} : 0U};
    if (link_of(name).value_or(link).listen_only != link.listen_only)
        step("switch listen-only mode", [&] { return can_set_ctrlmode(interface, &mode); });
    if (link.up)
        step("start the link", [&] { return can_do_start(interface); });
}

void bring_up(const std::string& name) {
    require_link_permission(name);
    if (!quietly([&] { return can_do_start(name.c_str()); }))
        fail_with_errno(name + ": cannot start the link");
}

} // namespace canvolt
