#pragma once

#include "canvolt/view/report/report.hpp"
#include "cli/command.hpp"

namespace canvolt::tools {

/// `--junit`, `--report`, `--record` and `--tag`. However a run ends, no earlier pass is left in the reports,
/// and the record gets exactly one line.
class VerdictFiles {
public:
    void declare(Arguments& arguments);

    /// Runs `judge`, which fills the outcome and calls `write`. If it throws, or returns without a verdict as a
    /// dry run does, the files get an error, with the changes and findings that the outcome has by then.
    Status around(Outcome& outcome, const std::function<Status()>& judge);
    void write(const Outcome& outcome) const;

    /// For a command line that was refused: puts the error into those files among its `words` that are safe to
    /// write. `is_mistyped` tells an option that the subcommand does not have.
    static void write_usage_error(std::span<const std::string> words, const Error& error,
                                  const std::function<bool(std::string_view)>& is_mistyped);

private:
    /// Where the value of this option goes. Null for any other option.
    std::string* value_of(std::string_view option);
    void start(Outcome& outcome) const;
    void replace_reports(const Outcome& outcome, std::string_view error) const;
    void write_error(const Outcome& outcome, std::string_view cause, std::string_view error) const;

    std::string junit_;
    std::string html_;
    std::string record_;
    std::vector<std::string> tags_;
    mutable bool is_recorded_ = false;
};

/// Prints each finding, and then the `result` record.
void print_verdict(const Outcome& outcome, RecordSink& printer);
Status status_of(const Outcome& outcome);

} // namespace canvolt::tools
