#include "canvolt/view/terminal/dashboard.hpp"

#include <cmath>

namespace canvolt {
namespace {

constexpr int bar_rows = 3;

std::string_view block(int eighths, bool unicode) {
    constexpr std::array<std::string_view, 9> blocks{" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
    constexpr std::array<std::string_view, 9> letters{" ", "_", "_", "_", "=", "=", "=", "#", "#"};
    return (unicode ? blocks : letters).at(static_cast<std::size_t>(std::clamp(eighths, 0, 8)));
}

/// Adds one bar to the rows, of which the first is the top one. A wide bar leaves a column free.
void add_bar(std::span<ScreenLine> rows, int eighths, std::size_t width, bool unicode) {
    for (auto row = rows.rbegin(); row != rows.rend(); ++row, eighths -= 8) {
        for (std::size_t column = 0; column < width; ++column)
            row->text += width > 1 && column + 1 == width ? " " : block(eighths, unicode);
    }
}

} // namespace

std::vector<ScreenLine> draw_bars(const Record& reading, const Screen& screen) {
    auto values = cell_voltages(reading);
    const std::string_view noun = values.empty() ? "tap" : "cell";
    if (values.empty())
        std::ranges::copy(tap_steps(reading), std::back_inserter(values));
    std::vector<ScreenLine> lines(bar_rows + 2);
    const auto name = text("{} {}", to_string(reading.device), reading["serial"]);
    if (std::ranges::none_of(values, &std::optional<Decimal>::has_value)) {
        lines.front() = {text("{}  no cell or tap voltages", name), ScreenLine::Style::heading};
        return lines;
    }

    const auto highest =
        std::ranges::max_element(values, {}, [](const auto& value) { return value ? value->value() : -1e9; });
    const auto lowest =
        std::ranges::min_element(values, {}, [](const auto& value) { return value ? value->value() : 1e9; });
    lines.front() = {text("{}  H: {} {} {} V  L: {} {} {} V  *: balancing", name, noun,
                          highest - values.begin() + 1, to_string(**highest), noun, lowest - values.begin() + 1,
                          to_string(**lowest)),
                     ScreenLine::Style::heading};

    // At least 20 mV high, so that noise does not look like imbalance.
    const double range = std::max((*highest)->value() - (*lowest)->value(), 0.02);
    const auto width = std::clamp<std::size_t>(screen.columns / values.size(), 1, 6);
    const auto balancing = "," + reading["balancing_cells"] + ",";
    for (auto value = values.begin();
         value != values.end() && lines.back().text.size() + width <= screen.columns; ++value) {
        const int eighths =
            !*value
                ? 0
                : static_cast<int>(std::llround(
                      8 * bar_rows - (8 * bar_rows - 2) * ((*highest)->value() - (*value)->value()) / range));
        add_bar(std::span{lines}.subspan(1, bar_rows), eighths, width, screen.unicode);
        std::string mark = !*value ? "?" : value == highest ? "H" : value == lowest ? "L" : "";
        mark += contains(balancing, text(",{},", value - values.begin() + 1)) ? "*" : "";
        mark.resize(width, ' ');
        lines.back().text += mark;
    }
    return lines;
}

} // namespace canvolt
