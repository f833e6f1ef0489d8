#pragma once

#include <string>
#include <vector>

namespace canvolt {

/// Maps values to pixels, and puts its ticks on round numbers. The plot and the HTML report both use it.
class Axis {
public:
    struct Pixels {
        double from;
        double to;
    };
    struct Tick {
        double pixel;
        std::string label;
    };

    /// From `low` to `high`, which must be greater, with at most `most_steps` steps between its ticks.
    Axis(double low, double high, int most_steps, Pixels pixels);
    /// The same, widened so that both ends are ticks. Here `low` and `high` may be equal.
    static Axis with_round_ends(double low, double high, int most_steps, Pixels pixels);

    [[nodiscard]] double pixel(double value) const {
        return pixels_.from + (pixels_.to - pixels_.from) * (value - low_) / (high_ - low_);
    }
    [[nodiscard]] std::vector<Tick> ticks() const;

private:
    double low_;
    double high_;
    /// 1, 2 or 5 times a power of ten.
    double step_;
    Pixels pixels_;
};

} // namespace canvolt
