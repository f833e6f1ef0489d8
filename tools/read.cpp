#include "canvolt/check/read_devices.hpp"
#include "canvolt/view/terminal/reading_block.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"
#include "cli/terminal.hpp"

#include <utility>

namespace canvolt::tools {
namespace {

/// For a terminal: each reading as a block of lines.
class BlockPrinter final : public RecordSink {
public:
    void take(const Record& reading) override {
        standard_output().write((std::exchange(is_first_, false) ? "" : "\n") +
                                to_block(reading, Terminal::screen().columns));
        standard_output().flush();
    }

private:
    bool is_first_ = true;
};

class Read final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("SOURCE", source_, "an interface, sim, sim:FILE, a log or -");
        arguments.remaining("DEVICE", devices_, "sech:2.10, sech@4711 or sech; by default all");
        arguments.flag("--passive", passive_, "send nothing");
        options_.declare_window(arguments);
        options_.declare_dbc(arguments);
        options_.declare(arguments);
        format_.declare(arguments);
    }

    Status run() override {
        const auto families = options_.load_families();
        const auto selectors = parse_selectors(devices_, families);
        const auto printer = format_.is_text() && standard_output().is_terminal()
                                 ? std::make_unique<BlockPrinter>()
                                 : format_.printer();
        return read_devices(options_.source(source_), options_.connect_options(), families, selectors, passive_,
                            *printer);
    }

private:
    std::string source_;
    std::vector<std::string> devices_;
    bool passive_ = false;
    BusOptions options_;
    FormatOptions format_;
};

} // namespace

extern const Subcommand read_subcommand{"read", "Take one full reading of each device",
                                        "  canvolt read sim sech:2.10 --json\n"
                                        "  canvolt read pack.log\n",
                                        make<Read>};

} // namespace canvolt::tools
