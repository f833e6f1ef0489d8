#include "canvolt/connect/replay/replay.hpp"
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
        arguments.option("--skip-gaps", "TIME", replay_.timing.skip_gaps, "leave out longer pauses");
        arguments.option("--gap", "TIME", replay_.timing.gap, "between frames, in place of their times");
        arguments.flag("-t,--no-timing", no_timing_, "as fast as the bus takes them");
        options_.declare_window(arguments);
        arguments.repeatable("-d,--device", "DEVICE", devices_, "only this device's frames");
        arguments.flag("--allow-commands", replay_.allow_commands, "also send frames that change devices");
        arguments.exclusive({"--gap", "--no-timing"});
        options_.declare_family(arguments);
        options_.declare_dbc(arguments);
        options_.declare_bitrate(arguments);
    }

    Status run() override {
        const auto families = options_.load_families();
        replay_.devices = parse_selectors(devices_, families);
        replay_.window = options_.window;
        if (no_timing_)
            replay_.timing = {.gap = 0s};
        std::vector<std::string> buses{bus_};
        std::vector<std::string> files;
        for (const auto& word : words_)
            (contains(word, "=") && !path_exists(word) ? buses : files).push_back(word);
        catch_stop_signals();
        ::prctl(PR_SET_TIMERSLACK, 1); // the default lets each wait overrun by 50 us
        return replay(files, buses, {.rate = options_.stated_rate(), .notify = notify}, families, replay_);
    }

private:
    void set_speed(const std::string& typed) {
        const auto thousandths = to_fixed(typed, 3).value_or(0);
        if (thousandths <= 0)
            fail(Status::usage, "--speed cannot be '{}'; it is a number from 0.001", typed);
        replay_.timing.speed = static_cast<double>(thousandths) / 1000;
    }

    void set_passes(const std::string& typed) {
        replay_.passes =
            typed == "forever" || typed == "i" ? ReplayOptions::forever : to_number(typed).value_or(0);
        if (replay_.passes == 0)
            fail(Status::usage, "--loop cannot be '{}'; it is a count, or forever", typed);
    }

    std::string bus_;
    std::vector<std::string> words_;
    std::vector<std::string> devices_;
    ReplayOptions replay_;
    bool no_timing_ = false;
    BusOptions options_;
};

} // namespace

extern const Subcommand replay_subcommand{"replay", "Send a log's frames with their timing",
                                          "  canvolt replay vcan0 pack.log --speed 10\n"
                                          "  canvolt replay vcan0=can0 vcan1=can1 two-buses.log\n",
                                          make<Replay>};

} // namespace canvolt::tools
