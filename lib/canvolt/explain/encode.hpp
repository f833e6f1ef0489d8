#pragma once

// From values to frames. Nothing is sent.

#include "canvolt/dbc/database.hpp"
#include "canvolt/protocol/family.hpp"

namespace canvolt {

struct EncodeRequest {
    std::string message;
    /// A key that is left out gets a neutral value: zero, false, or no flags.
    std::vector<TypedValue> values{};
    /// Where a command and its reply share a name, this asks for the reply.
    bool is_reply = false;
    /// Takes any value that fits its bits, although the document or the DBC file does not allow it.
    bool ignores_limits = false;
};

struct Encoded {
    /// As the layout spells it.
    std::string message;
    std::vector<Frame> frames;
};

// Both throw a usage error for a value that does not fit, with its range. `notify` hears of rounded values.

/// An address without parts stands for the family's broadcast.
Encoded encode(const Family& family, Address address, const EncodeRequest& request, const Notify& notify);
/// A multiplexed message gives as many frames as it takes to hold the values.
Encoded encode(std::string_view device, const dbc::Database& database, const EncodeRequest& request,
               const Notify& notify);

} // namespace canvolt
