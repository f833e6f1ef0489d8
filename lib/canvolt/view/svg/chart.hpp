#pragma once

#include "canvolt/decode/log_clock.hpp"
#include "canvolt/pack/freshness.hpp"
#include "canvolt/record/record.hpp"
#include "canvolt/view/svg/track.hpp"

#include <unordered_map>

namespace canvolt {

/// Collects what a plot shows from a log's records, in constant memory.
class Chart final : public RecordSink {
public:
    /// More curves than this in a panel cannot be told apart, so they become one band for each family.
    static constexpr std::size_t most_curves = 8;
    static constexpr std::size_t most_alarm_lanes = 12;

    struct Outlier {
        std::string name;
        Duration at;
        double value;
        double deviation;
    };

    struct Band {
        std::string label;
        Track track;
        std::size_t sensors = 0;
    };

    struct Panel {
        std::string title;
        std::string unit;
        /// By label; empty once there are too many.
        std::map<std::uint64_t, std::pair<std::string, Track>> curves{};
        bool is_crowded = false;
        bool holds_cells = false;
        /// By family and the parts of an address, so that a pack's current is not mixed with its modules'.
        std::map<std::pair<std::string_view, unsigned>, Band> bands{};
        /// The furthest first.
        std::vector<Outlier> outliers{};
    };

    /// With no keys: voltage, current, temperatures and cells.
    explicit Chart(std::vector<std::string> keys) : keys_{std::move(keys)} {}

    void take(const Record& record) override;
    /// Call it once, after the last record.
    void finish();

    [[nodiscard]] const std::map<std::string, Panel>& panels() const { return panels_; }
    [[nodiscard]] const std::map<std::string, Track>& alarms() const { return alarms_; }
    /// `no_time` for a log without times, whose records then stand 1 s apart.
    [[nodiscard]] Time start() const { return start_; }
    [[nodiscard]] Duration length() const { return length_; }
    /// Records from before the first one, which have no place on the axis.
    [[nodiscard]] std::uint64_t out_of_order() const { return out_of_order_; }
    /// Where the logger's clock jumped. The axis goes on as if it had not.
    [[nodiscard]] std::span<const LogClock::Step> clock_steps() const { return clock_.steps(); }
    [[nodiscard]] std::vector<std::string> keys_without_values() const;

private:
    struct Sweep {
        std::vector<std::pair<double, Duration>> cells;
    };

    /// One key of one device.
    struct Sensor {
        Panel* panel;
        Band* band;
        /// Valid while the panel is not crowded.
        Track* curve = nullptr;
        Sweep* sweep = nullptr;
        unsigned cell = 0;
        std::optional<std::pair<Duration, double>> last{};
    };
    /// Where the fields of one shape of record go, so that names are looked at only once.
    struct Route {
        /// By field: absent until it has a number, and null if it is not drawn.
        std::vector<std::optional<Sensor*>> sensors;
        std::optional<std::size_t> alarms;
        Freshness freshness;
    };

    Panel* panel_for(const Record& record, const Field& field);
    Panel& panel(const std::string& order, std::string_view title, std::string_view unit);
    Sensor* sensor_for(const Record& record, const Field& field);
    void add(Sensor& sensor, const Record& record, double value, Duration at, Duration allowance);
    [[nodiscard]] std::string label_of(const Panel& panel, const Record& record, const Field& field) const;
    void note_cell(const Device& device, Sweep& sweep, unsigned cell, double volts, Duration at);
    void find_outliers(const Device& device, const Sweep& sweep);
    void note_alarms(const Record& record, const Field& field, Duration at);

    std::vector<std::string> keys_;
    std::map<std::string, Panel> panels_;
    std::map<std::string, Track> alarms_;
    std::map<std::pair<std::string_view, Device>, Sweep> sweeps_;
    std::unordered_map<std::uint64_t, Sensor> sensors_;
    std::unordered_map<std::uint64_t, Route> routes_;
    LogClock clock_;
    std::string_view first_bus_;
    Time start_ = no_time;
    Duration length_{};
    std::uint64_t records_ = 0;
    std::uint64_t out_of_order_ = 0;
};

/// One self-contained SVG that reads in grey too.
std::string to_svg(const Chart& chart, std::string_view title);

} // namespace canvolt
