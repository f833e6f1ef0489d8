#pragma once

// What each family makes of one frame, with no earlier frames to go by.

#include "canvolt/dbc/dbc_files.hpp"
#include "canvolt/family/registry.hpp"

namespace canvolt {

/// Where a value lies in its frame, and how it is scaled.
struct FieldOrigin {
    /// From 0, with the least significant last for a value of several.
    std::vector<unsigned> bytes;
    /// The lowest and highest bit, for a value that is only a part of one byte.
    std::optional<std::pair<unsigned, unsigned>> bits{};
    /// These are empty for a value that is not one number, such as a serial or a list of flags.
    std::string raw{};
    std::string factor{};
    std::string offset{};
};

struct FrameReading {
    /// From best to worst.
    enum class Likelihood : std::uint8_t { declared, likely, possible, unlikely, ruled_out };

    /// With no address and no message if the family is ruled out.
    Record record;
    /// One for each of the record's fields. It has no bytes for a value that follows from others.
    std::vector<FieldOrigin> origins{};
    Likelihood likelihood = Likelihood::ruled_out;
    /// Why it is not likely, as a sentence without its capital and full stop.
    std::string reason{};
    /// Advice on how to read the frame better, such as the option that gives a scale.
    std::vector<std::string> notes{};
};

std::string_view to_string(FrameReading::Likelihood likelihood);

/// For each family that has a message on the frame's identifier, best first. A frame about several modules has
/// a reading for each. `declared` are the DBC files behind the declared families.
std::vector<FrameReading> readings_of(const Frame& frame, const Families& families,
                                      std::span<const dbc::DeclaredDevice> declared = {});

} // namespace canvolt
