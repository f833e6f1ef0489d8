#include "canvolt/support/text.hpp"
#include "canvolt/view/svg/axis.hpp"
#include "canvolt/view/svg/chart.hpp"
#include "canvolt/view/xml.hpp"

#include <cmath>
#include <limits>

namespace canvolt {
namespace {

constexpr double left = 74;
constexpr double right = 800;
constexpr double page_width = 1080;
constexpr double panel_height = 140;
constexpr double panel_gap = 38;
constexpr double line_height = 14;

/// Each differs from its neighbours in its dashes too, for print in grey.
struct Pen {
    std::string_view colour;
    std::string_view dashes;
};
constexpr std::array<Pen, Chart::most_curves> pens{{{"#000000", "none"},
                                                    {"#0072b2", "7 3"},
                                                    {"#d55e00", "2 3"},
                                                    {"#009e73", "9 3 2 3"},
                                                    {"#aa4499", "13 4"},
                                                    {"#8a6d00", "4 5"},
                                                    {"#555555", "9 3 2 3 2 3"},
                                                    {"#332288", "1 5"}}};

/// The values that a panel shows. They count in a power of ten where their labels would be too long without.
struct ValueRange {
    int exponent = 0;
    double unit = 1;
    double low = 0;
    double high = 1;
};

ValueRange range_of(const Chart::Panel& panel) {
    ValueRange range{.low = std::numeric_limits<double>::max(), .high = std::numeric_limits<double>::lowest()};
    for (const auto& [group, band] : panel.bands) {
        range.low = std::min(range.low, band.track.extremes().low);
        range.high = std::max(range.high, band.track.extremes().high);
    }
    const double size = std::max(std::abs(range.low), std::abs(range.high));
    if (size >= 1e9 || (size < 1e-4 && size > 1e-305)) {
        for (; size / range.unit >= 10; range.unit *= 10)
            ++range.exponent;
        for (; size / range.unit < 1; range.unit /= 10)
            --range.exponent;
    }
    range.low /= range.unit;
    range.high /= range.unit;
    // A label has room for ten digits.
    const double finest = std::max(size / range.unit, 1.0) * 1e-8;
    const double margin = range.high > range.low ? std::max((range.high - range.low) / 12, finest)
                                                 : std::max(std::abs(range.high) / 20, 1.0);
    range.low -= margin;
    range.high += margin;
    return range;
}

std::string heading(const Chart::Panel& panel, const ValueRange& range) {
    const auto unit = text("{} {}", range.exponent == 0 ? "" : text("×1e{}", range.exponent), panel.unit);
    return trim(unit).empty() ? panel.title : text("{} ({})", panel.title, trim(unit));
}

std::string utc(Time time) {
    using namespace std::chrono;
    const year_month_day date{floor<days>(time)};
    const hh_mm_ss clock{floor<std::chrono::seconds>(time - floor<days>(time))};
    return text("{}-{:02}-{:02} {:02}:{:02}:{:02} UTC", int{date.year()}, unsigned{date.month()},
                unsigned{date.day()}, clock.hours().count(), clock.minutes().count(), clock.seconds().count());
}

class Drawing {
public:
    explicit Drawing(const Chart& chart) : chart_{chart}, span_{std::max(seconds(chart.length()), 0.01)} {
        if (chart.start() == no_time)
            unit_ = {1, "records"};
        else if (span_ > 4 * 3600)
            unit_ = {3600, "h"};
        else if (span_ > 600)
            unit_ = {60, "min"};
    }

    std::string page(std::string_view title) {
        label(left, 22, xml_escaped(title), "font-size=\"15\" font-weight=\"bold\"");
        if (const auto steps = chart_.clock_steps(); !steps.empty())
            label(right, 40,
                  xml_escaped(text("dotted line: {}{}", to_string(steps.front()),
                                   steps.size() > 1 ? ", and again later" : "")),
                  "text-anchor=\"end\"");
        for (const auto& [order, panel] : chart_.panels())
            draw_panel(panel);
        draw_alarms();
        return text("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} "
                    "{1}\" font-family=\"sans-serif\" "
                    "font-size=\"11\" stroke-linejoin=\"round\">\n<title>{2}</title>\n<rect width=\"100%\" "
                    "height=\"100%\" fill=\"#fff\"/>\n{3}</svg>\n",
                    page_width, top_, xml_escaped(title), body_);
    }

private:
    [[nodiscard]] Axis time_axis() const { return {0, span_ / unit_.first, 10, {left, right}}; }
    [[nodiscard]] double x(double time) const { return time_axis().pixel(std::min(time, span_) / unit_.first); }
    [[nodiscard]] double x(const Track& track, std::size_t slot) const {
        return x(seconds(track.width()) * (static_cast<double>(slot) + 0.5));
    }
    [[nodiscard]] double y(double value) const { return value_axis_.pixel(value / value_unit_); }

    void label(double at_x, double at_y, std::string_view words, std::string_view attributes = "") {
        body_ += text("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", at_x, at_y, attributes, words);
    }
    void line(double x1, double y1, double x2, double y2, std::string_view colour,
              std::string_view dashes = "none") {
        body_ += text("<path d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\" stroke=\"{}\" stroke-dasharray=\"{}\"/>\n", x1,
                      y1, x2, y2, colour, dashes);
    }

