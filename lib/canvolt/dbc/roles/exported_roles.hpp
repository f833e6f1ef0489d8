#pragma once

#include "canvolt/dbc/roles/role_attributes.hpp"
#include "canvolt/family/registry.hpp"

#include <set>

namespace canvolt::dbc {

/// The roles in a DBC file that canvolt writes for a built-in family. A DBC file is read back as one device, so
/// only a file for one device gets roles.
class ExportedRoles {
public:
    ExportedRoles(std::span<const Placement> placements, const Families& families);

    /// The file has a signal of this name for the key.
    void note(const Placement& placement, const Key& key, const std::string& name);
    [[nodiscard]] RoleAttributes attributes() const;

private:
    std::optional<Device> device_;
    std::vector<RequiredMessage> required_;
    Description description_;
    /// The roles that only one signal may have, once it has them.
    std::set<std::string> taken_;
};

} // namespace canvolt::dbc
