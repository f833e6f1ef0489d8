#pragma once

#include "canvolt/family/maxwell/messages.hpp"
#include "canvolt/protocol/model.hpp"

namespace canvolt::maxwell {

/// The memories of a simulated AT90CAN, and the bootloader commands that work on them. It acts like real flash:
/// programming only clears bits, the page buffer empties after it, and touching the bootloader is fatal.
class BootloaderModel {
public:
    BootloaderModel();

    /// Carries out a command, and adds its results to the reply. Returns how long that took.
    Duration execute(const Command& command, const Frame& request, FrameBuilder& reply);
    void lose_power() { buffer_.fill(0xFF); }

    [[nodiscard]] bool is_dead() const { return dead_; }
    [[nodiscard]] bool application_is_valid() const { return stored_crc_ == crc(); }
    /// From the text `version=1.35` anywhere in the application: lowest digit first.
    [[nodiscard]] std::array<std::uint8_t, 3> version() const;

    void exchange(Properties& properties);

private:
    static constexpr std::size_t page_size = 256;
    static constexpr std::size_t boot_size = 8 << 10;

    [[nodiscard]] std::span<const std::uint8_t> application() const;
    [[nodiscard]] std::uint16_t crc() const;
    void write_page(std::size_t address, bool erase);

    unsigned flash_kib_ = 128;
    bool word_addresses_ = false;
    bool dead_ = false;
    std::vector<std::uint8_t> flash_;
    std::vector<std::uint8_t> eeprom_;
    std::array<std::uint8_t, page_size> buffer_{};
    std::uint16_t stored_crc_ = 0;
};

} // namespace canvolt::maxwell
