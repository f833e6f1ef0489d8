#include "canvolt/view/report/html_figures.hpp"

#include "canvolt/support/text.hpp"
#include "canvolt/view/svg/axis.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt::html {
namespace {

using health::Estimate;
using Point = health::PlotData::Point;

// In the picture's own pixels.
constexpr double figure_width = 340;
constexpr double left_margin = 40;
constexpr double right_margin = 8;
constexpr double top_margin = 6;
constexpr double bottom_margin = 16;
constexpr double curve_height = 140;
constexpr double bars_height = 92;

std::string path(std::string_view kind, const std::string& steps) {
    return steps.empty() ? "" : text(R"(<path class="{}" d="{}"/>)", kind, steps);
}

std::string label_below(double x, double height, std::string_view label, bool is_named = false) {
    return text(R"(<text {}x="{:.1f}" y="{}">{}</text>)", is_named ? R"(class="named" )" : "", x, height - 4,
                label);
}

std::string grid_of(const Axis& vertical) {
    std::string lines;
    std::string labels;
    for (const auto& [y, label] : vertical.ticks()) {
        lines += text("M{} {:.1f}H{}", left_margin, y, figure_width - right_margin);
        labels += text(R"(<text class="y" x="{}" y="{:.1f}">{}</text>)", left_margin - 4, y + 3, label);
    }
    return path("grid", lines) + labels;
}

Html framed(const Caption& caption, double height, const std::string& drawing) {
    const auto picture = text(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{}">{}</svg>)", figure_width,
                              height, Html{caption.title}.markup(), drawing);
    return element("figure",
                   element("figcaption", Html{caption.title + " "} + element("span", caption.legend)) +
                       Html::trusted(picture));
}

/// Every cell's number if there are few, else some round ones; and never one that would touch a named one.
bool is_labelled(unsigned number, std::size_t count, const std::vector<unsigned>& named) {
    const auto room = static_cast<unsigned>(count / 20);
    const auto is_near = [&](unsigned other) {
        return std::max(other, number) - std::min(other, number) <= room;
    };
    return (count <= 16 || number == 1 || number % 8 == 0) && std::ranges::none_of(named, is_near);
}

} // namespace

Html curve_figure(const Caption& caption, const health::PlotData& plot_data, Stroke stroke) {
    auto all = plot_data.measured;
    if (all.empty())
        return {};
    all.insert(all.end(), plot_data.fitted.begin(), plot_data.fitted.end());
    const auto [left, right] = std::ranges::minmax(all, {}, &Point::x);
    const auto [low, high] = std::ranges::minmax(all, {}, &Point::y);
    const auto across = Axis::with_round_ends(left.x, right.x, 8, {left_margin, figure_width - right_margin});
    const auto up = Axis::with_round_ends(low.y, high.y, 5, {curve_height - bottom_margin, top_margin});
    const auto through = [&](const std::vector<Point>& points, bool as_dots) {
        std::string steps;
        for (const auto& point : points)
            steps += text("{}{:.1f} {:.1f}{}", steps.empty() || as_dots ? "M" : "L", across.pixel(point.x),
                          up.pixel(point.y), as_dots ? "h0" : "");
        return steps;
    };

    auto drawing = grid_of(up);
    for (const auto& [x, label] : across.ticks())
        drawing += label_below(x, curve_height, label);
    std::string band;
    for (const auto& point : plot_data.band)
        band += text("M{} {:.1f}H{:.1f}V{}", left_margin, up.pixel(point.y), across.pixel(point.x),
                     curve_height - bottom_margin);
    drawing +=
        path("band", band) +
        path(stroke == Stroke::dots ? "dots" : "curve", through(plot_data.measured, stroke == Stroke::dots)) +
        path("fit", through(plot_data.fitted, false));
    return framed(caption, curve_height, drawing);
}

Html bar_figure(const Caption& caption, std::span<const std::optional<Estimate>> cells, double factor,
                const health::Suspects& suspects, Foot foot) {
    std::vector<double> values;
    std::vector<double> extremes;
    for (const auto& cell : cells) {
        if (cell) {
            values.push_back(cell->value * factor);
            extremes.insert(extremes.end(), {cell->least() * factor, cell->most() * factor});
        }
    }
    if (values.empty())
        return {};
    const double base = foot == Foot::zero ? 0 : health::median(values);
    extremes.push_back(base);
    const auto [low, high] = std::ranges::minmax(extremes);
    const auto up = Axis::with_round_ends(low, high, 4, {bars_height - bottom_margin, top_margin});
    const double pitch = (figure_width - left_margin - right_margin) / static_cast<double>(cells.size());
    const double width = std::min(pitch * 0.8, 30.0);

    const auto named = suspects.value_or(std::vector<unsigned>{});
    std::array<std::string, 2> bars;
    std::string errors;
    std::string labels;
    for (unsigned number = 1; number <= cells.size(); ++number) {
        const double x = left_margin + pitch * (number - 0.5);
        const bool is_named = std::ranges::count(named, number) > 0;
        if (is_named || is_labelled(number, cells.size(), named))
            labels += label_below(x, bars_height, std::to_string(number), is_named);
        if (!cells[number - 1])
            continue;
        const auto cell = *cells[number - 1] * factor;
        // A cell right at the foot still shows that it is there.
        const double top = up.pixel(cell.value);
        const double bottom = std::abs(top - up.pixel(base)) < 1 ? top + 1 : up.pixel(base);
        bars.at(is_named ? 1 : 0) +=
            text("M{:.1f} {:.1f}V{:.1f}h{:.1f}V{:.1f}z", x - width / 2, bottom, top, width, bottom);
        if (cell.error > 0)
            errors += text("M{:.1f} {:.1f}V{:.1f}", x, up.pixel(cell.least()), up.pixel(cell.most()));
    }
    return framed(caption, bars_height,
                  grid_of(up) + path("bars", bars[0]) + path("named", bars[1]) + path("error", errors) +
                      labels);
}

} // namespace canvolt::html
