#include "canvolt/connect/near_misses.hpp"
#include "canvolt/connect/watch.hpp"
#include "canvolt/poll/keep_polling.hpp"
#include "canvolt/support/io/signals.hpp"
#include "cli/console.hpp"
#include "cli/dashboard_display.hpp"
#include "cli/shared_options.hpp"

#include <csignal>
#include <utility>

namespace canvolt::tools {
namespace {

class Monitor final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("SOURCE", source_, "an interface, sim, sim:FILE, a log or -");
        arguments.remaining("DEVICE", devices_, "only these; by default all");
        arguments.option("--interval", "TIME", interval_, "between polls, and between snapshots (1s)");
        arguments.option("--for", "TIME", span_, "end after this long");
        arguments.flag("--passive", passive_, "send nothing");
        options_.declare_window(arguments);
        options_.declare_dbc(arguments);
        options_.declare(arguments);
    }

    Status run() override {
        const auto families = options_.load_families();
        const auto selectors = parse_selectors(devices_, families);
        const auto source = options_.source(source_);
        if (interval_ && *interval_ < 50ms)
            fail(Status::usage, "--interval must be at least 50ms");
        Pack pack{families, only_hints_about(selectors, notify)};
        Dashboard dashboard{pack, selectors, source.label()};
        catch_stop_signals();
        DashboardDisplay display{dashboard, interval_.value_or(1s)};
        auto plan = source.is_live() ? plan_for_bus(selectors, dashboard, display)
                                     : plan_for_log(pack, dashboard, display);
        const auto status = watch(source, options_.connect_options(), pack, std::move(plan)).status;
        // The last picture of a log stays until the user quits.
        while (!source.is_live() && display.is_interactive() && !stop_requested() &&
               !display.update(steady_time()))
            wait_until_ready({}, steady_time() + 20ms);
        if (dashboard.is_empty() && !stop_requested() && !display.is_interactive())
            fail_as_empty(pack, source);
        if (!display.is_interactive())
            display.print_snapshot();
        return status;
    }

private:
    WatchPlan plan_for_bus(std::span<const Selector> selectors, Dashboard& dashboard,
                           DashboardDisplay& display) {
        WatchPlan plan{.passive = passive_, .open_ended = !span_ || display.is_interactive()};
        plan.tap = [&dashboard](const Frame& frame) { dashboard.note_frame(frame); };
        plan.on_bus = [this, selectors, &dashboard](Scanner& scanner) {
            bus_ = &scanner.session().bus();
            if (const auto link = bus_->link())
                dashboard.set_rate(link->rate);
            keep_polling(scanner, selectors, interval_ ? Pace::at_least(*interval_) : Pace{1s},
                         span_ ? bus_->now() + *span_ : never);
        };
        plan.wants_stop = [this, &dashboard, &display] {
            if (bus_ != nullptr)
                dashboard.set_now(bus_->now());
            return bus_ != nullptr && display.update(bus_->now());
        };
        return plan;
    }

    WatchPlan plan_for_log(Pack& pack, Dashboard& dashboard, DashboardDisplay& display) {
        WatchPlan plan{.span = span_};
        plan.tap = [this, &dashboard](const Frame& frame) {
            last_time_ = frame.time;
            quiet_since_ = no_time;
            dashboard.note_frame(frame);
        };
        plan.wants_stop = [&display, count = std::uint64_t{0}]() mutable {
            return stop_requested() ||
                   (++count % 4096 == 0 && display.is_interactive() && display.update(steady_time()));
        };
        // While a pipe is quiet, the log's clock is taken to go on.
        plan.while_idle = [this, &pack, &dashboard, &display] {
            const auto now = steady_time();
            quiet_since_ = quiet_since_ == no_time ? now : quiet_since_;
            if (last_time_ != no_time)
                dashboard.set_now(last_time_ + (now - quiet_since_));
            pack.decoder().release(now);
            return display.update(now) ? no_time : now + 50ms;
        };
        return plan;
    }

    std::string source_;
    std::vector<std::string> devices_;
    std::optional<Duration> interval_;
    std::optional<Duration> span_;
    bool passive_ = false;
    BusOptions options_;

    /// Null until the bus is open.
    const Bus* bus_ = nullptr;
    Time last_time_ = no_time;
    Time quiet_since_ = no_time;
};

} // namespace

extern const Subcommand monitor_subcommand{"monitor", "Watch a pack in a live table",
                                           "  canvolt monitor sim --for 10s\n"
                                           "  canvolt monitor pack.log\n",
                                           make<Monitor>};

} // namespace canvolt::tools
