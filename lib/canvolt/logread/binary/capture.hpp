#pragma once

// What pcap and pcapng share: packets that hold SocketCAN frames, bare, behind either of Linux's "cooked"
// headers, or as Wireshark exports them.

#include "canvolt/can/frame_source.hpp"
#include "canvolt/logread/binary_log.hpp"

namespace canvolt {

class CaptureReader : public FrameSource {
public:
    explicit CaptureReader(BinaryLog log) : log_{std::move(log)} {}

protected:
    struct Interface {
        std::uint64_t link_type = 0;
        std::uint64_t ticks_a_second = 1'000'000;
        Duration offset{};
        /// Empty where the file gives none, or says `any`.
        std::string name{};
        /// Drops that its statistics have counted so far.
        std::uint64_t dropped = 0;

        [[nodiscard]] bool may_carry_can() const;

        /// Its buses, by the kernel's index where packets state it.
        std::vector<std::pair<std::uint64_t, std::string_view>> buses{};
        /// Whether identifiers are in the other byte order than the link type's; absent until that shows.
        std::optional<bool> swapped{};
        std::size_t packets_weighed = 0;
    };

    [[nodiscard]] std::uint64_t number(std::string_view bytes, std::size_t offset, std::size_t size = 4) const {
        return number_at(bytes, offset, size, big_endian_);
    }

    /// Sets all of `frame` but its time. Returns false for a packet that is no CAN frame.
    bool read_packet(std::string_view packet, Interface& interface, Frame& frame);
    /// The packets of `interface` that have arrived and are not yet consumed, the current one first.
    [[nodiscard]] virtual std::vector<std::string_view> packets_ahead(const Interface& interface) const = 0;
    /// Always false.
    bool end(bool is_clean) const;

    BinaryLog log_;
    bool big_endian_ = false;

private:
    void weigh_byte_order(Interface& interface);
    std::string_view bus_of(std::string_view packet, Interface& interface);
    std::string_view unused_name(const std::string& wanted);
    bool skip_frame(std::string_view why);

    std::vector<std::string_view> names_;
    bool has_can_ = false;
    bool has_others_ = false;
};

} // namespace canvolt
