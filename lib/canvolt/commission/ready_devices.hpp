#pragma once

#include "canvolt/poll/scanner.hpp"

namespace canvolt {

/// The selected devices that can take a command. A bare family passes over those without an address, and those
/// that are part of another. A device in any other odd state is refused, unless that is `also_ready`.
std::vector<Found> choose_ready(std::vector<Found> everyone, const Selector& selector, const Session& session,
                                Found::State also_ready = Found::State::ok);
std::vector<Found> find_ready(Survey& survey, const Selector& selector,
                              Found::State also_ready = Found::State::ok);

} // namespace canvolt
