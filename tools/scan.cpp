#include "canvolt/connect/near_misses.hpp"
#include "canvolt/connect/watch.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"

namespace canvolt::tools {
namespace {

class Scan final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("SOURCE", source_, "an interface, sim, sim:FILE, a log or -");
        arguments.flag("--passive", passive_, "send nothing");
        arguments.flag("--thorough", thorough_, "ask every address in turn");
        arguments.exclusive({"--passive", "--thorough"});
        options_.declare_window(arguments);
        options_.declare_dbc(arguments);
        options_.declare(arguments);
        format_.declare(arguments);
    }

    Status run() override {
        const auto families = options_.load_families();
        const auto source = options_.source(source_);
        Pack pack{families, only_doubts_about({}, notify)};
        const auto search = [this](Scanner& scanner) {
            if (thorough_)
                scanner.be_thorough();
            scanner.search();
        };
        const auto watched =
            watch(source, options_.connect_options(), pack, {.passive = passive_, .on_bus = search});
        const auto found = pack.device_list().devices();
        if (found.empty())
            fail_as_empty(source.label(), source.is_live());
        const auto printer = format_.printer();
        for (const auto& device : found)
            printer->take(to_record(device, "found"));
        return watched.status;
    }

private:
    std::string source_;
    bool passive_ = false;
    bool thorough_ = false;
    BusOptions options_;
    FormatOptions format_;
};

} // namespace

extern const Subcommand scan_subcommand{"scan", "List the devices on a bus or in a log",
                                        "  canvolt scan sim\n"
                                        "  canvolt scan can0 --bitrate auto\n",
                                        make<Scan>};

} // namespace canvolt::tools
