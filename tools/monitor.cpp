#include "canvolt/poll/keep_polling.hpp"
#include "canvolt/support/io/signals.hpp"
#include "cli/connection.hpp"
#include "cli/dashboard_display.hpp"
#include "cli/near_misses.hpp"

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
        options_.declare_dbc(arguments);
        options_.declare(arguments);
    }

    Status run() override {
        const auto families = options_.load_families();
        const auto selectors = parse_selectors(devices_, families);
        const Source source{source_};
        if (interval_ && *interval_ < 50ms)
            fail(Status::usage, "--interval must be at least 50ms");
        Pack pack{families, only_hints_about(selectors, notify)};
        Dashboard dashboard{pack, selectors, source.label()};
        catch_stop_signals();
        DashboardDisplay display{dashboard, interval_.value_or(1s)};
        const auto status = source.is_live() ? watch_bus(source, pack, selectors, dashboard, display)
                                             : watch_log(source, pack, dashboard, display);
        if (dashboard.is_empty() && !stop_requested() && !display.is_interactive())
            fail_as_empty(source.label(), source.is_live());
        if (!display.is_interactive())
            display.print_snapshot();
        return status;
    }

private:
    Status watch_bus(const Source& source, Pack& pack, std::span<const Selector> selectors,
                     Dashboard& dashboard, DashboardDisplay& display) const {
        const Bus* bus = nullptr;
        const auto tick = [&] {
            if (bus != nullptr)
                dashboard.set_now(bus->now());
            return bus != nullptr && display.update(bus->now());
        };
        Connection connection{
            source,
            options_,
            pack,
            {.open_ended = !span_ || display.is_interactive(), .passive = passive_, .wants_stop = tick}};
        bus = &connection.session().bus();
        connection.set_tap([&dashboard](const Frame& frame) { dashboard.note_frame(frame); });
        if (const auto link = bus->link())
            dashboard.set_rate(link->rate);
        keep_polling(connection.scanner(), selectors, interval_.value_or(1s),
                     span_ ? bus->now() + *span_ : never);
        return connection.finish();
    }

    Status watch_log(const Source& source, Pack& pack, Dashboard& dashboard, DashboardDisplay& display) const {
        // While a pipe is quiet, the log's clock is taken to go on.
        Time last_time = no_time;
        Time quiet_since = no_time;
        const auto while_idle = [&] {
            const auto now = steady_time();
            quiet_since = quiet_since == no_time ? now : quiet_since;
            if (last_time != no_time)
                dashboard.set_now(last_time + (now - quiet_since));
            pack.decoder().release(now);
            return display.update(now) ? no_time : now + 50ms;
        };
        DamageReport damage{notify};
        const auto frames = open_frames({&source, 1}, {.span = span_, .events = {while_idle, {}, {}}}, damage);
        std::uint64_t count = 0;
        for (Frame frame;
             !stop_requested() && frames->next(frame) &&
             (++count % 4096 != 0 || !display.is_interactive() || !display.update(steady_time()));) {
            last_time = frame.time;
            quiet_since = no_time;
            dashboard.note_frame(frame);
            pack.decoder().take(frame);
        }
        pack.decoder().finish();
        damage.summarise();
        report_near_misses(pack.decoder(), pack.families());
        while (display.is_interactive() && !stop_requested() && !display.update(steady_time()))
            wait_until_ready({}, steady_time() + 20ms);
        return Status::done;
    }

    std::string source_;
    std::vector<std::string> devices_;
    std::optional<Duration> interval_;
    std::optional<Duration> span_;
    bool passive_ = false;
    BusOptions options_;
};

} // namespace

extern const Subcommand monitor_subcommand{"monitor", "Watch a pack in a live table",
                                           "  canvolt monitor sim --for 10s\n"
                                           "  canvolt monitor pack.log\n",
                                           make<Monitor>};

} // namespace canvolt::tools
