#include "canvolt/can/socketcan/link_status.hpp"

#include "canvolt/can/socketcan/netlink.hpp"

#include <libsocketcan.h>
#include <linux/rtnetlink.h>
#include <net/if.h>

namespace canvolt {
namespace {

using netlink::attribute;
using netlink::value_of;

constexpr std::uint16_t parent_device_attribute = 56; // IFLA_PARENT_DEV_NAME, which older headers lack
constexpr unsigned carrier_flag = 1U << 16;           // IFF_LOWER_UP, whose header clashes with net/if.h

void read_controller(std::string_view controller, bool is_up, bool has_parent_device, LinkStatus& status) {
    const auto state = attribute(controller, IFLA_CAN_STATE);
    if (state.empty())
        return;
    const auto timing = value_of<can_bittiming>(attribute(controller, IFLA_CAN_BITTIMING));
    const auto mode = value_of<can_ctrlmode>(attribute(controller, IFLA_CAN_CTRLMODE));
    status.link = Link{{timing.bitrate}, (mode.flags & CAN_CTRLMODE_LISTENONLY) != 0, is_up};
    status.timing = {timing.sample_point, timing.tq,         timing.prop_seg,
                     timing.phase_seg1,   timing.phase_seg2, timing.sjw};
    // Down and without a rate, a controller is merely new. One behind a serial line may be running already.
    const bool is_serial = !has_parent_device && attribute(controller, IFLA_CAN_BITTIMING_CONST).empty();
    status.hides_its_rate = timing.bitrate == 0 && (is_up || is_serial);
    status.bus_off = value_of<std::uint32_t>(state) == CAN_STATE_BUS_OFF;
    status.restart_delay = 1ms * value_of<std::uint32_t>(attribute(controller, IFLA_CAN_RESTART_MS));
}

} // namespace

LinkStatus status_of(const std::string& interface) {
    ifinfomsg question{};
    question.ifi_index = static_cast<int>(::if_nametoindex(interface.c_str()));
    const auto answers = netlink::ask(RTM_GETLINK, false, netlink::bytes_of(question));
    if (answers.empty())
        return {};
    const auto attributes = netlink::attributes_after<ifinfomsg>(answers.front());
    const auto details = attribute(attributes, IFLA_LINKINFO);
    const auto counts = value_of<rtnl_link_stats64>(attribute(attributes, IFLA_STATS64));
    const auto flags = value_of<ifinfomsg>(answers.front()).ifi_flags;

    LinkStatus status;
    status.lacks_carrier = (flags & (IFF_UP | carrier_flag)) == IFF_UP;
    status.carrier_losses = value_of<std::uint32_t>(attribute(attributes, IFLA_CARRIER_DOWN_COUNT));
    status.kind = cut(attribute(details, IFLA_INFO_KIND), '\0').before;
    status.frames_sent = counts.tx_packets;
    status.frames_dropped_unsent = counts.tx_dropped;
    if (status.kind == "can")
        read_controller(attribute(details, IFLA_INFO_DATA), (flags & IFF_UP) != 0,
                        !attribute(attributes, parent_device_attribute).empty(), status);
    return status;
}

} // namespace canvolt
