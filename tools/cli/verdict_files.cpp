#include "cli/verdict_files.hpp"

#include "canvolt/check/run_check.hpp"
#include "canvolt/protocol/session.hpp"
#include "canvolt/support/io/descriptor.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/input.hpp"
#include "canvolt/support/io/signals.hpp"
#include "canvolt/view/report/junit.hpp"
#include "canvolt/view/report/run_record.hpp"
#include "cli/console.hpp"

#include <array>
#include <fcntl.h>
#include <unistd.h>
#include <utility>

namespace canvolt::tools {
namespace {

std::string_view cause_of(const std::exception& failure) {
    constexpr std::array<std::string_view, 6> by_status{"io",        "refused", "usage",
                                                        "no_answer", "io",      "unsupported"};
    if (dynamic_cast<const Interrupted*>(&failure) != nullptr)
        return "stopped";
    const auto* error = dynamic_cast<const Error*>(&failure);
    return error != nullptr ? by_status.at(static_cast<std::size_t>(error->status())) : "io";
}

bool is_tag(std::string_view typed) {
    return contains(typed, "=") && !typed.starts_with('=');
}

/// The option that has written this file before, if canvolt has.
std::string_view option_that_wrote(const std::string& path) {
    if (::access(path.c_str(), R_OK) != 0 || content_of(path) != Content::report)
        return {};
    Input file{open_stream(path)};
    const auto start = file.peek(1024);
    return contains(start, "<testsuite name=\"canvolt ") ? "--junit"
           : contains(start, ": canvolt ")               ? "--report"
                                                         : "";
}

} // namespace

void VerdictFiles::declare(Arguments& arguments) {
    arguments.output("--junit", Content::report, junit_, "also write the verdict as JUnit XML");
    arguments.output("--report", Content::report, html_, "also write it as one HTML page");
    arguments.output("--record", Content::json_lines, record_, "append one line of JSON about this run");
    arguments.repeatable("--tag", "KEY=VALUE", tags_, "goes into these three: station=4");
}

Status VerdictFiles::around(Outcome& outcome, const std::function<Status()>& judge) {
    start(outcome);
    if (!record_.empty())
        catch_stop_signals(); // a run that is stopped gets its line too
    try {
        replace_reports(outcome, "the run did not finish");
        if (const auto bad = std::ranges::find_if_not(tags_, is_tag); bad != tags_.end())
            fail(Status::usage, "'{}' is not a tag; write KEY=VALUE, as in station=4", *bad);
        // Before any device is changed. Opening a named pipe twice would end its reader.
        if (!record_.empty() && (!path_exists(record_) || is_same_file(record_, record_)))
            open_file(record_, O_WRONLY | O_CREAT | O_APPEND);
        const auto status = judge();
        if (!is_recorded_)
            write_error(outcome, "no_verdict", "this run has given no verdict");
        return status;
    } catch (const std::exception& error) {
        write_error(outcome, cause_of(error), error.what());
        throw;
    }
}

void VerdictFiles::start(Outcome& outcome) const {
    outcome.version = CANVOLT_VERSION;
    outcome.written = wall_time();
    for (const auto& typed : tags_) {
        const auto tag = cut(typed, '=');
        if (!is_tag(typed))
            continue;
        std::erase_if(outcome.tags, [&tag](const auto& earlier) { return earlier.first == tag.before; });
        outcome.tags.emplace_back(tag.before, tag.after.value_or(""));
    }
}

void VerdictFiles::write(const Outcome& outcome) const {
    // A signal ends a pipe's input early, and that part of it must not pass for the whole.
    if (stop_requested() && std::ranges::count(outcome.findings, "stopped", &Finding::check) == 0)
        throw Interrupted{};
    if (!junit_.empty())
        replace_or_empty_file(junit_, to_junit(outcome));
    if (!html_.empty())
        replace_or_empty_file(html_, to_html(outcome));
    if (!record_.empty())
        append_line(record_, to_run_record(outcome, wall_time()));
    is_recorded_ = true;
}

void VerdictFiles::replace_reports(const Outcome& outcome, std::string_view error) const {
    if (!junit_.empty())
        replace_or_empty_file(junit_, junit_of_error(outcome, error));
    if (!html_.empty())
        replace_or_empty_file(html_, html_of_error(outcome, error));
}

void VerdictFiles::write_error(const Outcome& outcome, std::string_view cause, std::string_view error) const {
    // Each on its own: a report that cannot be written must not leave an earlier pass in the other.
    const auto attempt = [error](const std::string& path, const std::function<void()>& work) {
        try {
            if (!path.empty())
                work();
        } catch (const Error& second) {
            if (second.what() != error)
                notify(second.what());
        }
    };
    attempt(junit_, [&] { replace_or_empty_file(junit_, junit_of_error(outcome, error)); });
    attempt(html_, [&] { replace_or_empty_file(html_, html_of_error(outcome, error)); });
    if (!std::exchange(is_recorded_, true))
        attempt(record_,
                [&] { append_line(record_, run_record_of_error(outcome, wall_time(), cause, error)); });
}

std::string* VerdictFiles::value_of(std::string_view option) {
    if (option == "--tag")
        return &tags_.emplace_back();
    return option == "--junit"    ? &junit_
           : option == "--report" ? &html_
           : option == "--record" ? &record_
                                  : nullptr;
}

void VerdictFiles::write_usage_error(std::span<const std::string> words, const Error& error,
                                     const std::function<bool(std::string_view)>& is_mistyped) {
    VerdictFiles files;
    std::vector<std::string> inputs;
    for (std::size_t index = 1; index < words.size(); ++index) {
        const auto [name, attached] = cut(words[index], '=');
        const bool is_option = name.starts_with("--");
        const bool takes_next =
            is_option && !attached && index + 1 < words.size() && !words[index + 1].starts_with("--");
        const std::string value{takes_next ? words[++index] : is_option ? attached.value_or("") : words[index]};
        auto option = is_option ? name : "";
        if (is_option && name != "--junit" && name != "--report" && name != "--record" && name != "--tag") {
            // `--junti result.xml` is mistyped, but the file shows what was meant. `--trace rack1.html` names
            // the wrong file, which may be another rack's report.
            option = option_that_wrote(value);
            if (!option.empty() && !is_mistyped(name))
                continue;
        }
        if (auto* own = files.value_of(option))
            *own = value;
        else
            inputs.push_back(value);
    }
    const bool is_record_a_report = absolute_path(files.record_) == absolute_path(files.junit_) ||
                                    absolute_path(files.record_) == absolute_path(files.html_);
    if (is_record_a_report)
        files.record_.clear();
    for (auto* path : {&files.junit_, &files.html_, &files.record_}) {
        try {
            require_safe_output({"", *path, path == &files.record_ ? Content::json_lines : Content::report},
                                inputs);
        } catch (const Error&) {
            path->clear();
        }
    }
    Outcome outcome{.subcommand = words.front()};
    files.start(outcome);
    files.write_error(outcome, cause_of(error), error.what());
}

void print_verdict(const Outcome& outcome, RecordSink& printer) {
    report_verdict(outcome.findings, outcome.devices.size(), outcome.not_seen, printer);
}

Status status_of(const Outcome& outcome) {
    return outcome.findings.empty()  ? Status::done
           : outcome.devices.empty() ? Status::no_answer
                                     : Status::refused;
}

} // namespace canvolt::tools
