#pragma once

#include "canvolt/check/values/spread_filter.hpp"
#include "canvolt/check/values/value_history.hpp"

namespace canvolt {

/// Holds each of a device's taps against its total. It also gives the history the extremes and the spread of
/// the sections between the taps.
class TapAudit {
public:
    TapAudit(const Pack& pack, ValueHistory& history, Findings& findings)
        : pack_{pack}, history_{history}, findings_{findings} {}

    void on_update(const Pack::Update& update) {
        if (slots_.includes(update))
            take(update);
    }
    void on_taps(const Pack::Update& update, const TapAligner& taps);
    /// After the last frame.
    void finish();

private:
    /// Where a slot's fields are.
    struct Layout {
        std::vector<std::pair<unsigned, std::size_t>> field_of_tap;
        std::optional<std::size_t> total;
        bool has_own_sections = false;
    };
    struct Tap {
        /// While it waits for the next total.
        std::optional<Decimal> volts;
        Time time = no_time;
        int mismatches = 0;
    };
    struct Module {
        std::vector<Layout> layouts;
        std::vector<Tap> taps;
        std::optional<double> total;
        /// From `widest_spread_of`; 0 until it is needed.
        double widest_spread = 0;
        SpreadFilter spread;
    };

    static Layout layout_of(const Record& record, unsigned taps);
    [[nodiscard]] double widest_spread_of(const Pack::Update& update) const;
    void note_total(const Pack::Update& update, Module& module, double total);
    void note_own_sections(const Pack::Update& update);
    void take(const Pack::Update& update);

    const Pack& pack_;
    ValueHistory& history_;
    Findings& findings_;
    std::vector<Module> modules_;
    SlotChoice slots_;
};

} // namespace canvolt
