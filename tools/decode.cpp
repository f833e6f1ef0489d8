#include "canvolt/decode/decoder.hpp"
#include "canvolt/decode/record_filter.hpp"
#include "canvolt/record/change_filter.hpp"
#include "canvolt/record/printer.hpp"
#include "cli/connection.hpp"

namespace canvolt::tools {
namespace {

void report_undecoded(const Decoder::Tally& tally, bool shown) {
    if (tally.frames == 0)
        notify("there was no frame to decode");
    if (tally.undecoded == 0)
        return;
    auto line = text("{} of {} not decoded", tally.undecoded, counted(tally.frames, "frame"));
    for (const auto& [family, count] : tally.would_fit)
        line += text("; {} would fit -f {}", count, family);
    notify(shown ? line : line + "; --all shows them");
}

class Decode final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.remaining("SOURCE", sources_, "interfaces, sim, logs, or - (the default)");
        options_.declare_family(arguments);
        options_.declare_dbc(arguments);
        arguments.repeatable("-d,--device", "DEVICE", devices_, "only this device: sech:2.10, sech@4711, sech");
        arguments.repeatable("-m,--message", "NAME", messages_, "only this message: status, cells");
        arguments.flag("--changes", changes_, "only what changed");
        arguments.flag("-a,--all", all_, "undecoded frames too");
        arguments.flag("--strict", strict_, "exit 1 if the input is damaged");
        arguments.option("--for", "TIME", span_, "end after this long");
        options_.declare_bitrate(arguments);
        format_.declare(arguments);
        arguments.flag("--influx", influx_, "InfluxDB line protocol");
        arguments.exclusive({"--json", "--csv", "--influx"});
    }

    Status run() override {
        const auto families = options_.load_families();
        const auto selectors = parse_selectors(devices_, families);
        const auto printer = influx_ ? influx_printer(standard_output()) : format_.printer();
        ChangeFilter changes{*printer};
        RecordSink& after_selection = changes_ ? changes : *printer;
        RecordFilter selection{selectors, messages_, after_selection};
        const bool selects = !devices_.empty() || !messages_.empty();

        Decoder decoder{families, selects ? selection : after_selection, only_hints_about(selectors, notify)};
        if (all_)
            decoder.show_undecoded();
        DamageReport damage{notify};
        for (const auto& group : group_sources(sources_))
            decode(group, decoder, damage);

        standard_output().flush();
        if (standard_output().closed())
            return Status::done;
        damage.summarise();
        report_undecoded(decoder.tally(), all_);
        if (selects && selection.passed() == 0 && decoder.tally().frames > decoder.tally().undecoded)
            notify("no record matches --device and --message; run without them to see the names");
        return strict_ && damage.incomplete() ? Status::refused : Status::done;
    }

private:
    void decode(std::span<const Source> group, Decoder& decoder, DamageReport& damage) const {
        auto& output = standard_output();
        const auto while_idle = [&] {
            const auto next_call = decoder.release(steady_time());
            output.flush();
            return output.closed() ? no_time : next_call;
        };
        const auto source = open_frames(
            group, {.rate = options_.stated_rate(), .span = span_, .events = {while_idle, {}, {}}}, damage);
        try {
            for (Frame frame; !output.closed() && source->next(frame);)
                decoder.take(frame);
        } catch (const Error&) {
            decoder.finish(); // the frames before the failure are good
            throw;
        }
        decoder.finish();
    }

    std::vector<std::string> sources_;
    BusOptions options_;
    std::optional<Duration> span_;
    std::vector<std::string> devices_;
    std::vector<std::string> messages_;
    bool changes_ = false;
    bool all_ = false;
    bool strict_ = false;
    bool influx_ = false;
    FormatOptions format_;
};

} // namespace

extern const Subcommand decode_subcommand{"decode", "Turn frames into engineering values",
                                          "  candump can0 | canvolt decode\n"
                                          "  canvolt decode pack.log --json -f valence,voltage-scale=2\n",
                                          make<Decode>};

} // namespace canvolt::tools