    void draw_frame(std::string_view title, double height) {
        label(left, top_ - 6, xml_escaped(title), "font-size=\"12\" font-weight=\"bold\"");
        for (const auto& [at, words] : time_axis().ticks()) {
            line(at, top_, at, top_ + height, "#e2e2e2");
            label(at, top_ + height + 13, words, "text-anchor=\"middle\"");
        }
        for (const auto& step_of_clock : chart_.clock_steps()) {
            const double at = x(seconds(step_of_clock.steady - chart_.start()));
            line(at, top_, at, top_ + height, "#000", "2 2");
        }
        body_ += text("<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" fill=\"none\" stroke=\"#888\"/>\n",
                      left, top_, right - left, height);
    }

    void draw_value_axis() {
        for (const auto& [at, words] : value_axis_.ticks()) {
            line(left, at, right, at, "#e2e2e2");
            label(left - 6, at + 4, words, "text-anchor=\"end\"");
        }
    }

    void draw_track(const Track& track, Pen pen, bool as_band) {
        std::string path;
        const auto point = [&](std::size_t slot, double value) {
            path += text("{}{:.1f} {:.1f}", path.empty() || path.back() == '\n' ? 'M' : 'L', x(track, slot),
                         y(value));
        };
        for (const auto& run : as_band ? track.filled_runs() : track.runs()) {
            for (const auto& [index, slot] : run) {
                point(index, slot.high);
                if (!as_band && y(slot.low) - y(slot.high) > 0.3)
                    point(index, slot.low);
            }
            for (auto back = run.rbegin(); as_band && back != run.rend(); ++back)
                point(back->first, back->second.low);
            path += run.size() == 1 ? "h1.5\n" : as_band ? "Z\n" : "\n"; // a lone sample must show too
        }
        // Dashes could hide a spike, so a pale solid line lies under them.
        body_ += text("<g stroke=\"{0}\" fill=\"{1}\" fill-opacity=\"0.12\"><path d=\"{2}\" "
                      "stroke-opacity=\"0.4\" stroke-width=\"0.8\"/>"
                      "<path d=\"{2}\" fill=\"none\" stroke-width=\"1.3\" stroke-dasharray=\"{3}\"/></g>\n",
                      pen.colour, as_band ? pen.colour : "none", path, pen.dashes);
    }

    void draw_panel(const Chart::Panel& panel) {
        const auto range = range_of(panel);
        value_axis_ = {range.low, range.high, 6, {top_ + panel_height, top_}};
        value_unit_ = range.unit;
        draw_frame(heading(panel, range), panel_height);
        draw_value_axis();
        std::multimap<std::string, const Track*> tracks;
        for (const auto& [sensor, curve] : panel.curves)
            tracks.emplace(curve.first, &curve.second);
        for (const auto& [group, band] : panel.bands) {
            if (panel.shows_bands)
                tracks.emplace(band.label, &band.track);
        }
        double row = top_ + 10;
        for (std::size_t index = 0; const auto& [name, track] : tracks) {
            const auto pen = pens.at(index++ % pens.size());
            draw_track(*track, pen, panel.shows_bands);
            line(right + 10, row - 4, right + 42, row - 4, pen.colour, pen.dashes);
            label(right + 48, row, xml_escaped(name));
            row += line_height;
        }
        for (int number = 1; const auto& outlier : panel.outliers) {
            for (const auto& [at_x, at_y] :
                 {std::pair{x(seconds(outlier.at)), y(outlier.value)}, {right + 26, row - 4}}) {
                body_ += text("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"6.5\" fill=\"#fff\" stroke=\"#000\"/>\n",
                              at_x, at_y);
                label(at_x, at_y + 3.5, std::to_string(number), "text-anchor=\"middle\" font-size=\"10\"");
            }
            label(right + 48, row, text("{}: {:+.0f} mV", outlier.name, 1000 * outlier.deviation));
            row += line_height + 1;
            ++number;
        }
        top_ += panel_height + panel_gap;
    }

    void draw_alarms() {
        const double height =
            line_height * static_cast<double>(std::max<std::size_t>(chart_.alarms().size(), 1)) + 4;
        draw_frame("Alarms", height);
        if (chart_.alarms().empty())
            label(right + 10, top_ + 13, "none");
        for (double row = top_ + 4; const auto& [name, track] : chart_.alarms()) {
            std::string path;
            for (const auto& run : track.filled_runs())
                path += text("M{:.1f} {}H{:.1f}", x(track, run.front().first) - 1, row + 5,
                             x(track, run.back().first) + 1);
            body_ += text("<path d=\"{}\" stroke=\"#b00020\" stroke-width=\"9\"/>\n", path);
            label(right + 10, row + 9, xml_escaped(name));
            row += line_height;
        }
        const bool is_dated = chart_.start() > Time{1'000'000'000s};
        label((left + right) / 2, top_ + height + 30,
              text("Time ({}) since {}", unit_.second, is_dated ? utc(chart_.start()) : "the first record"),
              "text-anchor=\"middle\"");
        top_ += height + 42;
    }

    const Chart& chart_;
    double span_;
    std::pair<double, std::string_view> unit_{1, "s"};
    double top_ = 52;
    /// Of the panel that is being drawn.
    Axis value_axis_{0, 1, 1, {0, 1}};
    double value_unit_ = 1;
    std::string body_;
};

} // namespace

std::string to_svg(const Chart& chart, std::string_view title) {
    return Drawing{chart}.page(title);
}

} // namespace canvolt
