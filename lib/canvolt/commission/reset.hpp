#pragma once

#include "canvolt/poll/scanner.hpp"

namespace canvolt {

struct ResetRequest {
    Selector devices;
    /// One of the family's `Traits::resets`.
    std::string_view kind;
};

/// An empty `kind` means the family's mildest. Throws if the family has no such reset, before anything is sent.
ResetRequest plan_reset(const Selector& devices, std::string_view kind);
/// `patience` is how long a rescue keeps trying.
void reset_devices(Scanner& scanner, const ResetRequest& request, Duration patience, const OnChange& report);

} // namespace canvolt
