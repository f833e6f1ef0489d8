#include "canvolt/can/socketcan/link_control.hpp"

#include "canvolt/support/io/descriptor.hpp"

#include <cerrno>
#include <fcntl.h>
#include <libsocketcan.h>
#include <linux/capability.h>
#include <mutex>
#include <sys/syscall.h>
#include <unistd.h>

namespace canvolt {
namespace {

/// libsocketcan prints complaints of its own, so standard error is closed to it.
template <typename Call>
bool quietly(Call call) {
    static std::mutex one_at_a_time;
    const std::scoped_lock lock{one_at_a_time};
    const Descriptor saved{::dup(STDERR_FILENO)};
    ::dup2(open_file("/dev/null", O_WRONLY).get(), STDERR_FILENO);
    errno = 0;
    const bool succeeded = call() == 0;
    const int cause = errno;
    ::dup2(saved.get(), STDERR_FILENO);
    errno = cause;
    return succeeded;
}

void stop_link(const std::string& interface) {
    if (!quietly([&] { return can_do_stop(interface.c_str()); }))
        fail_with_errno(interface + ": cannot stop the link");
}

void start_link(const std::string& interface) {
    if (!quietly([&] { return can_do_start(interface.c_str()); }))
        fail_with_errno(interface + ": cannot start the link");
}

bool set_exact_timing(const std::string& interface, const BitTiming& timing) {
    can_bittiming segments{};
    segments.tq = timing.quantum_ns;
    segments.prop_seg = timing.propagation;
    segments.phase_seg1 = timing.phase_1;
    segments.phase_seg2 = timing.phase_2;
    segments.sjw = timing.jump_width;
    return timing.quantum_ns != 0 && quietly([&] { return can_set_bittiming(interface.c_str(), &segments); });
}

void set_link_rate(const std::string& interface, Bitrate rate, const LinkStatus& found) {
    if (found.link && found.link->rate == rate && set_exact_timing(interface, found.timing))
        return;
    if (!quietly([&] {
            return can_set_bitrate_samplepoint(interface.c_str(), rate.bits_per_second,
                                               found.timing.sample_point);
        }))
        fail(Status::io, "{} cannot run at {}; its controller refuses that bit rate", interface,
             to_string(rate));
}

void set_listen_only(const std::string& interface, bool listen_only) {
    can_ctrlmode mode{CAN_CTRLMODE_LISTENONLY, listen_only ? unsigned{CAN_CTRLMODE_LISTENONLY} : 0U};
    if (quietly([&] { return can_set_ctrlmode(interface.c_str(), &mode); }))
        return;
    if (listen_only && errno == EOPNOTSUPP)
        fail(Status::io,
             "{} has no listen-only mode, and would disturb the bus at a wrong rate; state the rate with "
             "--bitrate RATE",
             interface);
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
