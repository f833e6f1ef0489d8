#include "canvolt/connect/open_frames.hpp"
#include "canvolt/connect/replay/destinations.hpp"
#include "canvolt/connect/replay/odd_commands.hpp"
#include "canvolt/connect/replay/replay_schedule.hpp"
#include "canvolt/decode/annotator.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/signals.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"

#include <sys/prctl.h>

namespace canvolt::tools {
namespace {

class Replay final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("BUS", bus_, "an interface, slcan:PORT, or pairs as vcan0=can0");
        arguments.remaining("FILE", words_, "a log in any format; by default standard input");
        arguments.option(
            "--speed", "FACTOR", [this](const std::string& typed) { set_speed(typed); }, "2 is twice as fast");
        arguments.option(
            "--loop", "N", [this](const std::string& typed) { set_passes(typed); }, "play N times, or forever");
        arguments.option("--skip-gaps", "TIME", timing_.skip_gaps, "leave out longer pauses");
        arguments.option("--gap", "TIME", timing_.gap, "between frames, in place of their times");
        arguments.flag("-t,--no-timing", no_timing_, "as fast as the bus takes them");
        options_.declare_window(arguments);
        arguments.repeatable("-d,--device", "DEVICE", devices_, "only this device's frames");
        arguments.flag("--allow-commands", allow_commands_, "also send frames that change devices");
        arguments.exclusive({"--gap", "--no-timing"});
        options_.declare_family(arguments);
        options_.declare_dbc(arguments);
        options_.declare_bitrate(arguments);
    }

    Status run() override {
        const auto families = options_.load_families();
        const auto selectors = parse_selectors(devices_, families);
        std::vector<std::string> buses{bus_};
        std::vector<std::string> files;
        for (const auto& word : words_)
            (contains(word, "=") && !path_exists(word) ? buses : files).push_back(word);
        const auto logs = group_sources(files);
        const auto can_reread = [](const std::vector<Source>& log) {
            return is_same_file(log.front().name, log.front().name);
        };
        if (logs.front().front().is_live() || (passes_ != 1 && !std::ranges::all_of(logs, can_reread)))
            fail(Status::usage, "replay takes a log, and --loop one that is a file");

        catch_stop_signals();
        Destinations destinations{buses, {.rate = options_.stated_rate(), .notify = notify}};
        for (const auto& log : logs) {
            if (can_reread(log))
                check_buses(log, destinations);
        }
        ::prctl(PR_SET_TIMERSLACK, 1); // the default lets each wait overrun by 50 us
        const OddCommands odd_commands{families, destinations.first_bus()};
        Player player{*this, destinations, odd_commands, Schedule{no_timing_ ? Timing{.gap = 0s} : timing_}};
        DamageReport damage{notify};
        for (std::uint64_t pass = 0; pass < passes_ && !stop_requested() && (pass == 0 || player.sent > 0);
             ++pass) {
            for (const auto& log : logs)
                play(log, families, selectors, player, damage);
        }
        destinations.close();
        damage.summarise();
        return conclude(player, damage);
    }

private:
    struct Player {
        const Replay& command;
        Destinations& destinations;
        const OddCommands& odd_commands;
        Schedule schedule;
        Time start = no_time;
        std::uint64_t sent = 0;
        std::uint64_t error_frames = 0;
        std::map<std::string, std::uint64_t> held_back{};

        void take(const Frame& frame, const Annotation& annotation) {
            auto* port = destinations.port_for(frame.bus);
            if (port == nullptr || !annotation.is_chosen || !port->filters.pass(frame))
                return;
            if (start == no_time && frame.time == no_time && !command.timing_.gap && !command.no_timing_)
                notify(text("the log has no times; its frames go {} apart, or as --gap says",
                            to_string(Schedule::default_gap)));
            start = start == no_time ? destinations.now() : start;
            const auto due = start + schedule.next(frame.time);
            if (frame.type == FrameType::error) {
                ++error_frames;
            } else if (const auto reason = reason_to_hold_back(frame, annotation, *port); !reason.empty()) {
                ++held_back[held_back.size() < 20 ? reason : "others"];
            } else if (destinations.wait_until(due); !stop_requested()) {
                port->bus->send(frame);
                ++sent;
            }
        }

        [[nodiscard]] std::string reason_to_hold_back(const Frame& frame, const Annotation& annotation,
                                                      const Destinations::Port& port) const {
            if (!port.can_lead_to_hardware || command.allow_commands_)
                return {};
            return annotation.is_command ? annotation.command : odd_commands.describe(frame);
        }
    };

    void set_speed(const std::string& typed) {
        const auto thousandths = to_fixed(typed, 3).value_or(0);
        if (thousandths <= 0)
            fail(Status::usage, "--speed cannot be '{}'; it is a number from 0.001", typed);
        timing_.speed = static_cast<double>(thousandths) / 1000;
    }

    void set_passes(const std::string& typed) {
        passes_ = typed == "forever" || typed == "i" ? ~std::uint64_t{0} : to_number(typed).value_or(0);
        if (passes_ == 0)
            fail(Status::usage, "--loop cannot be '{}'; it is a count, or forever", typed);
    }

    /// So that a log with a second bus is refused before its first frame is sent.
    static void check_buses(std::span<const Source> log, Destinations& destinations) {
        DamageReport unheard{ignore_note};
        const auto frames = open_frames(log, {}, unheard);
        for (Frame frame; !stop_requested() && frames->next(frame);)
            destinations.port_for(frame.bus);
    }

    void play(std::span<const Source> log, const Families& families, const std::vector<Selector>& selectors,
              Player& player, DamageReport& damage) const {
        auto window = options_.window;
        const auto take = [&](const Frame& frame, const Annotation& annotation) {
            if (window.admits(frame))
                player.take(frame, annotation);
        };
        Annotator annotator{families, selectors, take};
        auto& decoder = annotator.decoder();
        const bool needs_meaning =
            !selectors.empty() || (player.destinations.can_lead_to_hardware() && !allow_commands_);
        const auto frames = open_frames(
            log, {.events = {[&] { return decoder.release_in_order(steady_time()); }, {}, {}}}, damage);
        player.schedule.start_over();
        for (Frame frame; !stop_requested() && frames->next(frame);)
            needs_meaning ? decoder.take(frame) : take(frame, {});
        decoder.finish();
    }

    [[nodiscard]] Status conclude(const Player& player, const DamageReport& damage) const {
        if (player.error_frames > 0)
            notify(text("left out {}", counted(player.error_frames, "error frame")));
        for (const auto& [command, count] : player.held_back)
            notify(text("held back {} that would change a device: {}; --allow-commands sends them",
                        counted(count, "frame"), command));
        if (stop_requested() && passes_ != ~std::uint64_t{0})
            throw Interrupted{"stopped after " + counted(player.sent, "frame")};
        if (player.sent == 0)
            fail(Status::refused, "no frame was sent; check the log, its bus names, --from, --to and --device");
        return damage.incomplete() ? Status::refused : Status::done;
    }

    std::string bus_;
    std::vector<std::string> words_;
    std::vector<std::string> devices_;
    Timing timing_;
    std::uint64_t passes_ = 1;
    bool no_timing_ = false;
    bool allow_commands_ = false;
    BusOptions options_;
};

} // namespace

extern const Subcommand replay_subcommand{"replay", "Send a log's frames with their timing",
                                          "  canvolt replay vcan0 pack.log --speed 10\n"
                                          "  canvolt replay vcan0=can0 vcan1=can1 two-buses.log\n",
                                          make<Replay>};

} // namespace canvolt::tools
