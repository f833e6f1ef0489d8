#pragma once

#include "canvolt/firmware/image.hpp"
#include "canvolt/protocol/family.hpp"

#include <functional>

namespace canvolt {

struct FlashRequest {
    enum class Action : std::uint8_t { write, verify, read, leave };

    static constexpr std::string_view no_backup = "/dev/null";

    Action action = Action::write;
    /// Work on the EEPROM, and not on the application's flash.
    bool eeprom = false;
    /// Write an image that does not look like firmware; start a module whose write is unfinished.
    bool force = false;
    /// The user has agreed already, for several devices at once.
    bool has_consent = false;
    /// Set if the user named the device by its serial. Then no other device at its address may be written.
    std::string named_serial{};
    Chip chip{};
    /// Whether the bootloader's addresses count words; absent to find that out.
    std::optional<bool> word_addresses{};
    Image image{};
    /// For `read`.
    std::string output{};
    /// Where the memory is saved before it changes: a file, a folder with `/` at its end, or `no_backup`. If it
    /// is empty, the current folder.
    std::string backup{};
    /// The start of the name of the journal, which lets a second run finish. If it is empty, `flash_devices`
    /// takes the session's.
    std::string journal{};
    std::string expected_version{};
    std::function<void(std::string_view phase, std::size_t done, std::size_t total)> progress =
        [](std::string_view, std::size_t, std::size_t) {};

    [[nodiscard]] bool by_serial() const { return !named_serial.empty(); }
    /// `name` is used if `backup` is a folder.
    [[nodiscard]] std::string backup_path(const std::string& name) const {
        return backup.empty() || backup.ends_with('/') ? backup + name : backup;
    }
};

} // namespace canvolt
