#pragma once

#include "canvolt/family/maxwell/messages.hpp"
#include "canvolt/family/maxwell/readings.hpp"
#include "canvolt/firmware/image.hpp"
#include "canvolt/protocol/model/model.hpp"

namespace canvolt::maxwell {

/// The memories of a simulated AT90CAN, and the bootloader commands that work on them. It acts like real flash:
/// programming only clears bits, the page buffer empties after it, and touching the bootloader is fatal.
class BootloaderModel {
public:
    BootloaderModel();

    /// Whether these bytes from address 0 are what stands for code in the simulated firmware. The first release
    /// had no vector table in front of it.
    static bool is_filler(std::span<const std::uint8_t> start);

    /// Carries out a command, and adds its results to the reply. Returns how long that took.
    Duration execute(const Command& command, const Frame& request, FrameBuilder& reply);
    void lose_power() { buffer_.clear(); }
    /// Returns false if the bootloader finds the application bad and keeps running.
    bool start_application();

    [[nodiscard]] const Readings& readings() const { return readings_; }
    [[nodiscard]] bool is_dead() const { return dead_; }
    /// From the text `version=1.35` anywhere in the application: lowest digit first.
    [[nodiscard]] std::array<std::uint8_t, 3> version() const;

    void exchange(Properties& properties);

private:
    static constexpr std::size_t boot_size = 8 << 10;

    [[nodiscard]] std::size_t flash_size() const { return std::size_t{flash_kib_} << 10; }
    [[nodiscard]] std::size_t application_size() const { return flash_size() - boot_size; }
    [[nodiscard]] std::span<const std::uint8_t> flash_below(std::size_t end) const;
    [[nodiscard]] std::uint16_t crc() const;
    /// The four characters after `version=` in the application; empty if there are none.
    [[nodiscard]] std::string_view version_text() const;
    void set_version(std::string_view version);
    Bytes& buffer();
    void fill(std::size_t address, std::span<const std::uint8_t> word);
    void write_page(std::size_t address, bool erase);
    void store_crc();

    Readings readings_;
    unsigned flash_kib_ = 128;
    std::size_t page_size_ = 256;
    bool dead_ = false;
    bool states_version_ = false;
    // Both are erased past their ends, which keeps a module cheap to make.
    Bytes flash_;
    Bytes eeprom_;
    /// Empty until it is used.
    Bytes buffer_;
    std::uint16_t stored_crc_ = 0;
};

} // namespace canvolt::maxwell
