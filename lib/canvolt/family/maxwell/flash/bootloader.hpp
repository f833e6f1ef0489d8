#pragma once

#include "canvolt/family/maxwell/messages.hpp"
#include "canvolt/firmware/image.hpp"
#include "canvolt/layout/frame_builder.hpp"
#include "canvolt/protocol/session.hpp"

namespace canvolt::maxwell {

enum class Space : std::uint8_t { flash, eeprom };

/// Talks to a running bootloader so that no reply can pass for another's.
///
/// Replies carry no address, so one that is late or repeated shifts all that follow. Reads therefore end with a
/// barrier, a command of another kind whose reply must be the very next frame. A repeat that a loss has hidden
/// again shows as equal neighbours, which are read once more. After the first irregularity of any kind, every
/// read is fenced by barriers and made until two agree.
class Bootloader {
public:
    static constexpr std::size_t read_size = 6;

    Bootloader(Session& session, Nodes nodes, unsigned module)
        : session_{session}, nodes_{nodes}, module_{module} {}

    void use_word_addresses(bool words) { word_addresses_ = words; }
    /// Whether a second bootloader answers at this ID. It only reads.
    bool has_twin();

    /// Addresses count bytes, whatever the bootloader's do. Reading what is `expected` takes fewer frames.
    Bytes read(Space space, std::size_t address, std::size_t size, const Bytes* expected = nullptr);
    /// One reply's worth of flash, unchecked: for finding a place that is worth a real read.
    Bytes glance(std::size_t address);
    /// One reply's worth of flash, asked until two answers agree.
    Bytes read_twice(std::size_t address);

    void erase(std::size_t page);
    /// Fills the whole page buffer, since it may start with anything, and programs it.
    void program(std::size_t page, std::span<const std::uint8_t> content);
    void write_eeprom_byte(std::size_t address, std::uint8_t value);
    /// Calculated now, low byte first.
    Bytes crc();
    void store_crc();
    /// Sent once. Its reply proves nothing, says the document.
    void start_application();

private:
    [[nodiscard]] FrameBuilder request(const Command& command) const;
    [[nodiscard]] FrameBuilder request_at(const Command& command, std::size_t byte_address) const;
    [[nodiscard]] bool is_reply(const Frame& frame) const;
    std::optional<Frame> try_once(const Command& command, const Frame& frame, Duration wait);
    Frame exchange(const Command& command, const Frame& frame, Duration extra_wait = 0s);
    /// What one reply holds.
    Bytes read_piece(Space space, std::size_t address);
    /// Ends a run of reads of `space` with a read of the other memory.
    void barrier_after(Space space);
    Bytes ask_until_agreed(Space space, std::size_t address);
    /// Nothing if anything was irregular.
    std::optional<Bytes> read_quickly(Space space, std::size_t address, std::size_t size,
                                      const Bytes* expected);
    void reread_equal_neighbours(Space space, std::size_t address, const std::vector<Bytes>& pieces);

    Session& session_;
    Nodes nodes_;
    unsigned module_;
    bool word_addresses_ = false;
    bool in_doubt_ = false;
};

bool is_heartbeat(const Frame& frame, const Nodes& nodes, unsigned module);

} // namespace canvolt::maxwell
