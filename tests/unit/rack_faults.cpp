// `apply` is stopped at every frame, and the same command must then finish the job.

#include "flash_rig.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/commission/rack/apply.hpp"
#include "canvolt/commission/rack/file/rack_file.hpp"

#include <numeric>
#include <set>

using namespace canvolt;

namespace {

/// A bench and the rack file for it.
struct RackStation {
    RackStation(const std::string& bench, const std::string& file, const test::Texts& stated)
        : rig{bench, stated}, rack{parse_rack("canvolt-rack = 1\n" + file, "rack.toml", rig.families)} {
        create_folders(rig.folder);
        rig.keeps_state = true;
        options.patience = 20s;
        options.flashing.backup = rig.folder + "/";
    }

    /// A finding counts as an error.
    test::Outcome apply(test::Mishap mishap = {}) {
        return rig.run(
            [&](Scanner& scanner, const OnChange& report) {
                const auto outcome = apply_rack(scanner, rack, options, report);
                if (!outcome.findings.empty())
                    fail(Status::refused, "{}: {}", to_string(outcome.findings.front().device),
                         outcome.findings.front().reason);
            },
            mishap);
    }

    /// The start of the bench's line for the module with this text in it, and the values of some keys.
    std::string state(std::string_view part, const test::Texts& keys) {
        auto words = std::string{cut(rig.line_with(part), ' ').before};
        for (const auto& key : keys)
            words += text(" {}={}", key, rig.state(part, key));
        return words;
    }

    test::Rig rig;
    Rack rack;
    ApplyOptions options;
};

using MakeStation = std::function<std::unique_ptr<RackStation>()>;

/// Which frames of a whole run to stop after, counted from 1.
using ChooseFrames = std::function<std::vector<std::size_t>(const test::Outcome&)>;

std::vector<std::size_t> every_frame(const test::Outcome& run) {
    std::vector<std::size_t> frames(run.frames);
    std::iota(frames.begin(), frames.end(), 1);
    return frames;
}

/// An Ioxus run has a thousand frames, most of them the same questions again. Between two commands the modules
/// do not change, so this takes each frame there once, and leaves out the questions to the 14 empty groups.
std::vector<std::size_t> every_distinct_ioxus_frame(const test::Outcome& run) {
    std::vector<std::size_t> frames;
    std::set<std::string> since_command;
    for (const auto number : every_frame(run)) {
        const auto& frame = run.traced.at(number - 1);
        if (contains(run.commands, to_string(frame)))
            since_command.clear();
        const auto group = frame.id.value >> 4 & 0xF;
        if ((group == 1 || group == 2) && since_command.insert(to_string(frame)).second)
            frames.push_back(number);
    }
    return frames;
}

/// Stops a run after each of the chosen frames in turn, and runs it again.
void stop_at_every_frame(const MakeStation& make, const std::function<void(RackStation&)>& check_result,
                         const ChooseFrames& choose = every_frame) {
    const auto whole = make();
    const auto clean = whole->apply();
    REQUIRE(clean.error == "");
    check_result(*whole);
    CHECK(whole->apply().commands == "");
    for (const auto frame : choose(clean)) {
        for (const auto stop : {test::Mishap::Stop::kill, test::Mishap::Stop::power_cut}) {
            const auto station = make();
            const auto first = station->apply({.frame = frame, .stop = stop});
            INFO("frame ", frame, " stop ", int(stop), " after ", first.commands);
            station->rig.wait(3s);
            CHECK(station->apply().error == "");
            check_result(*station);
        }
    }
}

constexpr const char* two_slots = R"(
    bitrate = "500k"
    [[modules]]
    devices = ["maxwell:1", "maxwell:2"]
    serials = ["M12530P08360D0101", "M12530P08360D0102"]
    set = { interval = "500ms", mask = 7 })";

void check_two_slots(RackStation& station) {
    CHECK(station.state("D0101", {"interval", "mask"}) == "maxwell:1 interval=10 mask=7");
    CHECK(station.state("D0102", {"interval", "mask"}) == "maxwell:2 interval=10 mask=7");
    for (const auto& device : station.rig.bus.bench().devices)
        CHECK(device.model->rate() == 500_kbps);
}

} // namespace

