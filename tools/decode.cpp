#include "canvolt/connect/open_frames.hpp"
#include "canvolt/decode/decoder.hpp"
#include "canvolt/decode/record_filter.hpp"
#include "canvolt/decode/what_was_heard.hpp"
#include "canvolt/record/change_filter.hpp"
#include "canvolt/record/printer.hpp"
#include "canvolt/support/io/signals.hpp"
#include "canvolt/view/table/table_rows.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"

#include <utility>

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
        options_.declare_window(arguments);
        options_.declare_bitrate(arguments);
        format_.declare(arguments);
        arguments.flag("--table", as_table_, "CSV, one row a time and one column a key");
        arguments.option("--every", "TIME", every_, "with --table, a row this often");
        arguments.flag("--influx", influx_, "InfluxDB line protocol");
        arguments.exclusive({"--json", "--csv", "--table", "--influx"});
        arguments.exclusive({"--table", "--changes"});
        arguments.exclusive({"--table", "--all"});
    }

    Status run() override {
        const auto families = options_.load_families();
        const auto selectors = parse_selectors(devices_, families);
        if (every_ && (!as_table_ || *every_ <= 0s))
            fail(Status::usage, "--every goes with --table, and takes a time of more than 0");
        return as_table_ ? print_table(families, selectors) : print_records(families, selectors);
    }

private:
    Status print_records(const Families& families, const std::vector<Selector>& selectors) {
        const auto printer = influx_ ? influx_printer(standard_output()) : format_.printer();
        ChangeFilter changes{*printer};
        RecordSink& after_selection = changes_ ? changes : *printer;
        RecordFilter filter{selectors, messages_, after_selection};
        Decoder decoder{families, filter.selection().is_everything() ? after_selection : filter,
                        only_hints_about(selectors, notify)};
        if (all_)
            decoder.show_undecoded();
        DamageReport damage{notify};
        for (const auto& group : group_sources(sources_, options_.window))
            decode(group, decoder, damage, nullptr);
        return conclude(decoder, damage, filter.selection(), true);
    }

    Status print_table(const Families& families, const std::vector<Selector>& selectors) {
        Pack pack{families, only_hints_about(selectors, notify)};
        TableRows table{pack, RecordSelection{selectors, messages_}, every_, standard_output(), notify};
        DamageReport damage{notify};
        try {
            for (const auto& group : group_sources(sources_, options_.window))
                decode(group, pack.decoder(), damage, &table);
        } catch (const Error&) {
            if (table.has_begun())
                table.finish(); // the rows before the failure are good
            throw;
        }
        table.finish();
        return conclude(pack.decoder(), damage, table.selection(), table.is_whole());
    }

    Status conclude(Decoder& decoder, DamageReport& damage, const RecordSelection& selection,
                    bool is_output_whole) const {
        standard_output().flush();
        if (standard_output().closed())
            return Status::done;
        damage.summarise();
        report_undecoded(decoder.tally(), all_);
        report_moved_devices(decoder, notify);
        if (!selection.has_matched() && decoder.tally().frames > decoder.tally().undecoded)
            notify("no record matches --device and --message; run without them to see the names");
        return strict_ && (damage.incomplete() || !is_output_whole) ? Status::refused : Status::done;
    }

    void decode(std::span<const Source> group, Decoder& decoder, DamageReport& damage, TableRows* table) const {
        auto& output = standard_output();
        // A table's rows wait for its header, and Ctrl-C is how a pipe from candump ends.
        bool guards_rows = false;
        const auto is_stopped = [&guards_rows] { return guards_rows && stop_requested(); };
        const auto while_idle = [&] {
            if (table != nullptr && !group.front().is_live() && !std::exchange(guards_rows, true))
                catch_stop_signals();
            const auto now = steady_time();
            auto next_call = table != nullptr ? decoder.release_in_order(now) : decoder.release(now);
            if (table != nullptr)
                next_call = std::min(next_call, table->while_idle(now, wall_time()));
            if (decoder.unknown_traffic().has_grown()) // a pipe from candump may never end
                report_moved_devices(decoder, notify);
            output.flush();
            return output.closed() ? no_time : next_call;
        };
        if (group.front().is_live())
            catch_stop_signals();
        const auto source =
            open_frames(group,
                        {.rate = options_.stated_rate(),
                         .span = span_,
                         .events = {while_idle, {}, {}},
                         .before_window = [&decoder](const Frame& frame) { decoder.take_as_context(frame); }},
                        damage);
        try {
            for (Frame frame; !output.closed() && !is_stopped() && source->next(frame);)
                decoder.take(frame);
        } catch (const Error&) {
            decoder.finish(); // the frames before the failure are good
            throw;
        }
        decoder.finish();
        if (table != nullptr && !group.front().is_live() && stop_requested())
            throw Interrupted{};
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
    bool as_table_ = false;
    std::optional<Duration> every_;
    FormatOptions format_;
};

} // namespace

extern const Subcommand decode_subcommand{"decode", "Turn frames into engineering values",
                                          "  candump can0 | canvolt decode\n"
                                          "  canvolt decode pack.log --json -f valence,voltage-scale=2\n",
                                          make<Decode>};

} // namespace canvolt::tools
