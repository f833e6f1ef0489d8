#pragma once

// What a module of each family sends, written byte by byte from the vendors' documents and not from the
// library's layouts.

#include "physics.hpp"

#include <string>
#include <string_view>

namespace physics {

enum class Fault : std::uint8_t {
    none,
    /// The device sets an alarm flag for a few rounds.
    alarm,
    /// It is away once for five periods and three seconds.
    dropout,
    /// After a steady start it is mostly away.
    loose_connector,
    /// One or two more devices, charged much less, send on its address.
    twins,
    /// A cell or a section is off by more than the user's limit.
    imbalance,
    /// A value is past the vendor's error limit, and no flag is set.
    past_error_limit,
    /// From some time on, its parts do not add up to its total.
    wrong_sum,
    /// SECH only.
    frozen_count,
    stops_measuring,
    open_wire,
};

struct SentFrame {
    double time;
    std::uint32_t id;
    std::vector<std::uint8_t> data;
};

/// One device on the bus.
struct Module {
    /// From 1.
    int address;
    Stack stack;
    double period;
    /// How long after one frame's values those of the next are measured, where the vendor does not say.
    double skew;
    int celsius;
    Fault fault = Fault::none;
    double fault_from = 0;
    /// How many rounds it had sent before the log began.
    int first_round = 0;
};

struct Vendor {
    std::string_view family;
    int cells;
    /// Of a module that is about 80% full.
    Cell cell;
    double most_amps;
    /// How far the load may move a cell's open-circuit voltage.
    double most_volts_drawn;
    std::vector<double> periods;
    /// The key of the spread that a user would limit, and how many cells a section has; 0 for none.
    std::string_view spread_key;
    int cells_in_section;
    /// Those besides `alarm`, `dropout`, `loose_connector` and `twins`.
    std::vector<Fault> own_faults;
    /// Appends one round of the module's frames.
    void (*send)(const Module& module, const Load& load, double time, int round, Random& random,
                 std::vector<SentFrame>& frames);
    /// Of the module with an address, as canvolt writes it.
    std::string (*name)(int address);
};

const std::vector<Vendor>& vendors();

} // namespace physics
