#pragma once

#include "canvolt/protocol/model/properties.hpp"

namespace canvolt::maxwell {

/// Where the document can be read two ways, the way that a simulated module takes. canvolt-maxwell(7) gives the
/// passages. The defaults are the mild readings.
struct Readings {
    /// How long after a restart the module hears nothing.
    Duration boot_time = 150ms;
    /// How long after a restart it takes EnterBootMode.
    Duration boot_window = 30s;
    /// Only a cold restart opens that window.
    bool cold_window = false;
    /// The bootloader takes commands for every module ID.
    bool any_id = false;
    bool word_addresses = false;
    bool read_empties_buffer = false;
    /// The page buffer is plain memory: it starts as zeros, a fill overwrites, and programming leaves it as it
    /// is.
    bool plain_buffer = false;
    /// The CRC is stored in the application's last word.
    bool crc_in_flash = false;
    /// A bad application is started all the same, and that is the end of the module.
    bool unchecked_start = false;

    void exchange(Properties& properties) {
        properties.duration("boot-time", boot_time);
        properties.duration("boot-window", boot_window);
        properties.flag("cold-window", cold_window);
        properties.flag("any-id", any_id);
        properties.flag("word-addresses", word_addresses);
        properties.flag("read-empties-buffer", read_empties_buffer);
        properties.flag("plain-buffer", plain_buffer);
        properties.flag("crc-in-flash", crc_in_flash);
        properties.flag("unchecked-start", unchecked_start);
    }
};

} // namespace canvolt::maxwell
