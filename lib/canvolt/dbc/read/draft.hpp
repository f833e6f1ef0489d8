#pragma once

// A DBC file as it is being read: its statements refer to each other by number and name, in any order.

#include "canvolt/dbc/database.hpp"

#include <map>

namespace canvolt::dbc {

struct Fault {
    unsigned line;
    /// What is wrong, and what is skipped for it.
    std::string words;
};

struct DraftSignal {
    Signal signal;
    /// The name by which other statements know it, which a long name does not change.
    std::string_view symbol;
    unsigned line = 0;
    bool is_multiplexor = false;
    /// From `SG_MUL_VAL_`. Without it, a signal with `selected_by` belongs to the message's one multiplexor.
    std::string_view multiplexor;
    bool is_skipped = false;
};

/// By name in lower case. An enumeration's value may be its index or its word.
using Attributes = std::map<std::string, std::string_view, std::less<>>;

struct DraftMessage {
    Message message;
    unsigned line = 0;
    std::vector<DraftSignal> signals;
    Attributes attributes;

    /// Null if there is none.
    DraftSignal* find(std::string_view symbol);
};

struct Draft {
    std::vector<DraftMessage> messages;
    Attributes defaults;
    Attributes of_network;
    Storage storage = Storage::none;
    std::map<std::string, std::vector<std::string_view>, std::less<>> enumerations;
    std::vector<Fault> faults;

    void skip(DraftSignal& signal, unsigned line, std::string_view why);
};

/// Applies the attributes and ties signals to their multiplexors. What cannot be tied is added to the faults.
Database resolve(Draft& draft);

} // namespace canvolt::dbc
