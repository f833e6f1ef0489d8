#pragma once

#include "canvolt/family/maxwell/messages.hpp"
#include "canvolt/firmware/image.hpp"
#include "canvolt/layout/frame_builder.hpp"
#include "canvolt/protocol/session.hpp"

namespace canvolt::maxwell {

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

    /// Finds out whether addresses count words from how reads at A and A + 2 overlap. Nothing if all is blank.
    std::optional<bool> detect_word_addresses(std::size_t application_size, std::size_t page_size);
    void use_word_addresses(bool words) { word_addresses_ = words; }
    /// Whether the flash repeats after `size` bytes, as that of a smaller chip does. False if it cannot tell.
    bool wraps_at(std::size_t size);

    /// Addresses count bytes, whatever the bootloader's do. Reading what is `expected` takes fewer frames.
    Bytes read(std::size_t address, std::size_t size, const Bytes* expected = nullptr);
    void write_page(std::size_t address, const Bytes& content);
    std::uint8_t read_eeprom_byte(std::size_t address);
    void write_eeprom_byte(std::size_t address, std::uint8_t value);
    void store_crc();
    /// Sent once. Its reply proves nothing, says the document.
    void start_application();

private:
    using Data = std::array<std::uint8_t, read_size>;

    [[nodiscard]] FrameBuilder request(const Command& command) const;
    [[nodiscard]] FrameBuilder request_at(const Command& command, std::size_t byte_address) const;
    [[nodiscard]] bool is_reply(const Frame& frame) const;
    std::optional<Data> try_once(const Command& command, const Frame& frame, Duration wait);
    Data exchange(const Command& command, const Frame& frame, Duration extra_wait = 0s);
    void barrier(const Command& after);
    Data ask_until_agreed(const Command& command, const Frame& frame);
    /// Nothing if anything was irregular.
    std::optional<Bytes> read_quickly(std::size_t address, std::size_t size, const Bytes* expected);

    Session& session_;
    Nodes nodes_;
    unsigned module_;
    bool word_addresses_ = false;
    bool in_doubt_ = false;
};

} // namespace canvolt::maxwell
