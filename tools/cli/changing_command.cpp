#include "cli/changing_command.hpp"

#include "canvolt/support/io/signals.hpp"

namespace canvolt::tools {
namespace {

class PromptPrinter final : public RecordSink {
public:
    explicit PromptPrinter(const FormatOptions& format) : printer_{format.printer()} {}

    void take(const Record& record) override {
        auto placed = record;
        placed.bus = bus;
        printer_->take(placed);
        standard_output().flush();
    }

    std::string_view bus;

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
    Pack pack{families};
    PromptPrinter printer{format_};
    results_ = &printer;
    catch_stop_signals();
    Connection connection{
        Source{bus_},
        options_.connect_options(),
        pack,
        {.changes_devices = changes_devices(), .open_ended = is_open_ended(), .results = &printer}};
    printer.bus = connection.session().bus().name();
    change(connection, [&](Change done) {
        if (options_.dry_run)
            done.unverified_because = "dry run";
        printer.take(to_record(done, message_));
    });
    return connection.finish();
}

} // namespace canvolt::tools
