#pragma once

#include "canvolt/poll/scanner.hpp"

namespace canvolt {

/// In any letter case, with or without a leading `v` on `expected`.
bool is_version(std::string_view version, std::string_view expected);

/// Asks any family's devices for their firmware version. Returns whether all have the expected one.
bool check_versions(Scanner& scanner, const Selector& selector, const std::string& expected,
                    RecordSink& results);

} // namespace canvolt
