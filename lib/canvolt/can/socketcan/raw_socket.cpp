#include "canvolt/can/socketcan/raw_socket.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/can/kernel_frame.hpp"
#include "canvolt/can/socketcan/interface.hpp"

#include <cerrno>
#include <cstring>
#include <linux/can/error.h>
#include <linux/can/raw.h>
#include <linux/sock_diag.h>
#include <net/if.h>
#include <sys/socket.h>
#include <unistd.h>

namespace canvolt {
namespace {

/// The default holds 35 ms of a full 1 Mbit/s bus; this holds some 5 s. Without CAP_NET_ADMIN the kernel caps
/// it at net.core.rmem_max.
constexpr int receive_buffer_size = 16 << 20;

template <typename Value>
bool set_option(const Descriptor& socket, int level, int name, const Value& value) {
    return ::setsockopt(socket.get(), level, name, &value, sizeof value) == 0;
}

bool set_filters(const Descriptor& socket, const Filters& filters) {
    std::vector<can_filter> rules;
    for (const auto& [id, mask, inverted] : filters.rules)
        rules.push_back({id | (inverted ? CAN_INV_FILTER : 0), mask});
    const auto size = static_cast<socklen_t>(rules.size() * sizeof(can_filter));
    return (rules.empty() ||
            ::setsockopt(socket.get(), SOL_CAN_RAW, CAN_RAW_FILTER, rules.data(), size) == 0) &&
           (!filters.joined || set_option(socket, SOL_CAN_RAW, CAN_RAW_JOIN_FILTERS, 1)) &&
           set_option(socket, SOL_CAN_RAW, CAN_RAW_ERR_FILTER,
                      can_err_mask_t{filters.error_classes | CAN_ERR_CRTL});
}

std::optional<std::uint32_t> memory_figure(const Descriptor& socket, std::size_t which) {
    std::array<std::uint32_t, SK_MEMINFO_VARS> figures{};
    socklen_t size = sizeof figures;
    if (::getsockopt(socket.get(), SOL_SOCKET, SO_MEMINFO, figures.data(), &size) != 0)
        return std::nullopt;
    return figures.at(which);
}

template <typename Value>
Value content_of(const cmsghdr* part) {
    Value value{};
    std::memcpy(&value, CMSG_DATA(part), sizeof value);
    return value;
}

} // namespace

RawSocket::RawSocket(std::string interface, const Filters& filters, bool echo)
    : interface_{std::move(interface)}, socket_{::socket(PF_CAN, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK,
                                                         CAN_RAW)} {
    if (!socket_ && (errno == EACCES || errno == EPERM))
        fail(Status::io, "no permission to open a CAN socket for {}; allow AF_CAN in the sandbox or service",
             interface_);
    if (!socket_ || (interface_ != any_interface && !is_can_interface(interface_)))
        fail_as_no_interface(interface_);

    if (!set_option(socket_, SOL_SOCKET, SO_RCVBUFFORCE, receive_buffer_size))
        set_option(socket_, SOL_SOCKET, SO_RCVBUF, receive_buffer_size);
    set_option(socket_, SOL_CAN_RAW, CAN_RAW_FD_FRAMES, 1);
    sockaddr_can address{};
    address.can_family = AF_CAN;
    address.can_ifindex =
        interface_ == any_interface ? 0 : static_cast<int>(::if_nametoindex(interface_.c_str()));
    if (!set_filters(socket_, filters) || !set_option(socket_, SOL_SOCKET, SO_TIMESTAMP, 1) ||
        !set_option(socket_, SOL_SOCKET, SO_RXQ_OVFL, 1) ||
        !set_option(socket_, SOL_CAN_RAW, CAN_RAW_RECV_OWN_MSGS, echo ? 1 : 0) ||
        ::bind(socket_.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
        fail_with_errno("cannot open " + interface_);
    if (address.can_ifindex != 0)
        names_.emplace_back(address.can_ifindex, bus_name(interface_));
}

RawSocket::Outcome RawSocket::read(Frame& frame) {
    canfd_frame raw{};
    sockaddr_can from{};
    iovec place{&raw, sizeof raw};
    alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(timeval)) + CMSG_SPACE(sizeof(std::uint32_t))>
        control{};
    msghdr message{};
    message.msg_name = &from;
    message.msg_namelen = sizeof from;
    message.msg_iov = &place;
    message.msg_iovlen = 1;
    message.msg_control = control.data();
    message.msg_controllen = control.size();
    const auto size = ::recvmsg(socket_.get(), &message, 0);
    if (size < 0)
        return outcome_of_failure("read");

    from_kernel(raw, size == CANFD_MTU, frame);
    frame.bus = name_of(from.can_ifindex);
    frame.direction = (message.msg_flags & MSG_CONFIRM) != 0 ? Direction::sent : Direction::received;
    has_echoed_ = has_echoed_ || frame.direction == Direction::sent;
    for (auto* part = CMSG_FIRSTHDR(&message); part != nullptr; part = CMSG_NXTHDR(&message, part)) {
        if (part->cmsg_type == SO_RXQ_OVFL) {
            note_dropped(content_of<std::uint32_t>(part));
        } else if (part->cmsg_type == SO_TIMESTAMP) {
            const auto stamp = content_of<timeval>(part);
            frame.time = Time{1s * stamp.tv_sec + 1us * stamp.tv_usec};
        }
    }
    return Outcome::done;
}

RawSocket::Outcome RawSocket::write(const Frame& frame) {
    const auto raw = to_kernel(frame);
    if (::write(socket_.get(), &raw, frame.type == FrameType::fd ? CANFD_MTU : CAN_MTU) >= 0)
        return Outcome::done;
    if (errno == EINVAL && frame.type == FrameType::fd)
        fail(Status::io, "{} cannot send the CAN FD frame {}; set it up with 'fd on'", interface_,
             to_string(frame.id));
    return outcome_of_failure("write");
}

bool RawSocket::is_bound() const {
    sockaddr_can address{};
    socklen_t size = sizeof address;
    return ::getsockname(socket_.get(), reinterpret_cast<sockaddr*>(&address), &size) == 0 &&
           address.can_ifindex != 0;
}

std::uint64_t RawSocket::count_dropped() {
    if (const auto count = memory_figure(socket_, SK_MEMINFO_DROPS))
        note_dropped(*count);
    return dropped_;
}

std::uint64_t RawSocket::bytes_queued() const {
    return memory_figure(socket_, SK_MEMINFO_WMEM_ALLOC).value_or(0);
}

void RawSocket::note_dropped(std::uint32_t kernel_count) {
    // The kernel's count wraps, and a queued frame can carry an older one than `count_dropped` saw.
    const auto more = static_cast<std::int32_t>(kernel_count - static_cast<std::uint32_t>(dropped_));
    dropped_ += static_cast<std::uint64_t>(std::max(more, 0));
}

RawSocket::Outcome RawSocket::outcome_of_failure(std::string_view action) const {
    if (errno == EAGAIN || errno == EINTR || errno == ENOBUFS)
        return Outcome::later;
    if (errno == ENETDOWN)
        return Outcome::down;
    if (errno == ENODEV || errno == ENXIO)
        return Outcome::gone;
    fail_with_errno(text("cannot {} {}", action, interface_));
}

std::string_view RawSocket::name_of(int index) {
    for (const auto& [known, name] : names_) {
        if (known == index)
            return name;
    }
    std::array<char, IF_NAMESIZE> name{};
    const bool exists = ::if_indextoname(static_cast<unsigned>(index), name.data()) != nullptr;
    return names_.emplace_back(index, bus_name(exists ? name.data() : "unplugged")).second;
}

} // namespace canvolt
