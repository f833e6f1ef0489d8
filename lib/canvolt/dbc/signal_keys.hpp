#pragma once

#include "canvolt/dbc/roles/role_decoder.hpp"
#include "canvolt/record/key.hpp"

namespace canvolt::dbc {

/// For each message, the keys of its signals. A key is the signal's name, or `Message.Signal` where that is one
/// of a record's own, such as `time`. No two of one message are the same, nor are any two unique names.
std::vector<std::vector<KeyDeclaration>> signal_keys(const Database& database, const CommonKeys& common);

} // namespace canvolt::dbc
