#include "canvolt/can/socketcan/netlink.hpp"

#include "canvolt/support/io/descriptor.hpp"

#include <cerrno>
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

std::string make_message(std::uint16_t type, int flags, std::string_view payload) {
    const nlmsghdr header{static_cast<std::uint32_t>(sizeof(nlmsghdr) + payload.size()), type,
                          static_cast<std::uint16_t>(NLM_F_REQUEST | flags), 0, 0};
    return std::string{bytes_of(header)}.append(payload);
}

Descriptor routing_socket() {
    return Descriptor{::socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE)};
}

} // namespace

bool change(std::uint16_t type, std::string_view request) {
    const auto message = make_message(type, NLM_F_ACK, request);
    const auto socket = routing_socket();
    struct {
        nlmsghdr header;
        nlmsgerr outcome;
    } answer{};
    if (!socket || ::send(socket.get(), message.data(), message.size(), 0) < 0 ||
        ::recv(socket.get(), &answer, sizeof answer, 0) < 0)
        return false;
    errno = -answer.outcome.error;
    return answer.outcome.error == 0;
}

std::string make_attribute(std::uint16_t type, std::string_view payload) {
    const nlattr header{static_cast<std::uint16_t>(sizeof(nlattr) + payload.size()), type};
    return std::string{bytes_of(header)}.append(payload).append((4 - payload.size() % 4) % 4, '\0');
}

std::vector<std::string> ask(std::uint16_t type, bool all, std::string_view question) {
    const auto request = make_message(type, all ? NLM_F_DUMP : 0, question);
    const auto socket = routing_socket();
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
