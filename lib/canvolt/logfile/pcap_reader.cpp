// pcap and pcapng, with SocketCAN frames: bare, behind either of Linux's "cooked" headers, or as Wireshark
// exports them.

#include "canvolt/can/kernel_frame.hpp"
#include "canvolt/logfile/reader_parts.hpp"
#include "canvolt/logfile/readers.hpp"
#include "canvolt/support/error.hpp"

#include <algorithm>
#include <cstring>

namespace canvolt {
namespace {

enum LinkType : std::uint16_t { cooked = 113, socketcan = 227, exported_pdu = 252, cooked_2 = 276 };
/// Enough of a packet for any CAN or CAN FD frame with its headers.
constexpr std::size_t packet_start = 160;

struct Interface {
    std::uint64_t link_type = 0;
    std::uint64_t ticks_a_second = 1'000'000;
    Duration offset{};
    std::string name{};
};

struct Unwrapped {
    std::string_view frame;
    /// Otherwise it is as the kernel had it, in the writer's byte order.
    bool network_order;
    bool fd;
};

std::optional<Unwrapped> unwrap(std::string_view packet, std::uint64_t link_type) {
    const auto after = [packet](std::size_t header) { return packet.substr(std::min(header, packet.size())); };
    if (link_type == socketcan)
        return Unwrapped{packet, true, false};
    if (const auto protocol = number_at(packet, link_type == cooked ? 14 : 0, 2, true);
        (link_type == cooked || link_type == cooked_2) && (protocol == 0x0C || protocol == 0x0D))
        return Unwrapped{after(link_type == cooked ? 16 : 20), false, protocol == 0x0D};
    // What Wireshark saves of another CAN log: tags up to an empty one, of which the first names the dissector.
    if (link_type != exported_pdu || !(after(4).starts_with("can-") || after(4).starts_with("canfd")))
        return std::nullopt;
    std::size_t offset = 0;
    while (number_at(packet, offset, 2, true) != 0)
        offset += 4 + static_cast<std::size_t>(number_at(packet, offset + 2, 2, true));
    return Unwrapped{after(offset + 4), after(4).starts_with("can-bigendian"), after(4).starts_with("canfd")};
}

class CaptureReader : public FrameSource {
public:
    explicit CaptureReader(BinaryLog log) : log_{std::move(log)} {}

protected:
    [[nodiscard]] std::uint64_t number(std::string_view bytes, std::size_t offset, std::size_t size = 4) const {
        return number_at(bytes, offset, size, big_endian_);
    }

    /// Returns false for a packet that is not CAN.
    bool read_packet(std::string_view packet, const Interface& interface, Frame& frame) {
        const auto found = unwrap(packet, interface.link_type);
        (found ? has_can_ : has_others_) = true;
        if (!found)
            return false;
        const auto body = found->frame;
        canfd_frame raw{};
        std::memcpy(&raw, body.data(), std::min(body.size(), sizeof raw));
        raw.can_id = static_cast<canid_t>(number_at(body, 0, 4, found->network_order || big_endian_));
        if ((raw.len & 0x80) != 0)
            return log_.report.passed_over_xl(), false;
        const bool fd =
            raw.len > CAN_MAX_DLEN || body.size() == CANFD_MTU || found->fd || (raw.flags & ~3) == 4;
        raw.flags &= CANFD_BRS | CANFD_ESI;
        from_kernel(raw, fd, frame);
        if (raw.len != frame.length || body.size() < 8 + frame.bytes().size())
            return log_.report.damaged(log_.name, "a frame is skipped: fewer data bytes than its length says"),
                   false;
        frame.bus = bus_name(interface.name);
        return true;
    }

    /// Always false.
    bool end(bool is_clean) const {
        if (has_others_ && !has_can_)
            fail(Status::io, "{} is a capture without SocketCAN frames", log_.name);
        if (const auto defect = log_.input->defect(); !is_clean || !defect.empty())
            log_.report.damaged(
                log_.name,
                defect.empty() ? "the capture is cut off or damaged; the frames before that are used" : defect);
        return false;
    }

    BinaryLog log_;
    bool big_endian_ = false;

private:
    bool has_can_ = false;
    bool has_others_ = false;
};

class PcapReader final : public CaptureReader {
public:
    explicit PcapReader(BinaryLog log) : CaptureReader{std::move(log)} {
        const auto header = log_.input->peek(24);
        big_endian_ = header.starts_with("\xA1\xB2");
        interface_ = {number(header, 20) & 0xFFFF,
                      number(header, 0) == 0xA1B2'3C4D ? 1'000'000'000U : 1'000'000U,
                      {},
                      "can0"};
        if (!log_.input->skip(24))
            fail(Status::io, "{} is cut off within its pcap header", log_.name);
    }

