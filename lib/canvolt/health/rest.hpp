#pragma once

#include "canvolt/health/fit/line_fit.hpp"
#include "canvolt/health/plot_data.hpp"

namespace canvolt::health {

/// Several voltages over a time in which nothing was drawn, each as its means over equal blocks of time.
struct Rest {
    double start = 0;
    double end = 0;
    /// The module's, at the end.
    double volts = 0;
    std::vector<std::vector<Sample>> channels{};

    /// In volts a second. Absent for a channel that was heard in too few blocks.
    [[nodiscard]] std::optional<Estimate> drift(std::size_t channel, Resolution resolution) const;
    /// Volts against minutes from the start.
    [[nodiscard]] PlotData plot_data(std::size_t channel) const;
};

/// Finds the longest rest in a stream of voltages, in bounded memory. One at a much higher voltage is preferred
/// to a longer one, since a leak shows best there.
class RestWatch {
public:
    /// Seconds. In less, a leak of a milliampere does not move a large cell by one count.
    static constexpr double shortest = 300;

    void add(std::size_t channel, double time, double volts);
    /// The module's voltage. One that moves faster than self-discharge can ends the rest.
    void note_level(double time, double volts, double step);
    /// Ends the rest. The next begins with the next voltage.
    void interrupt();

    /// Call `interrupt` first.
    [[nodiscard]] const std::optional<Rest>& longest() const { return longest_; }

private:
    struct Sums {
        double time = 0;
        double volts = 0;
        double count = 0;
    };

    void widen_blocks();
    [[nodiscard]] bool is_best_so_far() const;
    void keep();

    /// By block, then channel; those past `used_` are empty.
    std::vector<std::vector<Sums>> blocks_;
    std::size_t used_ = 0;
    double width_ = 0;
    double start_ = 0;
    double end_ = 0;
    double volts_ = 0;
    /// The voltages between which the module can be if it has rested since `start_`.
    struct Corridor {
        double floor;
        double ceiling;
        double time;
    };
    std::optional<Corridor> corridor_;
    std::optional<Rest> longest_;
};

} // namespace canvolt::health
