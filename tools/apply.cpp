#include "canvolt/commission/rack/apply.hpp"
#include "canvolt/commission/rack/file/rack_file.hpp"
#include "canvolt/commission/rack/file/serials.hpp"
#include "cli/console.hpp"
#include "cli/progress.hpp"
#include "cli/shared_options.hpp"
#include "cli/verdict_files.hpp"

#include <unistd.h>

namespace canvolt::tools {
namespace {

void show_step(std::string_view step) {
    if (::isatty(STDERR_FILENO) == 1)
        show_status_line(step);
}

/// Prints each change at once, and keeps it for `--record`.
class ChangePrinter final : public RecordSink {
public:
    ChangePrinter(RecordSink& printer, Outcome& outcome) : printer_{printer}, outcome_{outcome} {}

    void take(const Record& record) override {
        show_step("");
        printer_.take(record);
        standard_output().flush();
        outcome_.changes.push_back(record);
    }

private:
    RecordSink& printer_;
    Outcome& outcome_;
};

class Apply final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("BUS", bus_, "an interface, sim or sim:FILE");
        arguments.required("RACK", rack_file_, "what should be there; see canvolt-rack(5)");
        arguments.option("--serials", "FILE", serials_, "one label a line, in slot order; - is standard input");
        arguments.option("--for", "TIME", patience_, "how long to wait for a module or power cycle (2min)");
        files_.declare(arguments);
        options_.declare_for_changes(arguments);
        format_.declare(arguments);
    }

    Status run() override {
        outcome_ = {.subcommand = "apply", .source = bus_};
        bool was_stopped = false;
        const auto status = files_.around(outcome_, [&] { return apply(was_stopped); });
        if (was_stopped)
            throw Interrupted{};
        return status;
    }

private:
    Status apply(bool& was_stopped) {
        auto families = options_.load_families();
        auto rack = read_rack(rack_file_, families);
        load_images(rack, notify);
        if (!serials_.empty())
            read_serials(serials_, rack, prompt);
        outcome_.slots = rack.devices();
        outcome_.criteria = criteria_of(rack, {}, true);

        ApplyOptions applying{.on_step = show_step};
        applying.patience = patience_.value_or(applying.patience);
        applying.flashing.progress = Progress{};
        const auto printer = format_.printer();
        ChangePrinter changes{*printer, outcome_};
        auto result =
            apply_rack(options_.source(bus_), options_.connect_options(), families, rack, applying, changes);
        show_step("");
        was_stopped = result.was_stopped;
        take_result(outcome_, std::move(result));
        if (options_.dry_run && outcome_.findings.empty())
            return Status::done;
        if (!options_.dry_run)
            files_.write(outcome_);
        print_verdict(outcome_, *printer);
        return status_of(outcome_);
    }

    std::string bus_;
    std::string rack_file_;
    std::string serials_;
    std::optional<Duration> patience_;
    VerdictFiles files_;
    BusOptions options_;
    FormatOptions format_;
    Outcome outcome_;
};

} // namespace

extern const Subcommand apply_subcommand{"apply", "Make a bus match a rack file, and check it",
                                         "  printf 'canvolt-bench 1\\nmaxwell:1\\n' > good.bench\n"
                                         "  canvolt scan sim:good.bench --save-rack rack.toml\n"
                                         "  canvolt apply sim:good.bench rack.toml --record shift.jsonl\n"
                                         "  canvolt apply can0 rack.toml --serials - --tag station=4\n",
                                         make<Apply>};

} // namespace canvolt::tools
