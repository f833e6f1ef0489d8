#pragma once

// How roles are written in a DBC file.

#include "canvolt/dbc/database.hpp"

namespace canvolt::dbc {

/// One attribute for signals, and one for the whole network.
constexpr std::string_view role_attribute = "CanvoltRole";
constexpr std::string_view storage_attribute = "CanvoltStorage";

struct RoleWords {
    SignalRole::Kind kind;
    /// As a value of `role_attribute`.
    std::string_view attribute;
    /// As an option of `--dbc`.
    std::string_view option;
};
inline constexpr std::array<RoleWords, 6> role_words{{
    {SignalRole::Kind::voltage, "voltage", "voltage"},
    {SignalRole::Kind::current, "current", "current"},
    {SignalRole::Kind::temperature, "temperature", "temperature"},
    {SignalRole::Kind::soc, "soc", "soc"},
    {SignalRole::Kind::cell, "cell", "cells"},
    {SignalRole::Kind::alarm, "alarm", "alarms"},
}};

/// Such as `-current`. Empty for no role.
std::string attribute_value(SignalRole role);
/// Each is absent for an unknown word.
std::optional<SignalRole> role_from_attribute(std::string_view word);
std::optional<Storage> storage_from_word(std::string_view word);

/// The three kinds of DBC statement that store roles. Vector's tools want each kind in its own section.
struct RoleAttributes {
    std::string definitions;
    std::string defaults;
    std::string values;
};

/// All empty if the description has no roles.
RoleAttributes role_attributes(const Description& description);

/// The text of a DBC file with the description's roles in place of those that it had. All else stays as it is.
/// `plain` is the file as `read_dbc` got it. `original` is its bytes, whose encoding and line ends are kept.
std::string with_roles(std::string_view original, std::string_view plain, const Description& description);

} // namespace canvolt::dbc
