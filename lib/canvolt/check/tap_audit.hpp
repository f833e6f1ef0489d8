#pragma once

#include "canvolt/check/findings.hpp"

namespace canvolt {

/// Holds each of a device's taps against its total.
class TapAudit {
public:
    explicit TapAudit(Findings& findings) : findings_{findings} {}

    void on_update(const Pack::Update& update);

private:
    /// Which of a part's fields are taps, and which is the total.
    struct Layout {
        std::vector<std::pair<unsigned, std::size_t>> field_of_tap;
        std::optional<std::size_t> total;
    };
    struct Tap {
        /// While it waits for the next total.
        std::optional<Decimal> volts;
        Time time = no_time;
        int mismatches = 0;
    };
    struct Module {
        std::vector<Layout> layouts;
        std::array<Tap, tap_count> by_tap{};
        std::optional<double> total;
    };

    static Layout layout_of(const Record& record);
    void note_total(const Pack::Update& update, Module& module, double total);

    Findings& findings_;
    std::vector<Module> modules_;
};

} // namespace canvolt
