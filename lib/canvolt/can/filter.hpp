#pragma once

#include "canvolt/can/frame.hpp"

#include <vector>

namespace canvolt {

/// candump's filters, with the kernel's meaning, so that they select the same frames from a bus and a log:
/// `ID:MASK`, `ID~MASK` (inverted), `#MASK` (error classes) and `j` (all must match, not any).
struct Filters {
    struct Rule {
        /// With the kernel's flags for 29 bits and remote frames.
        std::uint32_t id;
        std::uint32_t mask;
        bool inverted;
    };

    std::vector<Rule> rules;
    /// Unlike candump, canvolt takes every error frame unless told otherwise.
    std::uint32_t error_classes = CanId::largest_extended;
    bool joined = false;

    [[nodiscard]] bool pass(const Frame& frame) const;
    [[nodiscard]] bool pass_everything() const {
        return rules.empty() && error_classes == CanId::largest_extended;
    }
};

struct FilteredName {
    std::string name;
    Filters filters;
};

/// Splits `can0,100:700,200~7FF`. What does not read as a filter stays part of the name.
FilteredName split_filters(std::string_view argument);

} // namespace canvolt
