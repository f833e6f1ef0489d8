#include "canvolt/can/socketcan/link_status.hpp"

#include "canvolt/can/socketcan/netlink.hpp"

#include <array>
#include <cstdlib>
#include <libsocketcan.h>
#include <linux/rtnetlink.h>
#include <net/if.h>

namespace canvolt {
namespace {

using netlink::attribute;
using netlink::value_of;

constexpr std::uint16_t parent_device_attribute = 56; // IFLA_PARENT_DEV_NAME, which older headers lack
constexpr unsigned carrier_flag = 1U << 16;           // IFF_LOWER_UP, whose header clashes with net/if.h

constexpr std::array standard_rates{10_kbps,  20_kbps,  50_kbps,  100_kbps, 125_kbps,
                                    250_kbps, 500_kbps, 800_kbps, 1000_kbps};

RateDivider divider_of(std::string_view controller) {
    const auto limits = value_of<can_bittiming_const>(attribute(controller, IFLA_CAN_BITTIMING_CONST));
    return {value_of<can_clock>(attribute(controller, IFLA_CAN_CLOCK)).freq,
            1 + limits.tseg1_min + limits.tseg2_min,
            1 + limits.tseg1_max + limits.tseg2_max,
            limits.brp_min,
            limits.brp_max,
            std::max(limits.brp_inc, 1U)};
}

void read_controller(std::string_view controller, bool is_up, bool has_parent_device, LinkStatus& status) {
    const auto state = attribute(controller, IFLA_CAN_STATE);
    if (state.empty())
        return;
    const auto timing = value_of<can_bittiming>(attribute(controller, IFLA_CAN_BITTIMING));
    const auto mode = value_of<can_ctrlmode>(attribute(controller, IFLA_CAN_CTRLMODE));
    status.link = Link{{timing.bitrate}, (mode.flags & CAN_CTRLMODE_LISTENONLY) != 0, is_up};
    status.timing = {timing.sample_point, timing.tq,         timing.prop_seg,
                     timing.phase_seg1,   timing.phase_seg2, timing.sjw};
    status.real_rate = {timing.bitrate};
    status.divider = divider_of(controller);
    for (const auto rate : standard_rates) {
        if (status.runs_at(rate))
            status.link->rate = rate;
    }
    status.is_serial = !has_parent_device && attribute(controller, IFLA_CAN_BITTIMING_CONST).empty();
    // A controller that is down and has no rate has just not been set up. A serial adapter may be running
    // anyway.
    status.hides_its_rate = timing.bitrate == 0 && (is_up || status.is_serial);
    status.bus_off = value_of<std::uint32_t>(state) == CAN_STATE_BUS_OFF;
    status.restart_delay = 1ms * value_of<std::uint32_t>(attribute(controller, IFLA_CAN_RESTART_MS));
}

} // namespace

bool RateDivider::is_nearest(Bitrate actual, Bitrate wanted) const {
    const std::int64_t target = wanted.bits_per_second;
    const auto error = std::abs(actual.bits_per_second - target);
    if (error == 0)
        return true;
    // The kernel refuses a rate that it would miss by more than 5 %.
    if (most_prescaler == 0 || 20 * error > target)
        return false;
    for (std::int64_t quanta = least_quanta; quanta <= most_quanta; ++quanta) {
        const auto below = clock_hz / (quanta * target) / prescaler_step * prescaler_step;
        for (const auto prescaler : {below, below + prescaler_step}) {
            if (prescaler >= std::max(least_prescaler, 1U) && prescaler <= most_prescaler &&
                std::abs(clock_hz / (quanta * prescaler) - target) < error)
                return false;
        }
    }
    return true;
}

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
    status.is_serial = status.kind.empty();
    status.frames_sent = counts.tx_packets;
    status.frames_dropped_unsent = counts.tx_dropped;
    if (status.kind == "can")
        read_controller(attribute(details, IFLA_INFO_DATA), (flags & IFF_UP) != 0,
                        !attribute(attributes, parent_device_attribute).empty(), status);
    return status;
}

} // namespace canvolt
