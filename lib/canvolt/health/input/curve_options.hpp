#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace canvolt::health {

/// A file's name with what the user states about its table, as in `cell.txt,time=TestTime,unit=min`.
struct CurveOptions {
    /// Parts that are no option of a curve stay in `path`. A file whose name holds such options wins.
    explicit CurveOptions(std::string_view argument);

    [[nodiscard]] bool names_a_column() const { return !time.empty() || !voltage.empty() || !current.empty(); }
    /// Seconds for each unit of the time column. Throws a usage error if `unit` is none.
    [[nodiscard]] std::optional<double> seconds_a_unit() const;
    /// For messages.
    [[nodiscard]] std::string label() const { return path == "-" ? "stdin" : path; }

    std::string path;
    /// Each is a heading or a number from 1; empty where canvolt chooses.
    std::string time;
    std::string voltage;
    std::string current;
    std::string unit;
    bool is_battery = false;
};

} // namespace canvolt::health
