#include "canvolt/connect/near_misses.hpp"
#include "canvolt/connect/watch.hpp"
#include "canvolt/poll/keep_polling.hpp"
#include "canvolt/view/svg/chart.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"

namespace canvolt::tools {
namespace {

/// With 8 curves each, these stay under 2 MB.
constexpr std::size_t most_keys = 6;

class Plot final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("SOURCE", source_, "a log or -; with --for, an interface or sim");
        arguments.output("-o,--output", Content::report, output_, "the SVG; by default standard output");
        arguments.repeatable("-k,--key", "KEY", keys_, "these keys in place of the usual ones");
        arguments.repeatable("-d,--device", "DEVICE", devices_, "only this device");
        arguments.option("--title", "TEXT", title_, "by default the source's name");
        arguments.option("--for", "TIME", span_, "poll a bus, or read a log, for this long");
        arguments.flag("--passive", passive_, "send nothing");
        options_.declare_window(arguments);
        options_.declare_dbc(arguments);
        options_.declare(arguments);
    }

    Status run() override {
        const auto families = options_.load_families();
        const auto selectors = parse_selectors(devices_, families);
        const auto source = options_.source(source_);
        std::vector<std::string> keys;
        for (const auto& list : keys_)
            std::ranges::transform(split(list, ','), std::back_inserter(keys),
                                   [](std::string_view key) { return std::string{key}; });
        if (keys.size() > most_keys)
            fail(Status::usage, "a plot takes up to {} keys", most_keys);
        if (source.is_live() && !span_)
            fail(Status::usage, "a live bus needs --for");

        Pack pack{families, only_hints_about(selectors, notify)};
        Chart chart{pack, RecordSelection{selectors}, keys};
        const auto poll = [&](Scanner& scanner) {
            keep_polling(scanner, selectors, 1s, scanner.session().now() + span_.value_or(0s));
        };
        const auto status = watch(source, options_.connect_options(), pack,
                                  {.span = span_, .passive = passive_, .on_bus = poll})
                                .status;
        chart.finish();
        if (!chart.clock_steps().empty())
            notify(to_string(chart.clock_steps().front()) + "; the plot goes on as if it had not");
        if (pack.device_list().devices().empty() && keys.empty())
            fail_as_empty(pack, source);
        report_if_empty(pack, source, notify);
        if (const auto absent = chart.keys_without_values(); !absent.empty())
            fail(Status::refused, "{} has no number for {}; read shows the keys", source.label(), join(absent));
        if (chart.panels().empty())
            fail(Status::no_answer, "{} has no values to plot; decode shows what it holds", source.label());
        if (chart.out_of_order() > 0)
            notify(text("left out {} from before the log's first", counted(chart.out_of_order(), "record")));

        const auto svg =
            to_svg(chart, title_.empty() ? source.label().substr(source.label().rfind('/') + 1) : title_);
        write_document(output_, svg);
        return status;
    }

private:
    std::string source_;
    std::string output_;
    std::string title_;
    std::vector<std::string> keys_;
    std::vector<std::string> devices_;
    std::optional<Duration> span_;
    bool passive_ = false;
    BusOptions options_;
};

} // namespace

extern const Subcommand plot_subcommand{"plot", "Draw a log as one SVG",
                                        "  canvolt plot pack.log -o pack.svg\n"
                                        "  canvolt plot sim --for 4min -d sech -k cell_min_V -o cells.svg\n",
                                        make<Plot>};

} // namespace canvolt::tools
