// pcapng: blocks that each start with their type and size, and end with options and their size again.

#include "canvolt/logread/binary/capture.hpp"
#include "canvolt/logread/channels.hpp"
#include "canvolt/logread/readers.hpp"
#include "canvolt/support/error.hpp"

#include <algorithm>
#include <utility>

namespace canvolt {
namespace {

class PcapngReader final : public CaptureReader {
public:
    using CaptureReader::CaptureReader;

    bool next(Frame& frame) override {
        auto& input = *log_.input;
        while (!input.peek(1).empty()) {
            if (const auto start = input.peek(smallest_block); marks_pcapng(start))
                start_section(start);
            const auto size = static_cast<std::size_t>(number(input.window(), 4));
            const auto block = input.peek(std::min(size, Input::capacity));
            if (size < smallest_block || block.size() < std::min(size, Input::capacity) ||
                (block.size() == size && number(block, size - 4) != size))
                return end(false);
            const bool is_can = read_block(block.substr(0, block.size() - 4), frame);
            if (!input.skip(size))
                return end(false);
            if (is_can)
                return true;
        }
        return end(true);
    }

private:
    enum BlockType : std::uint8_t {
        interface_description = 1,
        old_packet = 2,
        simple_packet = 3,
        statistics = 5,
        enhanced_packet = 6
    };
    static constexpr std::size_t smallest_block = 12;
    static constexpr std::size_t most_interfaces = 1024;

    struct Packet {
        std::size_t interface;
        std::string_view bytes;
        std::string_view options;
    };

    /// Captures that were joined go on with the same buses.
    void start_section(std::string_view block) {
        big_endian_ = number_at(block, 8, 4, true) == 0x1A2B'3C4D;
        if (!interfaces_.empty())
            earlier_ = std::exchange(interfaces_, {});
    }

    [[nodiscard]] std::optional<Packet> packet_in(std::string_view block) const {
        const auto type = number(block, 0);
        if (type == simple_packet)
            return Packet{0, bytes_after(block, 12).substr(0, static_cast<std::size_t>(number(block, 8))), {}};
        if (type != enhanced_packet && type != old_packet)
            return std::nullopt;
        const auto bytes = bytes_after(block, 28).substr(0, static_cast<std::size_t>(number(block, 20)));
        return Packet{static_cast<std::size_t>(number(block, 8, type == old_packet ? 2 : 4)), bytes,
                      bytes_after(block, 28 + padded(bytes.size()))};
    }

    bool read_block(std::string_view block, Frame& frame) {
        const auto type = number(block, 0);
        if (type == interface_description)
            read_interface(block);
        else if (type == statistics)
            read_statistics(block);
        const auto packet = packet_in(block);
        if (!packet)
            return false;
        if (packet->interface >= interfaces_.size())
            return log_.report.damaged(log_.name, "a packet without its interface is skipped"), false;
        auto& interface = interfaces_[packet->interface];
        note_drops(interface, dropped_before(block, packet->options));
        frame.time = type == simple_packet
                         ? no_time
                         : Time{interface.offset + bounded_time(number(block, 12) << 32 | number(block, 16),
                                                                interface.ticks_a_second)};
        return read_packet(packet->bytes, interface, frame);
    }

    [[nodiscard]] std::uint64_t dropped_before(std::string_view block, std::string_view options) const {
        constexpr std::uint64_t drop_count = 4;
        constexpr std::uint64_t not_counted = 0xFFFF;
        if (number(block, 0) == old_packet)
            return number(block, 10, 2) % not_counted;
        return number(option(options, drop_count), 0, 8);
    }

    /// Its counts run from the capture's start.
    void read_statistics(std::string_view block) {
        constexpr std::array<std::uint64_t, 2> dropped_by_interface_and_system{5, 7};
        const auto index = static_cast<std::size_t>(number(block, 8));
        if (index >= interfaces_.size())
            return;
        std::uint64_t dropped = 0;
        for (const auto code : dropped_by_interface_and_system)
            dropped += number(option(bytes_after(block, 20), code), 0, 8);
        auto& interface = interfaces_[index];
        note_drops(interface, dropped - std::min(dropped, interface.dropped));
    }

    void note_drops(Interface& interface, std::uint64_t count) {
        if (count == 0 || !interface.may_carry_can())
            return;
        interface.dropped += count;
        log_.report.recorded_loss(log_.name, text("the capture dropped {}", counted(count, "packet")));
    }

    void read_interface(std::string_view block) {
        enum Option : std::uint8_t { name = 2, time_resolution = 9, time_offset = 14 };
        if (interfaces_.size() == most_interfaces)
            fail(Status::io, "{} describes more than {} interfaces, which is the limit", log_.name,
                 most_interfaces);
        const auto options = bytes_after(block, 16);
        auto& added = interfaces_.emplace_back();
        added.link_type = number(block, 8, 2);
        if (const auto stated = cut(option(options, name), '\0').before; is_bus_name(stated) && stated != "any")
            added.name = stated;
        if (const auto code = option(options, time_resolution); !code.empty())
            added.ticks_a_second = resolution(number(code, 0, 1));
        const auto offset = number(option(options, time_offset), 0, 8);
        added.offset =
            static_cast<std::int64_t>(offset) < 0 ? -bounded_time(0 - offset, 1) : bounded_time(offset, 1);
        const auto same = std::ranges::find(earlier_, added.name, &Interface::name);
        if (same != earlier_.end()) {
            added.buses = std::move(same->buses);
            earlier_.erase(same);
        }
    }

    /// The value of the first option with this code, or nothing.
    [[nodiscard]] std::string_view option(std::string_view options, std::uint64_t code) const {
        while (options.size() >= 4 && number(options, 0, 2) != 0) {
            const auto size = static_cast<std::size_t>(number(options, 2, 2));
            if (number(options, 0, 2) == code)
                return options.substr(4, size);
            options = bytes_after(options, 4 + padded(size));
        }
        return {};
    }

    [[nodiscard]] std::vector<std::string_view> packets_ahead(const Interface& interface) const override {
        std::vector<std::string_view> packets;
        for (auto rest = log_.input->window(); !marks_pcapng(rest);) {
            const auto size = static_cast<std::size_t>(number(rest, 4));
            if (size < smallest_block || size > rest.size())
                break;
            const auto packet = packet_in(rest.substr(0, size));
            if (packet && packet->interface < interfaces_.size() &&
                &interfaces_[packet->interface] == &interface)
                packets.push_back(packet->bytes);
            rest.remove_prefix(size);
        }
        return packets;
    }

    static std::size_t padded(std::size_t size) { return (size + 3) / 4 * 4; }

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
    std::vector<Interface> earlier_;
};

} // namespace

bool marks_pcapng(std::string_view start) {
    return start.starts_with("\n\r\r\n");
}

std::unique_ptr<FrameSource> pcapng_reader(BinaryLog log) {
    return std::make_unique<PcapngReader>(std::move(log));
}

} // namespace canvolt
