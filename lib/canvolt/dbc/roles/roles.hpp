#pragma once

// Which signals of a DBC file are a module's voltage, current, cells and so on. See ROLES in canvolt-dbc(5).

#include "canvolt/dbc/database.hpp"
#include "canvolt/support/io/output.hpp"

namespace canvolt::dbc {

constexpr std::size_t most_signals_in_role = 2048;

/// An option of `--dbc`, such as `cells=Cell*`.
struct RoleOption {
    /// In lower case.
    std::string key;
    std::string value;

    friend bool operator==(const RoleOption&, const RoleOption&) = default;
};
bool is_role_option(std::string_view key);

/// Gives the signals the roles that the options name. An option replaces what the file's attributes say about
/// that role. Throws a usage error for an option that fits no signal, and names the near ones.
void assign_roles(Description& description, std::span<const RoleOption> options, std::string_view file_name,
                  const Notify& notify);

} // namespace canvolt::dbc
