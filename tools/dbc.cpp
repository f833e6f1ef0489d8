#include "canvolt/connect/readings.hpp"
#include "canvolt/dbc/dbc_files.hpp"
#include "canvolt/dbc/dbc_writer.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"

namespace canvolt::tools {
namespace {

class Dbc final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.remaining("DEVICE", devices_, "the devices to describe");
        arguments.option("--scan", "SOURCE", source_, "those that are on this bus or in this log");
        arguments.output("-o,--output", Content::dbc, output_, "by default standard output");
        arguments.option("--dbc", "FILE", own_file_, "copy this file with roles: bms.dbc,voltage=PackVolts");
        options_.declare_window(arguments);
        options_.declare(arguments);
    }

    Status run() override {
        if (!own_file_.empty())
            return store_roles();
        const Families families{options_.families};
        const auto selectors = parse_selectors(devices_, families);
        if (source_.empty() && selectors.empty())
            fail(Status::usage, "name devices, or give --scan SOURCE; see canvolt dbc --help");
        auto placements = source_.empty() ? placements_of(selectors) : std::vector<Placement>{};
        const auto status = source_.empty()
                                ? Status::done
                                : scan_placements(options_.source(source_), options_.connect_options(),
                                                  families, selectors, placements);
        write_document(output_, to_dbc(placements, families, notify));
        return status;
    }

private:
    [[nodiscard]] Status store_roles() const {
        if (!devices_.empty() || !source_.empty())
            fail(Status::usage, "--dbc adds roles to your own file, so it takes no DEVICE and no --scan");
        write_document(output_, dbc::file_with_roles(own_file_, notify));
        return Status::done;
    }

    std::string own_file_;
    std::vector<std::string> devices_;
    std::string source_;
    std::string output_;
    BusOptions options_;
};

} // namespace

extern const Subcommand dbc_subcommand{"dbc", "Write a DBC file for other CAN tools",
                                       "  canvolt dbc sech:2.10 brusa:1.1 -o pack.dbc\n"
                                       "  canvolt dbc --scan sim\n",
                                       make<Dbc>};

} // namespace canvolt::tools
