#include "canvolt/can/socketcan/gateway.hpp"

#include "canvolt/can/socketcan/link_status.hpp"
#include "canvolt/can/socketcan/netlink.hpp"

#include <linux/can/gw.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <sys/socket.h>

namespace canvolt {
namespace {

struct GatewayRule {
    std::string from;
    std::string to;
};

std::string interface_named_by(std::string_view index) {
    std::array<char, IF_NAMESIZE> name{};
    ::if_indextoname(netlink::value_of<std::uint32_t>(index), name.data());
    return name.data();
}

std::vector<GatewayRule> gateway_rules() {
    std::vector<GatewayRule> rules;
    for (const auto& answer : netlink::ask(RTM_GETROUTE, true, netlink::bytes_of(rtcanmsg{AF_CAN, 0, 0}))) {
        // A kernel without the gateway answers with the routes of every other protocol.
        if (netlink::value_of<rtcanmsg>(answer).can_family != AF_CAN)
            continue;
        const auto attributes = netlink::attributes_after<rtcanmsg>(answer);
        rules.push_back({interface_named_by(netlink::attribute(attributes, CGW_SRC_IF)),
                         interface_named_by(netlink::attribute(attributes, CGW_DST_IF))});
    }
    return rules;
}

} // namespace

bool can_lead_to_hardware(const std::string& interface) {
    const auto rules = gateway_rules();
    std::vector<std::string> reached{interface};
    for (std::size_t next = 0; next < reached.size(); ++next) {
        if (status_of(reached[next]).kind != "vcan")
            return true;
        for (const auto& [from, to] : rules) {
            if (from == reached[next] && std::ranges::count(reached, to) == 0)
                reached.push_back(to);
        }
    }
    return false;
}

} // namespace canvolt
