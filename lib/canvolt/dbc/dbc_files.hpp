#pragma once

#include "canvolt/dbc/database.hpp"

namespace canvolt::dbc {

/// A family for each file, from arguments of the form `FILE[,bus=NAME][,ROLE=SIGNAL]...`. `load.dbc` is
/// `dbc:load`. `notify` hears of what is skipped in them.
std::vector<std::unique_ptr<Family>> load_families(const std::vector<std::string>& arguments,
                                                   const Notify& notify);

struct DeclaredDevice {
    /// Such as `dbc:load`.
    std::string name;
    Description description;
};

/// The same files, for a caller that needs their layouts. It has no buses, so `bus=NAME` is ignored.
std::vector<DeclaredDevice> load_devices(const std::vector<std::string>& arguments, const Notify& notify);
std::vector<std::unique_ptr<Family>> make_families(std::span<const DeclaredDevice> devices);

/// The file of one such argument, with its roles stored in it as attributes.
std::string file_with_roles(const std::string& argument, const Notify& notify);

} // namespace canvolt::dbc
