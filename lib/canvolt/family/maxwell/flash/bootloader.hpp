#pragma once

#include "canvolt/family/maxwell/messages.hpp"
#include "canvolt/firmware/image.hpp"
#include "canvolt/layout/frame_builder.hpp"
#include "canvolt/protocol/session.hpp"

namespace canvolt::maxwell {

enum class Space : std::uint8_t { flash, eeprom };

/// Talks to a running bootloader, and makes sure that each reply belongs to its request.
///
/// A reply does not say which address it is for. So one late or repeated reply would shift all the data after
/// it. Therefore each run of reads ends with a barrier: a command of another kind, whose reply must be the
/// very next frame. If one reply is repeated and another is lost, the barrier passes, but two neighbouring
/// replies are equal; those are read again. After the first irregular frame of any kind, each read gets its
/// own barriers, and is repeated until two results agree.
class Bootloader {
public:
    static constexpr std::size_t read_size = 6;

    Bootloader(Session& session, Nodes nodes, unsigned module)
        : session_{session}, nodes_{nodes}, module_{module} {}

    void use_word_addresses(bool words) { word_addresses_ = words; }
    /// Whether a second bootloader answers at this ID. It only reads.
    bool has_twin();

    /// `address` counts bytes, even if the bootloader counts words. A read that returns `expected` needs no
    /// second look, and so takes fewer frames.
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
    /// Sends the command once. The document says that its reply does not prove that the application has
    /// started.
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
