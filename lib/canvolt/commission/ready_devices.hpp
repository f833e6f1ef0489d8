#pragma once

// What set-baud, set, unlock, reset and flash do in the same way for every family, before its client takes
// over.

#include "canvolt/pack/survey.hpp"

namespace canvolt {

/// The selected devices that can take a command. A bare family passes over those without an address, and those
/// that are part of another. A device in any other odd state is refused, unless that is `also_ready`.
std::vector<Found> choose_ready(std::vector<Found> everyone, const Selector& selector, const Session& session,
                                Found::State also_ready = Found::State::ok);
std::vector<Found> find_ready(Survey& survey, const Selector& selector,
                              Found::State also_ready = Found::State::ok);

struct BitrateChange {
    Bitrate rate;
    /// Go ahead although others stay at the old rate.
    bool force = false;
    Duration wait{};
};

/// Throws unless the family can be set to this rate.
void require_bitrate(const Family& family, Bitrate rate);
void change_bitrate(Survey& survey, const Selector& selector, const BitrateChange& change,
                    const Report& report);

/// Reads `KEY=VALUE` words. Throws for a bad one, before anything is sent.
Settings parse_settings(const Family& family, std::span<const std::string> words);
void change_settings(Survey& survey, const Selector& selector, const Settings& settings,
                     std::optional<Duration> hold, const Report& report);

} // namespace canvolt
