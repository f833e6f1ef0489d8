#include "canvolt/commission/rack/file/rack_writer.hpp"
#include "canvolt/connect/readings.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"

namespace canvolt::tools {
namespace {

class Scan final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("SOURCE", source_, "an interface, sim, sim:FILE, a log or -");
        arguments.flag("--passive", scan_.passive, "send nothing");
        arguments.flag("--thorough", scan_.thorough, "ask every address in turn");
        arguments.output("--save-rack", Content::rack, rack_file_, "write a rack file for what is there");
        arguments.exclusive({"--passive", "--thorough"});
        options_.declare_window(arguments);
        options_.declare_dbc(arguments);
        options_.declare(arguments);
        format_.declare(arguments);
    }

    Status run() override {
        const auto families = options_.load_families();
        if (!rack_file_.empty())
            return scan_and_save_rack(options_.source(source_), options_.connect_options(), families, scan_,
                                      rack_file_, *format_.printer());
        return scan_devices(options_.source(source_), options_.connect_options(), families, scan_,
                            *format_.printer());
    }

private:
    std::string source_;
    std::string rack_file_;
    ScanOptions scan_;
    BusOptions options_;
    FormatOptions format_;
};

} // namespace

extern const Subcommand scan_subcommand{"scan", "List the devices on a bus or in a log",
                                        "  canvolt scan sim\n"
                                        "  canvolt scan can0 --bitrate auto\n",
                                        make<Scan>};

} // namespace canvolt::tools
