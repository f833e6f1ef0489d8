#include "canvolt/logread/binary/capture.hpp"

#include "canvolt/can/kernel_frame.hpp"
#include "canvolt/support/error.hpp"

#include <algorithm>

namespace canvolt {
namespace {

enum LinkType : std::uint16_t { cooked = 113, socketcan = 227, exported_pdu = 252, cooked_2 = 276 };
enum CookedProtocol : std::uint8_t { can_classic = 0x0C, can_fd = 0x0D, can_xl = 0x0E };

struct Unwrapped {
    std::string_view frame;
    /// Otherwise it is as the kernel had it, in the writer's byte order.
    bool network_order;
    bool fd;

    [[nodiscard]] bool is_xl() const { return (number_at(frame, 4, 1) & 0x80) != 0; }
    [[nodiscard]] canid_t id(bool big_endian_writer, bool swapped) const {
        return static_cast<canid_t>(number_at(frame, 0, 4, (network_order || big_endian_writer) != swapped));
    }
};

std::optional<Unwrapped> unwrap(std::string_view packet, std::uint64_t link_type) {
    if (link_type == socketcan)
        return Unwrapped{packet, true, false};
    if (link_type == cooked || link_type == cooked_2) {
        const auto protocol = number_at(packet, link_type == cooked ? 14 : 0, 2, true);
        if (protocol < can_classic || protocol > can_xl)
            return std::nullopt;
        return Unwrapped{bytes_after(packet, link_type == cooked ? 16 : 20), false, protocol == can_fd};
    }
    // What Wireshark saves of another CAN log: tags up to an empty one, of which the first names the dissector.
    const auto dissector = bytes_after(packet, 4);
    if (link_type != exported_pdu || !(dissector.starts_with("can-") || dissector.starts_with("canfd")))
        return std::nullopt;
    std::size_t offset = 0;
    while (number_at(packet, offset, 2, true) != 0)
        offset += 4 + static_cast<std::size_t>(number_at(packet, offset + 2, 2, true));
    return Unwrapped{bytes_after(packet, offset + 4), dissector.starts_with("can-bigendian"),
                     dissector.starts_with("canfd")};
}

/// Whether the kernel could have given `frame` this identifier with its flags.
bool is_possible(canid_t id, std::string_view frame) {
    if ((id & CAN_ERR_FLAG) != 0)
        return (id & CAN_ERR_MASK) <= CAN_SFF_MASK;
    if ((id & CAN_RTR_FLAG) != 0 && number_at(frame, 8, 8) != 0)
        return false;
    return (id & CAN_EFF_FLAG) != 0 || (id & CAN_EFF_MASK) <= CAN_SFF_MASK;
}

} // namespace

bool CaptureReader::Interface::may_carry_can() const {
    return link_type == socketcan || link_type == cooked || link_type == cooked_2 || link_type == exported_pdu;
}

bool CaptureReader::read_packet(std::string_view packet, Interface& interface, Frame& frame) {
    const auto found = unwrap(packet, interface.link_type);
    (found ? has_can_ : has_others_) = true;
    if (!found)
        return false;
    if (found->is_xl())
        return log_.report.passed_over_xl(), false;
    if (!interface.swapped)
        weigh_byte_order(interface);

    const auto body = found->frame;
    canfd_frame raw{};
    std::memcpy(&raw, body.data(), std::min(body.size(), sizeof raw));
    raw.can_id = found->id(big_endian_, interface.swapped.value_or(false));
    if ((raw.can_id & CAN_ERR_FLAG) != 0 && !is_possible(raw.can_id, body))
        return skip_frame("bad identifier");
    if ((raw.can_id & CAN_EFF_MASK) > CAN_SFF_MASK)
        raw.can_id |= CAN_EFF_FLAG;
    const bool fd = raw.len > CAN_MAX_DLEN || body.size() == CANFD_MTU || found->fd || (raw.flags & ~3) == 4;
    raw.flags &= CANFD_BRS | CANFD_ESI;
    from_kernel(raw, fd, frame);
    if (raw.len != frame.length || body.size() < 8 + frame.bytes().size())
        return skip_frame("fewer data bytes than its length says");
    frame.direction = Direction::unknown;
    frame.bus = bus_of(packet, interface);
    return true;
}

/// Some releases of libpcap, and many scripts, write identifiers the wrong way round. Few can be read both
/// ways.
void CaptureReader::weigh_byte_order(Interface& interface) {
    constexpr std::size_t enough_packets = 64;
    bool stated_fits = true;
    bool swapped_fits = true;
    for (const auto packet : packets_ahead(interface)) {
        if (const auto found = unwrap(packet, interface.link_type); found && !found->is_xl()) {
            stated_fits = stated_fits && is_possible(found->id(big_endian_, false), found->frame);
            swapped_fits = swapped_fits && is_possible(found->id(big_endian_, true), found->frame);
        }
    }
    if (!swapped_fits || (stated_fits && ++interface.packets_weighed == enough_packets)) {
        interface.swapped = false;
    } else if (!stated_fits) {
        interface.swapped = true;
        log_.report.note(log_.name, "its identifiers are in the wrong byte order, and are corrected");
    }
}

std::string_view CaptureReader::bus_of(std::string_view packet, Interface& interface) {
    const auto index = interface.link_type == cooked_2 ? number_at(packet, 4, 4, true) : 0;
    for (const auto& [known, name] : interface.buses) {
        if (known == index)
            return name;
    }
    if (interface.link_type == cooked && interface.name.empty() && !log_.options.one_bus)
        log_.report.doubt(log_.name,
                          "the capture may mix several buses, which its header cannot tell apart; if "
                          "it holds one, add ,buses=1 to the file's name");
    interface.buses.emplace_back(index, unused_name(interface.name));
    if (interface.buses.size() > 1) {
        for (const auto& [known, name] : interface.buses)
            log_.report.note(log_.name, text("the interface with index {} is called {} here", known, name));
    }
    return interface.buses.back().second;
}

std::string_view CaptureReader::unused_name(const std::string& wanted) {
    auto name = wanted;
    for (int count = 0; name.empty() || std::ranges::find(names_, name) != names_.end(); ++count)
        name = wanted.empty() ? text("can{}", count) : text("{:.28}-{}", wanted, count + 2);
    return names_.emplace_back(bus_name(name));
}

bool CaptureReader::skip_frame(std::string_view why) {
    log_.report.damaged(log_.name, text("a frame is skipped: {}", why));
    return false;
}

bool CaptureReader::end(bool is_clean) const {
    if (has_others_ && !has_can_)
        fail(Status::io, "{} is a capture without SocketCAN frames", log_.name);
    if (!has_can_)
        log_.report.no_frame_in(log_.name);
    if (const auto defect = log_.input->defect(); !is_clean || !defect.empty())
        log_.report.damaged(
            log_.name,
            defect.empty() ? "the capture is cut off or damaged; the frames before that are used" : defect);
    return false;
}

} // namespace canvolt
