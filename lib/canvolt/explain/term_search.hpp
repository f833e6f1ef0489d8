#pragma once

#include "canvolt/family/registry.hpp"

namespace canvolt {

/// A term of a glossary, with the messages or keys that belong to it.
struct TermEntry {
    std::string_view family;
    const Term* term;
    /// For a message, its keys. For a key or an alarm, the messages that hold it.
    std::vector<std::string> related;
};

/// Every term of a built-in family: alarms, then keys, then messages.
std::vector<TermEntry> entries_of(const Family& family);

/// The terms that a typed name can mean, such as the alarm and the key for `peak_delta`. Letter case does not
/// count, and a key may lack its unit. Throws a usage error with the near names if there is none.
std::vector<TermEntry> find_entries(std::span<const Family* const> families, std::string_view name);

/// Where the vendor sets the alarm, and what moves that, in whole sentences. Empty if the document is silent.
std::string threshold_text(const Term& alarm);

} // namespace canvolt
