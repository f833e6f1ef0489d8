#pragma once

#include "canvolt/firmware/image.hpp"
#include "canvolt/protocol/family.hpp"

#include <functional>

namespace canvolt {

struct FlashRequest {
    enum class Action : std::uint8_t { write, verify, read, leave };

    Action action = Action::write;
    /// In place of the application's flash.
    bool eeprom = false;
    /// Write what does not look like firmware, and leave an unfinished write.
    bool force = false;
    /// The user has agreed already, for several devices at once.
    bool has_consent = false;
    /// The serial by which the user named the device, whose place no other may then take.
    std::string named_serial{};
    Chip chip{};
    /// Whether the bootloader's addresses count words; absent to find that out.
    std::optional<bool> word_addresses{};
    Image image{};
    /// For `read`.
    std::string output{};
    /// Where the memory is saved before it changes; empty for a name in the current folder.
    std::string backup{};
    /// The start of the name of the file that lets a second run finish; empty to keep none.
    std::string journal{};
    std::string expected_version{};
    std::function<void(std::string_view phase, std::size_t done, std::size_t total)> progress =
        [](std::string_view, std::size_t, std::size_t) {};

    [[nodiscard]] bool by_serial() const { return !named_serial.empty(); }
};

} // namespace canvolt
