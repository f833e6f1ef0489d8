#pragma once

#include "canvolt/dbc/database.hpp"
#include "canvolt/protocol/family.hpp"

namespace canvolt::dbc {

/// A family of one device that has no address, and whose messages are the database's. It only listens.
/// `name` is a `declared_text` such as `dbc:load`. With no `buses`, the device may be on any.
std::unique_ptr<Family> make_family(std::string name, Description description,
                                    std::vector<std::string> buses = {});

} // namespace canvolt::dbc
