#pragma once

#include "canvolt/check/run_check.hpp"
#include "canvolt/health/assessment.hpp"

namespace canvolt {

/// What one run of `check`, `health`, `wait` or `apply` found. It feeds `--junit`, `--report` and `--record`.
struct Outcome {
    std::string_view subcommand{};
    std::string source{};
    /// The tool's version, and when the run started.
    std::string_view version{};
    Time written = no_time;
    /// Of the first and the last frame.
    Time first = no_time;
    Time last = no_time;
    /// Further rows for the table of what was done, such as where the current came from.
    std::vector<std::pair<std::string, std::string>> conditions{};

    /// From `--tag`.
    std::vector<std::pair<std::string, std::string>> tags{};

    /// From a rack file: the device that belongs in each slot, in order.
    std::vector<Device> slots{};
    /// What `apply` has changed, as it was printed.
    std::vector<Record> changes{};

    Criteria criteria{};
    std::vector<DeviceInfo> devices{};
    std::vector<Finding> findings{};
    /// What the verdict does not cover, in words.
    std::string not_seen{};
    /// The last reading that was judged, for each of `devices`.
    std::vector<Record> readings{};
    /// For each of `devices`: the lowest and highest value of each key that a limit is on.
    std::vector<std::vector<LimitRange>> ranges{};
    /// For `health`.
    std::vector<health::Assessment> assessments{};
};

/// Moves the devices, readings, findings and times of a check into the outcome.
void take_result(Outcome& outcome, CheckResult result);

/// One page that needs no script, no network and no other file, with the verdict first. It prints on A4.
std::string to_html(const Outcome& outcome);
/// For a run that did not get as far as a verdict.
std::string html_of_error(const Outcome& outcome, std::string_view error);

} // namespace canvolt
