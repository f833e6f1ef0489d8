#pragma once

// Between the installed types and the library's own. Within `canvolt::api`, a plain `Record`, `Frame`, `Error`,
// `Bus` or `Decoder` is the installed one.

#include "canvolt/canvolt.hpp"
#include "canvolt/record/record.hpp"
#include "canvolt/support/diagnostic.hpp"

namespace canvolt::api {

Record to_public(const canvolt::Record& record);
/// Throws `std::invalid_argument` for a frame that CAN does not have.
canvolt::Frame to_internal(const Frame& frame);
/// `options.on_warning` as a sink that is never empty and never throws.
Notify warnings_of(const Options& options);

} // namespace canvolt::api
