#pragma once

#include "canvolt/view/report/report.hpp"
#include "cli/command.hpp"

namespace canvolt::tools {

/// `--junit` and `--report`. An earlier run's pass never outlives this run in them, however it ends.
class VerdictFiles {
public:
    void declare(Arguments& arguments);

    /// Runs `judge`, which fills the outcome and calls `write`. Neither file may be one of the `inputs`.
    Status around(Outcome& outcome, const std::vector<std::string>& inputs,
                  const std::function<Status()>& judge) const;
    void write(const Outcome& outcome) const;

private:
    void write_error(const Outcome& outcome, std::string_view error) const;

    std::string junit_;
    std::string html_;
};

/// Prints each finding, and then the `result` record.
void print_verdict(const Outcome& outcome, RecordSink& printer);
Status status_of(const Outcome& outcome);

} // namespace canvolt::tools
