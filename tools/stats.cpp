#include "canvolt/traffic/stats.hpp"
#include "canvolt/support/io/signals.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"

namespace canvolt::tools {
namespace {

class Stats final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("SOURCE", source_, "an interface, any, sim, a log or -");
        arguments.option("--for", "TIME", span_, "count for this long; on a bus, 10s by default");
        arguments.option("--bitrate", "RATE", options_.bitrate, "for the load; on a bus, set the link first");
        options_.declare_window(arguments);
        options_.declare_family(arguments);
        options_.declare_dbc(arguments);
        format_.declare(arguments);
    }

    Status run() override {
        const auto families = options_.load_families();
        const auto source = options_.source(source_);
        if (source.name == "-") // Ctrl-C is how a pipe from candump ends
            catch_stop_signals();
        report_stats(source, {.rate = options_.stated_rate(), .notify = notify}, families,
                     source.is_live() ? span_.value_or(10s) : span_, *format_.printer());
        return Status::done;
    }

private:
    std::string source_;
    std::optional<Duration> span_;
    BusOptions options_;
    FormatOptions format_;
};

} // namespace

extern const Subcommand stats_subcommand{"stats", "Count each identifier's frames, and the bus load",
                                         "  canvolt stats sim\n"
                                         "  canvolt stats pack.log --bitrate 250k\n",
                                         make<Stats>};

} // namespace canvolt::tools
