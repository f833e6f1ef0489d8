#include "cli/verdict_files.hpp"

#include "canvolt/support/io/files.hpp"
#include "canvolt/view/report/junit.hpp"

namespace canvolt::tools {
namespace {

/// FILE of `sim:FILE` and of `FILE,OPTION`.
std::string file_within(std::string_view argument) {
    return std::string{cut(argument.substr(argument.starts_with("sim:") ? 4 : 0), ',').before};
}

} // namespace

void VerdictFiles::declare(Arguments& arguments) {
    arguments.option("--junit", "FILE", junit_, "also write the verdict as JUnit XML");
    arguments.option("--report", "FILE", html_, "also write it as one HTML page");
}

Status VerdictFiles::around(Outcome& outcome, const std::vector<std::string>& inputs,
                            const std::function<Status()>& judge) const {
    for (const auto& [option, path] : {std::pair{"--junit", &junit_}, {"--report", &html_}}) {
        for (const auto& input : inputs) {
            if (!path->empty() && (is_same_file(*path, input) || is_same_file(*path, file_within(input))))
                fail(Status::usage, "{} would overwrite {}; name another file", option, input);
        }
    }
    if (!junit_.empty() && !html_.empty() && absolute_path(junit_) == absolute_path(html_))
        fail(Status::usage, "--junit and --report both name {}; give each a file of its own", html_);
    outcome.version = CANVOLT_VERSION;
    outcome.written = wall_time();
    write_error(outcome, "the check did not finish");
    try {
        return judge();
    } catch (const Error& error) {
        write_error(outcome, error.what());
        throw;
    }
}

void VerdictFiles::write(const Outcome& outcome) const {
    if (!junit_.empty())
        replace_file(junit_, to_junit(outcome.source, outcome.devices, outcome.findings, outcome.subcommand));
    if (!html_.empty())
        replace_file(html_, to_html(outcome));
}

void VerdictFiles::write_error(const Outcome& outcome, std::string_view error) const {
    if (!junit_.empty())
        replace_file(junit_, junit_of_error(outcome.source, error, outcome.subcommand));
    if (!html_.empty())
        replace_file(html_, html_of_error(outcome, error));
}

void print_verdict(const Outcome& outcome, RecordSink& printer) {
    for (const auto& finding : outcome.findings)
        printer.take(to_record(finding));
    Record verdict{{}, "result"};
    verdict.add_boolean("passed", outcome.findings.empty())
        .add_integer("devices", std::ssize(outcome.devices))
        .add_integer("findings", std::ssize(outcome.findings));
    if (!outcome.not_seen.empty())
        verdict.add_text("not_seen", outcome.not_seen);
    printer.take(verdict);
}

Status status_of(const Outcome& outcome) {
    return outcome.findings.empty()  ? Status::done
           : outcome.devices.empty() ? Status::no_answer
                                     : Status::refused;
}

} // namespace canvolt::tools
