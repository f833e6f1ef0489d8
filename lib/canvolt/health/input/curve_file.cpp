#include "canvolt/health/input/curve_file.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/io/compression.hpp"
#include "canvolt/support/io/plain_text.hpp"

#include <cmath>
#include <numeric>
#include <utility>

namespace canvolt::health {
namespace {

constexpr double day_seconds = 86'400;
constexpr std::size_t current_capacity = 1 << 18;

std::unique_ptr<Input> as_plain_text(std::unique_ptr<Input> raw) {
    if (raw->peek(gzip_magic.size()) == gzip_magic)
        raw = std::make_unique<Input>(gunzip(std::move(raw)));
    return plain_text(std::move(raw));
}

/// The largest step of which all changes so far are multiples.
class StepFinder {
public:
    /// Returns whether the step has changed.
    bool note(double volts) {
        const std::int64_t microvolts = std::llround(volts * 1e6);
        const auto step = std::gcd(step_, microvolts - last_.value_or(microvolts));
        last_ = microvolts;
        return std::exchange(step_, step) != step;
    }
    [[nodiscard]] double volts() const { return static_cast<double>(std::max<std::int64_t>(step_, 1)) / 1e6; }

private:
    std::optional<std::int64_t> last_;
    std::int64_t step_ = 0;
};

} // namespace

std::optional<CurveLayout> CurveFile::layout_of(Input& raw, Dimension wanted, std::string_view name) {
    const auto copy =
        as_plain_text(std::make_unique<Input>(memory_stream(std::string{raw.peek(Input::capacity)})));
    const auto start = copy->peek(Input::capacity / 2);
    // The last line may be cut.
    return find_layout(start.substr(0, start.size() < Input::capacity / 4 ? start.size() : start.rfind('\n')),
                       wanted, name);
}

CurveFile::CurveFile(std::unique_ptr<Input> raw, const CurveLayout& layout, const std::string& name,
                     DamageReport& damage)
    : lines_{as_plain_text(std::move(raw)), name, damage, {}}, layout_{layout} {
    for (std::size_t line = 0; line < layout.lines_before_data; ++line)
        lines_.next();
}

std::optional<CurveFile::Row> CurveFile::next() {
    while (const auto line = lines_.next()) {
        if (const auto row = read(layout_.cells_of(*line)))
            return row;
    }
    // A cycler writes one time twice where a step ends, and no more.
    if (repeated_times_ > 2 && repeated_times_ > rows_ / 4)
        fail(Status::io, "{}: {} of {} have the time of the row before; save the times with more decimals",
             lines_.name(), repeated_times_, counted(rows_, "row"));
    return std::nullopt;
}

std::optional<CurveFile::Row> CurveFile::read(const std::vector<std::string>& cells) {
    const auto stamp = layout_.time.in(cells);
    const auto moment = to_moment(stamp, layout_.time.notation);
    if (!moment) {
        // What starts with no digit is a remark, a total, or the names again.
        if (!stamp.empty() && is_digit(stamp.front()))
            lines_.damaged(text("'{}' is no time", printable(stamp.substr(0, 40))));
        else if (const auto& column = layout_.volts ? layout_.volts : layout_.amps;
                 to_quantity(column->in(cells), column->notation))
            untimed_place_ = lines_.place();
        return std::nullopt;
    }
    // A total stands at the end, so this was a row of the curve, and perhaps the one before the step.
    if (!untimed_place_.empty())
        lines_.report().damaged(std::exchange(untimed_place_, {}), "a reading has no time");
    const auto number_in = [&](const std::optional<CurveLayout::Column>& column) -> std::optional<double> {
        const auto cell = column ? column->in(cells) : "";
        const auto number = cell.empty() ? std::nullopt : to_quantity(cell, column->notation);
        if (!number && !cell.empty())
            lines_.damaged(text("'{}' is no reading", printable(cell.substr(0, 40))));
        return number;
    };
    return Row{in_order(*moment), number_in(layout_.volts), number_in(layout_.amps)};
}

double CurveFile::in_order(Moment moment) {
    if (last_time_ && moment.is_time_of_day && moment.seconds + days_passed_ < *last_time_ - day_seconds / 2)
        days_passed_ += day_seconds;
    const double time = moment.seconds + days_passed_;
    if (last_time_ && time < *last_time_)
        fail(Status::io,
             "{}: the time goes back by {:.6g} s; a curve needs one clock, with the oldest row first",
             lines_.place(), *last_time_ - time);
    ++rows_;
    repeated_times_ += last_time_ == time ? 1U : 0U;
    last_time_ = time;
    return time;
}

Trace read_current(CurveFile& file) {
    Trace amps{current_capacity};
    while (const auto row = file.next()) {
        if (row->amps)
            amps.add(row->time, *row->amps);
    }
    return amps;
}

Assessment assess_curve(CurveFile& file, CurrentInputs supply, std::optional<double> rated_volts,
                        std::optional<Duration> span) {
    supply.is_sensed = file.has_current();
    StepFinder step;
    ModuleWatch watch{[&] { return ModuleSpec{.rated_volts = rated_volts, .volts_step = step.volts()}; },
                      supply};
    auto row = file.next();
    supply.log_start = row ? row->time : 0;
    for (; row && (!span || row->time - supply.log_start < seconds(*span)); row = file.next()) {
        watch.advance(row->time);
        if (row->volts && step.note(*row->volts))
            watch.reconsider();
        if (row->volts)
            watch.add_total(*row->volts);
        if (row->amps)
            watch.add_current(row->time, *row->amps);
    }
    auto assessment = watch.conclude();
    assessment.device = {{"curve", {}}};
    return assessment;
}

} // namespace canvolt::health
