#include "canvolt/can/socketcan/netlink.hpp"

#include "canvolt/support/io/descriptor.hpp"

#include <linux/netlink.h>
#include <sys/socket.h>

namespace canvolt::netlink {
namespace {

/// The most that the kernel puts into one datagram.
constexpr std::size_t largest_datagram = 32 << 10;

/// Messages and attributes alike start on multiples of four bytes.
void skip_padded(std::string_view& bytes, std::size_t size) {
    bytes.remove_prefix(std::min((size + 3) / 4 * 4, bytes.size()));
}

/// Returns whether more datagrams follow.
bool take_messages(std::string_view datagram, std::vector<std::string>& payloads) {
    while (!datagram.empty()) {
        const auto header = value_of<nlmsghdr>(datagram);
        if (header.nlmsg_len < sizeof header || header.nlmsg_type < NLMSG_MIN_TYPE) // done, or refused
            return false;
        payloads.emplace_back(attributes_after<nlmsghdr>(datagram.substr(0, header.nlmsg_len)));
        if ((header.nlmsg_flags & NLM_F_MULTI) == 0)
            return false;
        skip_padded(datagram, header.nlmsg_len);
    }
    return true;
}

} // namespace

std::vector<std::string> ask(std::uint16_t type, bool all, std::string_view question) {
    const nlmsghdr header{static_cast<std::uint32_t>(sizeof(nlmsghdr) + question.size()), type,
                          static_cast<std::uint16_t>(NLM_F_REQUEST | (all ? NLM_F_DUMP : 0)), 0, 0};
    const auto request = std::string{bytes_of(header)}.append(question);
    const Descriptor socket{::socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE)};
    std::vector<std::string> payloads;
    std::string datagram(largest_datagram, '\0');
    for (bool more = ::send(socket.get(), request.data(), request.size(), 0) >= 0; more;) {
        const auto size = ::recv(socket.get(), datagram.data(), datagram.size(), 0);
        more = size > 0 && take_messages({datagram.data(), static_cast<std::size_t>(size)}, payloads);
    }
    return payloads;
}

std::string_view attribute(std::string_view attributes, std::uint16_t type) {
    while (!attributes.empty()) {
        const auto header = value_of<nlattr>(attributes);
        if (header.nla_len < sizeof header)
            break;
        if ((header.nla_type & NLA_TYPE_MASK) == type)
            return attributes_after<nlattr>(attributes.substr(0, header.nla_len));
        skip_padded(attributes, header.nla_len);
    }
    return {};
}

} // namespace canvolt::netlink
