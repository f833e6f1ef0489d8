#pragma once

#include "canvolt/layout/message.hpp"

namespace canvolt {

/// Where one device's message lies on the bus: what DBC export needs besides the layout.
struct Placement {
    Device device;
    CanId id;
    const Message* message;
    /// Where frames on one identifier differ in meaning, the bits that tell, and their value for this one.
    Bits selector{};
    std::int64_t selector_value = 0;
    /// Keeps apart the names of signals that share the identifier.
    std::string prefix{};
    /// As in `DecodeOptions`.
    unsigned skip = 0;
    bool swapped = false;
    std::optional<Scale> count_scale{};
    /// In place of the message's, where a translator and not the table does the reading.
    std::vector<Signal> own_signals{};
    /// What more there is that DBC cannot express.
    std::string_view remark{};
};

} // namespace canvolt
