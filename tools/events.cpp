#include "canvolt/traffic/events.hpp"
#include "canvolt/support/io/signals.hpp"
#include "canvolt/view/terminal/event_lines.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"

namespace canvolt::tools {
namespace {

class EventPrinter final : public RecordSink {
public:
    void take(const Record& event) override { standard_output().write(to_event_line(event)); }
};

class Events final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("SOURCE", source_, "a log, -, an interface, sim or sim:FILE");
        arguments.remaining("DEVICE", devices_, "only these; by default all");
        arguments.option("--for", "TIME", events_.span, "end after this long");
        arguments.flag("--passive", events_.passive, "send nothing");
        options_.declare_window(arguments);
        options_.declare_dbc(arguments);
        options_.declare(arguments);
        format_.declare(arguments);
    }

    Status run() override {
        const auto families = options_.load_families();
        events_.devices = parse_selectors(devices_, families);
        events_.flush = [] {
            standard_output().flush();
            return !standard_output().closed();
        };
        const auto source = options_.source(source_);
        if (source.name == "-") // Ctrl-C is how a pipe from candump ends
            catch_stop_signals();
        const auto printer = format_.is_text() ? std::make_unique<EventPrinter>() : format_.printer();
        return report_events(source, options_.connect_options(), families, events_, *printer);
    }

private:
    std::string source_;
    std::vector<std::string> devices_;
    EventOptions events_;
    BusOptions options_;
    FormatOptions format_;
};

} // namespace

extern const Subcommand events_subcommand{"events", "List what happened and when: alarms, dropouts, commands",
                                          "  canvolt events pack.log\n"
                                          "  canvolt events sim valence --for 1min\n",
                                          make<Events>};

} // namespace canvolt::tools
