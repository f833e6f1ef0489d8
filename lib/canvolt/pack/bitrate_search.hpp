#pragma once

#include "canvolt/pack/survey.hpp"

namespace canvolt {

/// Sets the link to the rate at which devices talk or answer. If there is none, it puts the link back and
/// returns false.
bool find_bitrate(Survey& survey);

} // namespace canvolt
