#pragma once

#include "canvolt/health/assessment.hpp"
#include "canvolt/health/dc_resistance.hpp"
#include "canvolt/health/rest.hpp"

#include <functional>

namespace canvolt::health {

/// What is known of a module besides its readings.
struct ModuleSpec {
    Storage storage = Storage::capacitor;
    std::optional<double> rated_volts{};
    /// 0 where only its frames show how many it has.
    unsigned cells = 0;
    /// One count, of the module's voltage and its taps, of a cell, and of its own current.
    double volts_step = 0;
    double cell_step = 0;
    double amps_step = 0;
    unsigned taps = 0;
    /// As in `Recording`.
    double time_error = 0;
    /// False for a module from a DBC file with no `storage`, which is then followed like a battery.
    bool is_storage_known = true;
};

/// The current through all modules, as `--current` gives it.
struct CurrentInputs {
    std::optional<double> stated_amps{};
    const CurrentFile* file = nullptr;
    /// Whether a sensor's readings go to each watch's `add_current`.
    bool is_sensed = false;
    double step = 0;
    double log_start = 0;
    /// Whether the readings are rows of a table, in which a long gap is no loss.
    bool is_from_table = false;
};

/// Follows one module's readings for any length of time, in bounded memory. It keeps what came since the module
/// was last charged, and measures that when the next charge begins. Times are in seconds.
class ModuleWatch {
public:
    /// `supply` must outlive the watch.
    ModuleWatch(std::function<ModuleSpec()> spec, const CurrentInputs& supply);

    /// Asks for the spec again, since a module may state its rating or scale late.
    void update_spec();

    /// Call it before the readings of each new time.
    void advance(double time);
    void add_total(double volts);
    /// Counted from 1.
    void add_cell(unsigned number, double volts);
    /// The sum of all cells in one sweep, at the mean of their times. On a straight fall that is exact.
    void add_sweep(double time, double volts);
    void add_tap(unsigned number, double volts);
    void add_own_current(double amps);
    void set_balancing(bool is_balancing);
    /// Charge goes to or from another module just now.
    void note_transfer();
    void add_current(double time, double amps);

    [[nodiscard]] bool has_heard_voltage() const { return has_total_ || has_cells_; }
    [[nodiscard]] Assessment conclude();

private:
    /// The parts follow, from `first_part` on.
    enum Channel : std::size_t { total, sum_of_cells, first_part };

    void add(std::size_t channel, double time, double volts);
    void use_current(double time, double amps);
    void note_level(double time, double volts, double step);
    void count_file_current();
    void end_episode();
    void interrupt();
    [[nodiscard]] Resolution resolution_of(std::size_t channel) const;
    [[nodiscard]] double amps_step() const { return has_own_current_ ? spec_.amps_step : supply_.step; }
    [[nodiscard]] std::pair<std::size_t, Pairing> resistance_basis() const;
    [[nodiscard]] std::optional<Estimate> slope_of(std::size_t channel, Pairing pairing) const;
    [[nodiscard]] Recording recording() const;
    [[nodiscard]] CurrentSource current() const;
    void assess_resistance(Assessment& assessment) const;
    void assess_throughput(Assessment& assessment) const;
    void assess_rest(Assessment& assessment) const;

    std::function<ModuleSpec()> ask_spec_;
    ModuleSpec spec_;
    const CurrentInputs& supply_;
    double now_ = 0;

    unsigned cells_;
    /// 0 until a tap is heard.
    unsigned taps_ = 0;
    double last_total_ = 0;
    bool has_total_ = false;
    bool has_cells_ = false;
    bool has_own_current_ = false;

    /// Since the module was last charged.
    std::vector<Trace> traces_;
    Trace amps_;
    double peak_ = 0;
    double trough_ = 0;
    Discharge best_;
    unsigned discharges_ = 0;

    RestWatch rest_;
    bool is_balancing_ = false;
    bool has_balanced_ = false;
    bool carries_current_ = false;
    ResistanceWatch resistance_;

    ThroughputMeter meter_;
    /// For a battery whose current is in a file: its shift, and how many of its samples were counted.
    std::optional<ClockShift> file_shift_;
    std::size_t file_place_ = 0;
};

} // namespace canvolt::health
