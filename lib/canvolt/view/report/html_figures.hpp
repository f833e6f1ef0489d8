#pragma once

#include "canvolt/health/plot_data.hpp"
#include "canvolt/health/suspects.hpp"
#include "canvolt/view/report/html.hpp"

#include <span>

namespace canvolt::html {

struct Caption {
    std::string title;
    /// What the axes and the lines are.
    std::string legend;
};

enum class Stroke : std::uint8_t { curve, dots };

/// Nothing for an empty sketch.
Html curve_figure(const Caption& caption, const health::PlotData& plot_data, Stroke stroke);

/// Where bars stand. From the median, they show a spread that is small beside the values.
enum class Foot : std::uint8_t { zero, median };

/// A bar for each cell, times `factor`, with its error. The `suspects` are dark and carry their number.
/// Nothing if no cell has a value.
Html bar_figure(const Caption& caption, std::span<const std::optional<health::Estimate>> cells, double factor,
                const health::Suspects& suspects, Foot foot);

} // namespace canvolt::html
