#pragma once

#include <vector>

namespace canvolt::health {

/// What a figure was read from, in few enough points to draw.
struct PlotData {
    struct Point {
        double x;
        double y;
    };

    std::vector<Point> measured{};
    /// The two ends of the fitted line, or nothing.
    std::vector<Point> fitted{};
    /// For a discharge: where it enters and leaves the capacitance's band, or nothing.
    std::vector<Point> band{};
};

} // namespace canvolt::health
