#pragma once

#include "canvolt/poll/scanner.hpp"

namespace canvolt {

/// Asks for devices under each of the families' `usual_identifiers`, as far as the gate allows. Those that
/// reply are added to the decoder's `unknown_traffic`. Call it after a search, which shows the gate who is
/// there.
void ask_on_other_identifiers(Scanner& scanner);

} // namespace canvolt
