#include "cli/changing_command.hpp"

#include "canvolt/commission/procedure.hpp"
#include "canvolt/support/io/signals.hpp"

namespace canvolt::tools {
namespace {

class PromptPrinter final : public RecordSink {
public:
    explicit PromptPrinter(const FormatOptions& format) : printer_{format.printer()} {}

    void take(const Record& record) override {
        printer_->take(record);
        standard_output().flush();
    }

private:
    std::unique_ptr<RecordSink> printer_;
};

} // namespace

void ChangingCommand::declare(Arguments& arguments) {
    arguments.required("BUS", bus_, "an interface, sim, sim:FILE or a trace");
    declare_own(arguments);
    options_.declare_for_changes(arguments);
    format_.declare(arguments);
}

Status ChangingCommand::run() {
    const Families families{options_.families};
    prepare(families);
    const auto steps = [this](Connection& connection, const OnChange& report, RecordSink& results) {
        results_ = &results;
        change(connection, report);
    };
    PromptPrinter printer{format_};
    catch_stop_signals();
    return run_procedure(Source{bus_}, options_.connect_options(), families,
                         {message_, steps, changes_devices(), is_open_ended()}, printer);
}

} // namespace canvolt::tools
