#include "canvolt/health/input/curve_file.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/io/compression.hpp"
#include "canvolt/support/io/plain_text.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace canvolt::health {
namespace {

constexpr std::size_t current_capacity = 1 << 18;
/// The table, its columns and its unit of time are chosen from this much of a file's start.
constexpr std::size_t most_bytes_ahead = 512 << 10;
constexpr std::size_t most_lines_ahead = 6000;
/// Few, so that telling a log from a curve is quick. BioLogic's settings can take 200 lines.
constexpr std::size_t most_lines_to_recognise = 600;

std::unique_ptr<Input> as_plain_text(std::unique_ptr<Input> raw) {
    if (raw->peek(gzip_magic.size()) == gzip_magic)
        raw = std::make_unique<Input>(gunzip(std::move(raw)));
    return plain_text(std::move(raw));
}

/// Finds one count of a voltage: the largest step of which all changes so far are multiples.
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

/// 1 for a cycler's word for charging, -1 for discharging, and 0 for any other. Maccor writes C and D, and
/// Neware `CC Chg` and `CC_DChg`.
int direction_in(std::string_view cell) {
    const auto word = lower(cell);
    if (word == "d" || contains(word, "dchg") || contains(word, "disch") || contains(word, "放电"))
        return -1;
    return word == "c" || contains(word, "chg") || contains(word, "charg") || contains(word, "充电") ? 1 : 0;
}

} // namespace

bool CurveFile::is_curve(Input& raw) {
    const auto copy =
        as_plain_text(std::make_unique<Input>(memory_stream(std::string{raw.peek(Input::capacity)})));
    auto lines = split(copy->peek(Input::capacity), '\n');
    lines.resize(std::min(lines.size(), most_lines_to_recognise));
    return holds_curve(lines, Dimension::voltage);
}

CurveFile::CurveFile(std::unique_ptr<Input> raw, Dimension wanted, const CurveOptions& options,
                     DamageReport& damage)
    : lines_{as_plain_text(std::move(raw)), options.label(), damage, {}}, layout_{
                                                                              read_layout(wanted, options)} {
    for (const auto& note : layout_.notes)
        lines_.note(note);
    ahead_.erase(ahead_.begin(), ahead_.begin() + static_cast<std::ptrdiff_t>(layout_.shape.first_row));
}

CurveLayout CurveFile::read_layout(Dimension wanted, const CurveOptions& options) {
    std::vector<std::string_view> lines;
    for (std::size_t bytes = 0; bytes < most_bytes_ahead && lines.size() < most_lines_ahead;) {
        const auto line = lines_.next();
        if (!line)
            break;
        ahead_.push_back({std::string{*line}, lines_.number()});
        lines.emplace_back(ahead_.back().text);
        bytes += line->size();
    }
    return find_layout(lines, wanted, options);
}

std::optional<std::string_view> CurveFile::next_line() {
    if (ahead_.empty()) {
        const auto line = lines_.next();
        current_.number = lines_.number();
        return line;
    }
    current_ = std::move(ahead_.front());
    ahead_.pop_front();
    return current_.text;
}

std::string CurveFile::place() const {
    return text("{}:{}", lines_.name(), current_.number);
}

std::optional<CurveFile::Row> CurveFile::next() {
    while (const auto line = next_line()) {
        split_cells(*line, layout_.shape.separator, cells_);
        if (layout_.shape.is_summary(cells_))
            clock_.note_summary();
        else if (const auto row = is_in_other_table_ ? std::nullopt : read_row())
            return row;
        else
            skip_untimed(*line);
    }
    try {
        clock_.finish();
    } catch (const Error& error) {
        fail(error.status(), "{}: {}", lines_.name(), error.what());
    }
    return std::nullopt;
}

std::optional<CurveFile::Row> CurveFile::read_row() {
    const auto stated = layout_.time.read(cell_in(cells_, layout_.time.index));
    if (!stated)
        return std::nullopt;
    // A total would stand at the end. So that reading was part of the curve, perhaps the last before the step.
    if (!untimed_place_.empty())
        lines_.report().damaged(std::exchange(untimed_place_, {}), "a reading has no time");
    Row row{0, number_in(layout_.volts), number_in(layout_.amps)};
    if (const int direction =
            row.amps && layout_.direction ? direction_in(cell_in(cells_, *layout_.direction)) : 0)
        row.amps = direction * std::abs(*row.amps);
    try {
        row.time = clock_.advance(*stated, cells_);
    } catch (const Error& error) {
        fail(error.status(), "{}: {}", place(), error.what());
    }
    return row;
}

/// A remark, a total, a header, or a row that is damaged.
void CurveFile::skip_untimed(std::string_view line) {
    const auto stamp = cell_in(cells_, layout_.time.index);
    const auto& reading = layout_.volts ? *layout_.volts : *layout_.amps;
    if (starts_another_table(cells_)) {
        is_in_other_table_ = line != layout_.shape.header;
        if (is_in_other_table_)
            lines_.note(text("line {} starts a table with other columns, which is left out", current_.number));
    } else if (is_in_other_table_) {
        return;
    } else if (!stamp.empty() && is_digit(stamp.front())) {
        lines_.report().damaged(place(), text("'{}' is not a time", printable(stamp.substr(0, 40))));
    } else if (reading.read(cell_in(cells_, reading.index))) {
        untimed_place_ = place();
    }
}

std::optional<double> CurveFile::number_in(const std::optional<CurveColumn>& column) {
    const auto cell = column ? cell_in(cells_, column->index) : "";
    const auto number = cell.empty() ? std::nullopt : column->read(cell);
    if (!number && !cell.empty())
        lines_.report().damaged(place(), text("'{}' is not a reading", printable(cell.substr(0, 40))));
    return number;
}

CurrentFile read_current(CurveFile& file) {
    CurrentFile current{Trace{current_capacity}};
    while (const auto row = file.next()) {
        // The cycler's date, and not its test time, is what can agree with the log's clock.
        const double origin = file.layout().time_is_date ? 0 : file.clock().origin().value_or(0);
        if (current.amps.samples().empty())
            current.zero = origin;
        if (row->amps)
            current.amps.add(origin + row->time, *row->amps);
    }
    return current;
}

Assessment assess_curve(CurveFile& file, CurrentInputs supply, ModuleSpec spec, std::optional<Duration> span) {
    supply.is_sensed = file.layout().amps && !supply.stated_amps && supply.file == nullptr;
    supply.is_from_table = true;
    spec.time_error = file.layout().time_error;
    StepFinder step;
    ModuleWatch watch{[&] {
                          spec.volts_step = step.volts();
                          return spec;
                      },
                      supply};
    auto row = file.next();
    supply.log_start = row ? row->time : 0;
    for (; row && (!span || row->time - supply.log_start < seconds(*span)); row = file.next()) {
        watch.advance(row->time);
        if (row->volts && step.note(*row->volts))
            watch.update_spec();
        if (row->volts)
            watch.add_total(*row->volts);
        if (row->amps && supply.is_sensed)
            watch.add_current(row->time, *row->amps);
    }
    auto assessment = watch.conclude();
    assessment.device = {{"curve", {}}};
    return assessment;
}

} // namespace canvolt::health