TEST_SUITE_BEGIN("slow");

TEST_CASE("apply finishes fresh modules after a kill or a power cut at any frame") {
    const auto make = [] {
        return std::make_unique<RackStation>("maxwell:0 serial=015E20440001 label=M12530P08360D0102;"
                                             "maxwell:0 serial=015E20440002 label=M12530P08360D0101",
                                             two_slots, test::Texts{"maxwell"});
    };
    stop_at_every_frame(make, check_two_slots);
}

TEST_CASE("apply finishes swapped modules that send at the old rate, after a stop at any frame") {
    const auto make = [] {
        return std::make_unique<RackStation>("maxwell:1 label=M12530P08360D0102 interval=20 mask=7;"
                                             "maxwell:2 label=M12530P08360D0101 interval=20 mask=7",
                                             two_slots, test::Texts{"maxwell"});
    };
    stop_at_every_frame(make, check_two_slots);
}

TEST_CASE("apply finishes a spare that has no serial and needs firmware, after a stop at any frame") {
    using test::Flashing;
    const auto before = test::firmware(5 * Flashing::page_size, 1);
    const std::string version = "version=1.35";
    const auto make = [&] {
        auto station = std::make_unique<RackStation>(
            text("maxwell:0 flash-kib=32 page-size={} flash={} crc={} unchecked-start", Flashing::page_size,
                 hex(before), fingerprint(std::string{before.begin(), before.end()}) >> 24 & 0xFFFF),
            R"([[modules]]
               devices = ["maxwell:3"]
               firmware = "1.35"
               image = "new.hex"
               chip = "at90can32"
               set = { interval = "500ms", mask = 7 })",
            test::Texts{"maxwell"});
        // The smallest pages there can be, so that every frame can be tried.
        auto& group = station->rack.groups.front();
        group.chip = {"", Flashing::page_size, Flashing::application_size, 0};
        group.image.put(40, Bytes{version.begin(), version.end()});
        return station;
    };
    auto after = before;
    std::ranges::copy(version, after.begin() + 40);
    stop_at_every_frame(make, [&](RackStation& station) {
        CHECK(station.state("maxwell:", {"bootloader", "dead", "interval"}) ==
              "maxwell:3 bootloader= dead= interval=10");
        CHECK(station.rig.state("maxwell:3", "flash").starts_with(hex(after)));
    });
}

TEST_CASE("apply finishes Ioxus modules that come one at a time, after a stop at any frame") {
    const auto make = [] {
        auto station =
            std::make_unique<RackStation>("bus bitrate=125k;ioxus:1.1 serial=11;ioxus:1.1 serial=12 plug-in=1h",
                                          R"(bitrate = "250k"
               [[modules]]
               devices = ["ioxus:1.1", "ioxus:2.5"]
               set = { module-voltage = 48 })",
                                          test::Texts{"ioxus"});
        // The user connects the second module and cycles the power when asked to.
        station->rig.on_note = [&rig = station->rig](std::string_view note) {
            if (note.starts_with("connect the module for slot 2"))
                rig.bus.wire().schedule(rig.bus.bench().parse_change("ioxus@12 plug-in"));
            if (note.starts_with("switch the modules off and on"))
                rig.bus.wire().power_cycle();
        };
        return station;
    };
    stop_at_every_frame(
        make,
        [](RackStation& station) {
            CHECK(station.state("serial=11", {"module-voltage"}) == "ioxus:1.1 module-voltage=48");
            CHECK(station.state("serial=12", {"module-voltage"}) == "ioxus:2.5 module-voltage=48");
        },
        every_distinct_ioxus_frame);
}

TEST_CASE("apply finishes a change of identifiers after a stop at any frame") {
    const auto make = [] {
        return std::make_unique<RackStation>("maxwell:0", R"(
            [[modules]]
            devices = ["maxwell:1"]
            set = { master-node = 3, ucm-node = 4, interval = "500ms", mask = 7 })",
                                             test::Texts{"maxwell"});
    };
    stop_at_every_frame(make, [](RackStation& station) {
        CHECK(station.state("maxwell:", {"master-node", "ucm-node", "interval"}) ==
              "maxwell:1 master-node=3 ucm-node=4 interval=10");
    });
}

TEST_SUITE_END();
