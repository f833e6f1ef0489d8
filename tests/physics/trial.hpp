#pragma once

// A random pack on a random logger, with the verdict that it deserves.

#include "senders.hpp"

namespace physics {

struct Trial {
    const Vendor* vendor = nullptr;
    Fault fault = Fault::none;
    /// The module that has the fault.
    std::string device;
    /// `KEY=VALUE` for `--max`. The healthy modules are within it at every moment. It may be empty.
    std::string limit;
    /// In the order and with the times of the log.
    std::vector<SentFrame> frames;
};

/// Seeds take the six families in turn. Six healthy packs are followed by six faulty ones, and the faulty ones
/// of a family take its faults in turn.
Trial make_trial(std::uint64_t seed);

/// Runs `check` on it. Returns what is wrong with the verdict, in words; empty if it is right. A faulty pack
/// must fail for its fault, on the module that has it.
std::string wrong_verdict(const Trial& trial);

std::string_view to_string(Fault fault);
/// As `candump -L` writes it.
std::string to_log(const Trial& trial);

} // namespace physics