    bool next(Frame& frame) override {
        auto& input = *log_.input;
        while (!input.peek(1).empty()) {
            const auto size = 16 + static_cast<std::size_t>(number(input.peek(16), 8));
            const auto record = input.peek(std::min(size, packet_start));
            if (record.size() < std::min(size, packet_start))
                return end(false);
            frame.time = Time{bounded_time(number(record, 0), 1) +
                              bounded_time(number(record, 4), interface_.ticks_a_second)};
            const bool is_can = read_packet(record.substr(16), interface_, frame);
            if (!input.skip(size))
                return end(false);
            if (is_can)
                return true;
        }
        return end(true);
    }

private:
    Interface interface_;
};

class PcapngReader final : public CaptureReader {
public:
    using CaptureReader::CaptureReader;

    bool next(Frame& frame) override {
        auto& input = *log_.input;
        while (!input.peek(1).empty()) {
            if (const auto start = input.peek(12); marks_pcapng(start.substr(0, 4))) {
                big_endian_ = number_at(start, 8, 4, true) == 0x1A2B'3C4D;
                interfaces_.clear();
            }
            const auto size = static_cast<std::size_t>(number(input.window(), 4));
            const auto block = input.peek(std::min<std::size_t>(size, 4096));
            if (size < 12 || block.size() < std::min<std::size_t>(size, 4096))
                return end(false);
            const bool is_can = read_block(block, frame);
            if (!input.skip(size))
                return end(false);
            if (is_can)
                return true;
        }
        return end(true);
    }

private:
    enum BlockType : std::uint8_t { interface_description = 1, simple_packet = 3, enhanced_packet = 6 };

    bool read_block(std::string_view block, Frame& frame) {
        const auto type = number(block, 0);
        if (type == interface_description)
            read_interface(block);
        if (type != simple_packet && type != enhanced_packet)
            return false;
        const bool simple = type == simple_packet;
        const auto index = simple ? 0 : static_cast<std::size_t>(number(block, 8));
        const std::size_t start = simple ? 12 : 28;
        if (index >= interfaces_.size() || block.size() < start)
            return log_.report.damaged(log_.name, "a packet without its interface is skipped"), false;
        const auto& interface = interfaces_[index];
        frame.time = simple ? no_time
                            : Time{interface.offset + bounded_time(number(block, 12) << 32 | number(block, 16),
                                                                   interface.ticks_a_second)};
        return read_packet(block.substr(start, static_cast<std::size_t>(number(block, simple ? 8 : 20))),
                           interface, frame);
    }

    void read_interface(std::string_view block) {
        if (interfaces_.size() == 1024)
            fail(Status::io, "{} describes more than 1024 interfaces, which is the limit", log_.name);
        Interface interface { .link_type = number(block, 8, 2), .name = text("can{}", interfaces_.size()) };
        for (std::size_t offset = 16; offset + 8 <= block.size();) {
            const auto code = number(block, offset, 2);
            const auto value = block.substr(offset + 4, static_cast<std::size_t>(number(block, offset + 2, 2)));
            const auto name = cut(value, '\0').before;
            if (code == 2 && !name.empty() && name.size() <= longest_bus_name && printable(name) == name &&
                !contains(name, " "))
                interface.name = name;
            else if (code == 9)
                interface.ticks_a_second = resolution(number(value, 0, 1));
            else if (code == 14)
                interface.offset = bounded_time(number(value, 0, 8), 1);
            offset += 4 + (value.size() + 3) / 4 * 4;
        }
        interfaces_.push_back(std::move(interface));
    }

    /// A power of ten, or with the top bit a power of two.
    static std::uint64_t resolution(std::uint64_t code) {
        if ((code & 0x80) != 0)
            return std::uint64_t{1} << (code & 0x3F);
        std::uint64_t ticks = 1;
        for (auto power = std::min<std::uint64_t>(code, 18); power > 0; --power)
            ticks *= 10;
        return ticks;
    }

    std::vector<Interface> interfaces_;
};

} // namespace

bool marks_pcap(std::string_view start) {
    return std::ranges::any_of(std::array{false, true}, [start](bool big_endian) {
        const auto magic = number_at(start, 0, 4, big_endian);
        return magic == 0xA1B2'C3D4 || magic == 0xA1B2'3C4D;
    });
}

bool marks_pcapng(std::string_view start) {
    return start == "\n\r\r\n";
}

std::unique_ptr<FrameSource> pcap_reader(BinaryLog log) {
    return std::make_unique<PcapReader>(std::move(log));
}

std::unique_ptr<FrameSource> pcapng_reader(BinaryLog log) {
    return std::make_unique<PcapngReader>(std::move(log));
}

} // namespace canvolt
