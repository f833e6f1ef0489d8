#pragma once

#include "canvolt/decode/record_filter.hpp"
#include "canvolt/pack/pack.hpp"
#include "canvolt/view/svg/track.hpp"

#include <unordered_map>

namespace canvolt {

/// Collects what a plot shows from a pack, in constant memory. The pack decides where a curve has a gap.
class Chart final : private Pack::Listener {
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
        bool shows_bands = false;
        bool holds_cells = false;
        /// By family and the parts of an address, so that a pack's current is not mixed with its modules'.
        std::map<std::pair<std::string_view, unsigned>, Band> bands{};
        /// The furthest first.
        std::vector<Outlier> outliers{};
    };

    /// With no keys: voltage, current, temperatures and cells.
    Chart(Pack& pack, RecordSelection selection, std::vector<std::string> keys);
    Chart(const Chart&) = delete;
    ~Chart() override;

    /// Call it once, after `Pack::finish`.
    void finish();

    [[nodiscard]] const std::map<std::string, Panel>& panels() const { return panels_; }
    [[nodiscard]] const std::map<std::string, Track>& alarms() const { return alarms_; }
    /// `no_time` for a log without times, whose records then stand 1 s apart.
    [[nodiscard]] Time start() const { return start_; }
    [[nodiscard]] Duration length() const { return length_; }
    /// Records from before the first one, which have no place on the axis.
    [[nodiscard]] std::uint64_t out_of_order() const { return out_of_order_; }
    /// Where the logger's clock jumped. The axis goes on as if it had not.
    [[nodiscard]] std::span<const LogClock::Step> clock_steps() const {
        return pack_.decoder().clock().steps();
    }
    [[nodiscard]] std::vector<std::string> keys_without_values() const;

private:
    /// One key of one device.
    struct Sensor {
        Panel* panel;
        Band* band;
        /// Valid until the panel changes to bands.
        Track* curve = nullptr;
        std::optional<std::pair<Duration, double>> last{};
    };
    /// Where the fields of one of a device's message slots go, so that their names are looked at only once.
    struct Route {
        /// By field: absent until it has a number, and null if it is not drawn.
        std::vector<std::optional<Sensor*>> sensors;
        std::optional<std::size_t> alarms;
        bool has_timed_out = false;
        /// The alarm lanes that its last record lit, and when that came.
        std::vector<Track*> active_lanes;
        Duration last{};
    };
    struct DeviceRoutes {
        const DeviceState* state = nullptr;
        std::vector<Route> by_slot;
        /// None of its slots times out up to this time.
        Time first_timeout = never;
    };

    void before_update(const Record& record, std::size_t device, Time time) override;
    void on_update(const Pack::Update& update) override;
    void on_sweep(const Pack::Sweep& sweep) override;
    Route& route_for(const Pack::Update& update);
    Panel* panel_for(const Record& record, const Field& field);
    Panel& panel(const std::string& order, std::string_view title, std::string_view unit);
    Sensor* sensor_for(const Record& record, const Field& field);
    static void add(Sensor& sensor, double value, Duration at, bool follows_gap);
    [[nodiscard]] std::string label_of(const Panel& panel, const Record& record, const Field& field) const;
    void note_alarms(Route& route, const Record& record, Duration at);

    Pack& pack_;
    RecordSelection selection_;
    std::vector<std::string> keys_;
    std::map<std::string, Panel> panels_;
    std::map<std::string, Track> alarms_;
    std::unordered_map<std::uint64_t, Sensor> sensors_;
    /// By `Pack::Update::device`.
    std::vector<DeviceRoutes> devices_;
    /// Kept between sweeps for its memory.
    std::vector<double> volts_;
    std::string_view first_bus_;
    Time start_ = no_time;
    Duration length_{};
    std::uint64_t records_ = 0;
    std::uint64_t out_of_order_ = 0;
};

/// One self-contained SVG that reads in grey too.
std::string to_svg(const Chart& chart, std::string_view title);

} // namespace canvolt
