#include "canvolt/can/socketcan/link_control.hpp"

#include "canvolt/can/socketcan/netlink.hpp"

#include <array>
#include <cerrno>
#include <libsocketcan.h>
#include <linux/capability.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <sys/syscall.h>
#include <unistd.h>

// libsocketcan prints to standard error when the kernel refuses a request, and a library must not print. So a
// request that a controller can refuse goes through netlink.hpp.

namespace canvolt {
namespace {

bool change_link(const std::string& interface, unsigned flags_to_set, std::string_view attributes = {}) {
    ifinfomsg link{};
    link.ifi_index = static_cast<int>(::if_nametoindex(interface.c_str()));
    link.ifi_flags = link.ifi_change = flags_to_set;
    return link.ifi_index != 0 &&
           netlink::change(RTM_NEWLINK, std::string{netlink::bytes_of(link)}.append(attributes));
}

template <typename Value>
bool set_controller(const std::string& interface, std::uint16_t setting, const Value& value) {
    using netlink::make_attribute;
    const auto data = make_attribute(IFLA_INFO_DATA, make_attribute(setting, netlink::bytes_of(value)));
    return change_link(interface, 0,
                       make_attribute(IFLA_LINKINFO, make_attribute(IFLA_INFO_KIND, "can") + data));
}

void stop_link(const std::string& interface) {
    // The empty change fails first if the interface is gone or belongs to another user namespace.
    if (!change_link(interface, 0) || can_do_stop(interface.c_str()) != 0)
        fail_with_errno(interface + ": cannot stop the link");
}

void start_link(const std::string& interface) {
    if (!change_link(interface, IFF_UP))
        fail_with_errno(interface + ": cannot start the link");
}

bool set_exact_timing(const std::string& interface, const BitTiming& timing) {
    can_bittiming segments{};
    segments.tq = timing.quantum_ns;
    segments.prop_seg = timing.propagation;
    segments.phase_seg1 = timing.phase_1;
    segments.phase_seg2 = timing.phase_2;
    segments.sjw = timing.jump_width;
    return timing.quantum_ns != 0 && set_controller(interface, IFLA_CAN_BITTIMING, segments);
}

void set_link_rate(const std::string& interface, Bitrate rate, const LinkStatus& found) {
    if (found.runs_at(rate) && set_exact_timing(interface, found.timing))
        return;
    can_bittiming wanted{};
    wanted.bitrate = rate.bits_per_second;
    wanted.sample_point = found.timing.sample_point;
    if (!set_controller(interface, IFLA_CAN_BITTIMING, wanted))
        throw UnsupportedRate{
            text("{} cannot run at {}; its controller refuses that bit rate", interface, to_string(rate))};
}

void set_listen_only(const std::string& interface, bool listen_only) {
    const can_ctrlmode mode{CAN_CTRLMODE_LISTENONLY, listen_only ? unsigned{CAN_CTRLMODE_LISTENONLY} : 0U};
    if (set_controller(interface, IFLA_CAN_CTRLMODE, mode))
        return;
    if (listen_only && errno == EOPNOTSUPP)
        throw NoListenOnlyMode{interface};
    fail_with_errno(interface + ": cannot switch listen-only mode");
}

void apply_link(const std::string& interface, const Link& wanted, const LinkStatus& found) {
    const auto current = status_of(interface).link.value_or(Link{});
    stop_link(interface);
    if (wanted.listen_only != current.listen_only)
        set_listen_only(interface, wanted.listen_only);
    if (wanted.rate != current.rate && wanted.rate != Bitrate{})
        set_link_rate(interface, wanted.rate, found);
    if (wanted.up)
        start_link(interface);
}

} // namespace

bool may_change_links() {
    __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
    std::array<__user_cap_data_struct, _LINUX_CAPABILITY_U32S_3> capabilities{};
    return ::syscall(SYS_capget, &header, capabilities.data()) != 0 ||
           (capabilities[0].effective >> CAP_NET_ADMIN & 1) != 0;
}

void require_link_permission(const std::string& interface) {
    if (!may_change_links())
        fail(Status::io, "no permission to change the link of {}; run under sudo, or with CAP_NET_ADMIN",
             interface);
}

void configure_link(const std::string& interface, const Link& wanted, const LinkStatus& found) {
    require_link_permission(interface);
    const auto before = status_of(interface);
    try {
        apply_link(interface, wanted, found);
    } catch (const Error&) {
        if (before.link)
            apply_link(interface, *before.link, before);
        throw;
    }
}

void restart_link(const std::string& interface) {
    require_link_permission(interface);
    stop_link(interface);
    start_link(interface);
}

} // namespace canvolt
