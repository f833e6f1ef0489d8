#pragma once

// One whole run of `health`: from a bus, a log or a curve to figures and findings.

#include "canvolt/check/run_check.hpp"
#include "canvolt/health/assessment.hpp"
#include "canvolt/health/input/curve_options.hpp"

namespace canvolt::health {

struct Request {
    Source source;
    /// What the user added to the source's name.
    CurveOptions curve;
    /// Its limits may be on figures of health and on readings alike.
    Criteria criteria{};
    /// As the user typed them; empty where not given. canvolt-health(1) has the forms.
    std::string current{};
    std::string rated_voltage{};
    std::string baseline{};
    /// Needed on a live bus.
    std::optional<Duration> span{};
    bool passive = false;
};

/// Its devices are those that store energy.
struct Measurement : CheckResult {
    /// One for each of `devices`.
    std::vector<Assessment> assessments;
    /// The request's, and the end of life where a baseline has set it.
    Criteria criteria;
    /// Where the current came from and the like, as a name and a text.
    std::vector<std::pair<std::string, std::string>> conditions;
};

/// Warnings and assumptions go to `options.notify`. Throws an error for a request or a file that is unusable.
Measurement measure(Request request, const Families& families, const ConnectOptions& options);

} // namespace canvolt::health
