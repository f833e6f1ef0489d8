#include "flash_rig.hpp"

using namespace canvolt;
using namespace canvolt::test;

namespace {

/// The first three can each lose a module by themselves, and are tried most.
constexpr std::array<const char*, 9> harsher_readings{
    "boot-window=2s", "read-empties-buffer", "unchecked-start",
    "word-addresses", "plain-buffer",        "crc-in-flash",
    "any-id",         "cold-window",         "boot-time=1800ms"};
constexpr unsigned gravest_combinations = 1U << 3;
constexpr unsigned all_combinations = 1U << harsher_readings.size();

std::string readings(unsigned combination) {
    std::string words;
    for (std::size_t bit = 0; bit < harsher_readings.size(); ++bit)
        words += (combination >> bit & 1) != 0 ? text(" {}", harsher_readings.at(bit)) : "";
    return words;
}

std::array<Mishap, 6> mishaps_at(std::size_t frame) {
    return {{{frame, Wire::Fate::lost},
             {frame, Wire::Fate::late},
             {frame, Wire::Fate::repeated},
             {.frame = frame, .stop = Mishap::Stop::power_cut},
             {.frame = frame, .stop = Mishap::Stop::kill},
             {.frame = frame, .stop = Mishap::Stop::interrupt}}};
}

void check_that_it_is_mended(unsigned combination, Mishap mishap) {
    Flashing flashing{readings(combination)};
    const auto first = flashing.run(mishap);
    INFO(readings(combination), ", frame ", mishap.frame, " fate ", int(mishap.fate), " stop ",
         int(mishap.stop), ": ", first.error);
    if (!first.ok()) {
        flashing.rig.wait(3s);
        if (mishap.stop == Mishap::Stop::interrupt && flashing.rig.state("maxwell:2", "bootloader") == "on")
            CHECK(contains(first.error, "the same command finishes"));
        CHECK(flashing.run({}, Flashing::by_serial).error == "");
    }
    CHECK(flashing.runs_the_image());
    CHECK(flashing.has_true_backup());
}

} // namespace

TEST_SUITE_BEGIN("slow");

TEST_CASE("flash survives each fault at each frame, under each combination of the gravest readings") {
    for (unsigned combination = 0; combination < gravest_combinations; ++combination) {
        const auto frames = Flashing{readings(combination)}.run().frames;
        for (std::size_t frame = 1; frame <= frames; ++frame) {
            for (const auto mishap : mishaps_at(frame))
                check_that_it_is_mended(combination, mishap);
        }
    }
}

TEST_CASE("flash works under each combination of all readings, and survives a fault at some frame") {
    std::minstd_rand random{1};
    for (unsigned combination = 0; combination < all_combinations; ++combination) {
        Flashing flashing{readings(combination)};
        const auto clean = flashing.run();
        INFO(readings(combination));
        CHECK(clean.error == "");
        CHECK(flashing.runs_the_image());
        const auto mishaps = mishaps_at(1 + random() % clean.frames);
        check_that_it_is_mended(combination, mishaps.at(random() % mishaps.size()));
    }
}

TEST_CASE("--leave starts a whole firmware or nothing, wherever a write was killed, even without the record") {
    const auto frames = Flashing{}.run().frames;
    for (std::size_t frame = 1; frame <= frames; ++frame) {
        Flashing flashing{"unchecked-start"};
        flashing.run({.frame = frame, .stop = Mishap::Stop::kill});
        flashing.rig.wait(3s);
        INFO("frame ", frame);
        const bool is_whole =
            flashing.application() == flashing.original() ||
            flashing.application() == flashing.request.image.laid_over(0, flashing.original());
        if (!is_whole && frame % 2 == 0)
            flashing.request.journal.clear();
        const auto outcome = flashing.leave();
        CHECK((outcome.ok() ? is_whole
                            : contains(outcome.error, "--force") && !contains(outcome.commands, "#E5")));
        CHECK((outcome.ok() || path_exists(flashing.request.backup)));
        CHECK(flashing.rig.state("maxwell:2", "dead") == "");
    }
}

TEST_CASE("a second run finishes an EEPROM write that was stopped at any frame") {
    const auto writing_eeprom = [](Flashing& flashing, Mishap mishap) {
        flashing.request.eeprom = true;
        flashing.request.chip.eeprom_size = 8;
        flashing.request.image = Image{Bytes{1, 2, 3}};
        return flashing.run(mishap);
    };
    Flashing clean{"eeprom=0A0B0C0D"};
    const auto frames = writing_eeprom(clean, {}).frames;
    for (std::size_t frame = 1; frame <= frames; ++frame) {
        Flashing flashing{"eeprom=0A0B0C0D"};
        INFO("frame ", frame);
        writing_eeprom(flashing, {.frame = frame, .stop = Mishap::Stop::interrupt});
        flashing.rig.wait(3s);
        if (const auto now = flashing.rig.state("maxwell:2", "eeprom"); now != "0A0B0C0D" && now != "0102030D")
            CHECK(contains(flashing.leave().error, "a write to the EEPROM of maxwell:2 is unfinished"));
        CHECK(writing_eeprom(flashing, {}).error == "");
        CHECK(flashing.rig.state("maxwell:2", "eeprom") == "0102030D");
        CHECK(flashing.runs(flashing.original()));
    }
}

TEST_CASE("1,024 seeds of lost, late and repeated frames end in the exact image and a true backup") {
    int second_runs = 0;
    for (unsigned seed = 0; seed < 2 * all_combinations; ++seed) {
        // Rare faults test the quick way of reading; frequent and very late ones, the careful way.
        std::mt19937 random{seed};
        Flashing flashing{readings(seed / 2), text("faults delay={}ms", seed % 3 == 0 ? 900 : 300)};
        const auto run = [&] {
            flashing.rig.bus.wire().set_meddler([&](const Frame&) {
                const auto roll = random() % (seed % 2 == 0 ? 40U : 200U);
                return roll < 4 ? static_cast<Wire::Fate>(roll) : Wire::Fate::delivered;
            });
            return flashing.run();
        };
        INFO("seed ", seed);
        if (!run().ok()) {
            ++second_runs;
            CHECK(run().error == "");
        }
        CHECK(flashing.runs_the_image());
        CHECK(flashing.has_true_backup());
    }
    MESSAGE(second_runs, " needed a second run");
}

TEST_SUITE_END();

TEST_CASE("a repeated reply that a later loss hides does not shift the backup") {
    for (int repeated = 1; repeated < 30; ++repeated) {
        Flashing flashing;
        int reads = 0;
        flashing.rig.bus.wire().set_meddler([&](const Frame& frame) {
            if (frame.id.value != 0x516 || frame.data[0] != 0xE4)
                return Wire::Fate::delivered;
            ++reads;
            return reads == repeated       ? Wire::Fate::repeated
                   : reads == repeated + 3 ? Wire::Fate::lost
                                           : Wire::Fate::delivered;
        });
        CHECK(flashing.run().ok());
        CHECK(flashing.has_true_backup());
    }
}
