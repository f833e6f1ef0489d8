#pragma once

#include "canvolt/health/fit/line_fit.hpp"
#include "canvolt/health/plot_data.hpp"

#include <array>
#include <cstdint>

namespace canvolt::health {

/// Each voltage is paired with the current on the line between the two readings around it. That is wrong if
/// the load stepped in between. `sure` leaves those pairs out, which is exact for a load that holds between its
/// steps. A vehicle's load never holds, so there `all` is needed.
enum class Pairing : std::uint8_t { all, sure };

/// A fit of voltage to current and time, pooled over stretches that each have their own trend in time.
class PooledFit {
public:
    /// The two have the same times. Returns false, and takes nothing, if the current hardly changed.
    bool add(Samples amps, Samples volts);

    /// Volts for each ampere. Absent if nothing was taken.
    [[nodiscard]] std::optional<Estimate> slope(Resolution volts, double amps_step) const;
    /// Volts against amperes in the stretch that tells most, with the trend in time taken out.
    [[nodiscard]] PlotData plot_data() const;

private:
    /// Of what is left of the current and the voltage once time is fitted.
    double current_squares_ = 0;
    double products_ = 0;
    /// Of neighbouring currents.
    double current_products_ = 0;
    double voltage_squares_ = 0;
    double pairs_ = 0;
    double freedom_ = -1;
    /// Of each stretch's own residuals: their squares, and the products of neighbours.
    double residual_squares_ = 0;
    double residual_products_ = 0;
    double best_squares_ = 0;
    std::vector<PlotData::Point> best_stretch_;
};

/// How a battery's voltages follow a changing current, a minute at a time, which takes out the state of charge.
class ResistanceWatch {
public:
    void add_current(double time, double amps);
    void add(std::size_t channel, double time, double volts);
    /// Fits what is waiting, and starts afresh.
    void interrupt();

    [[nodiscard]] bool has_heard_current() const { return has_heard_current_; }
    [[nodiscard]] const PooledFit& fit(std::size_t channel, Pairing pairing) const;

private:
    struct Channel {
        std::vector<Sample> waiting;
        /// By `Pairing`.
        std::array<PooledFit, 2> fits;
    };

    /// Returns false if the load did not change.
    bool fit_waiting();
    [[nodiscard]] bool is_window_full() const;
    void close_window();

    std::vector<Sample> amps_;
    std::vector<Channel> channels_;
    double current_interval_ = 0;
    bool has_heard_current_ = false;
};

} // namespace canvolt::health
