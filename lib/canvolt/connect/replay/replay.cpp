#include "canvolt/connect/replay/replay.hpp"

#include "canvolt/connect/open_frames.hpp"
#include "canvolt/connect/replay/odd_commands.hpp"
#include "canvolt/decode/annotator.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/signals.hpp"

namespace canvolt {
namespace {

/// True for a plain file, and false for a pipe. `is_same_file` holds only for plain files.
bool can_be_read_again(const std::vector<Source>& log) {
    return is_same_file(log.front().name, log.front().name);
}

/// So that a log with a second bus is refused before its first frame is sent.
void require_routes(std::span<const Source> log, Destinations& destinations) {
    DamageReport unheard{ignore_note};
    const auto frames = open_frames(log, {}, unheard);
    for (Frame frame; !stop_requested() && frames->next(frame);)
        destinations.port_for(frame.bus);
}

class Player {
public:
    Player(Destinations& destinations, const Families& families, const ReplayOptions& options,
           const Notify& notify)
        : destinations_{destinations}, families_{families}, options_{options}, notify_{notify} {}

    void play(std::span<const Source> log) {
        // Applied here and not by the source, since the frames before the window show whose a command is.
        auto window = options_.window;
        const auto take = [&](const Frame& frame, const Annotation& annotation) {
            if (window.admits(frame))
                send_when_due(frame, annotation);
        };
        Annotator annotator{families_, options_.devices, take};
        auto& decoder = annotator.decoder();
        const bool needs_meaning =
            !options_.devices.empty() || (destinations_.can_lead_to_hardware() && !options_.allow_commands);
        const auto frames = open_frames(
            log, {.events = {[&] { return decoder.release_in_order(steady_time()); }, {}, {}}}, damage_);
        schedule_.start_over();
        for (Frame frame; !stop_requested() && frames->next(frame);)
            needs_meaning ? decoder.take(frame) : take(frame, {});
        decoder.finish();
    }

    [[nodiscard]] bool has_sent() const { return sent_ > 0; }

    [[nodiscard]] Status conclude() const {
        damage_.summarise();
        if (error_frames_ > 0)
            notify_(text("left out {}", counted(error_frames_, "error frame")));
        for (const auto& [command, count] : held_back_)
            notify_(text("held back {} that would change a device: {}; --allow-commands sends them",
                         counted(count, "frame"), command));
        if (stop_requested() && options_.passes != ReplayOptions::forever)
            throw Interrupted{"stopped after " + counted(sent_, "frame")};
        if (!has_sent())
            fail(Status::refused, "no frame was sent; check the log, its bus names, --from, --to and --device");
        return damage_.incomplete() ? Status::refused : Status::done;
    }

private:
    static constexpr std::size_t most_commands_named = 20;

    void send_when_due(const Frame& frame, const Annotation& annotation) {
        auto* port = destinations_.port_for(frame.bus);
        if (port == nullptr || !annotation.is_chosen || !port->filters.pass(frame))
            return;
        if (start_ == no_time && frame.time == no_time && !options_.timing.gap)
            notify_(text("the log has no times; its frames go {} apart, or as --gap says",
                         to_string(Schedule::default_gap)));
        start_ = start_ == no_time ? destinations_.now() : start_;
        const auto due = start_ + schedule_.next(frame.time);
        if (frame.type == FrameType::error) {
            ++error_frames_;
        } else if (const auto reason = reason_to_hold_back(frame, annotation, *port); !reason.empty()) {
            ++held_back_[held_back_.size() < most_commands_named ? reason : "others"];
        } else if (destinations_.wait_until(due); !stop_requested()) {
            port->bus->send(frame);
            ++sent_;
        }
    }

    [[nodiscard]] std::string reason_to_hold_back(const Frame& frame, const Annotation& annotation,
                                                  const Destinations::Port& port) const {
        if (!port.can_lead_to_hardware || options_.allow_commands)
            return {};
        return annotation.is_command ? annotation.command : odd_commands_.describe(frame);
    }

    Destinations& destinations_;
    const Families& families_;
    const ReplayOptions& options_;
    const Notify& notify_;
    OddCommands odd_commands_{families_, destinations_.first_bus()};
    Schedule schedule_{options_.timing};
    DamageReport damage_{notify_};
    Time start_ = no_time;
    std::uint64_t sent_ = 0;
    std::uint64_t error_frames_ = 0;
    std::map<std::string, std::uint64_t> held_back_;
};

} // namespace

Status replay(const std::vector<std::string>& logs, const std::vector<std::string>& buses,
              const Opening& opening, const Families& families, const ReplayOptions& options) {
    const auto sources = group_sources(logs);
    if (sources.front().front().is_live() ||
        (options.passes != 1 && !std::ranges::all_of(sources, can_be_read_again)))
        fail(Status::usage, "replay needs a log, and with --loop that log must be a file");
    Destinations destinations{buses, opening};
    for (const auto& log : sources) {
        if (can_be_read_again(log))
            require_routes(log, destinations);
    }
    Player player{destinations, families, options, opening.notify};
    for (std::uint64_t pass = 0; pass < options.passes && !stop_requested() && (pass == 0 || player.has_sent());
         ++pass) {
        for (const auto& log : sources)
            player.play(log);
    }
    destinations.close();
    return player.conclude();
}

} // namespace canvolt
