#include "canvolt/commission/flash_devices.hpp"
#include "canvolt/firmware/image_file.hpp"
#include "canvolt/support/files.hpp"
#include "canvolt/support/plain_text.hpp"
#include "rig.hpp"

#include <random>

using namespace canvolt;
using namespace canvolt::test;

namespace {

using Action = FlashRequest::Action;
constexpr Memory application{24 << 10, "in the bootloader"};

/// Random, with runs of equal bytes such as real firmware has.
Bytes code(std::size_t size, unsigned seed) {
    std::mt19937 random{seed};
    Bytes bytes(size);
    for (std::size_t index = 0; index < size; ++index)
        bytes[index] = index % 100 < 20 ? 0 : static_cast<std::uint8_t>(random() % 255);
    return bytes;
}

/// A module with two pages of firmware, and an image that changes a part of each.
struct Flashing {
    explicit Flashing(const std::string& more = "", const std::string& others = "")
        : rig{text("maxwell:2 flash-kib=32 flash={} crc={} {};{}", hex(before), valid_crc(), more, others),
              {"maxwell"}} {
        request.chip = {"at90can32", 256, application.size, 1024};
        request.image.put(200, code(100, 2));
        request.backup = rig.folder + "/backup.hex";
        request.journal = rig.folder + "/journal";
        create_folders(rig.folder);
    }

    [[nodiscard]] std::uint64_t valid_crc() const {
        return fingerprint(std::string{before.begin(), before.end()}) >> 24 & 0xFFFF;
    }

    Outcome run(Mishap mishap = {}, const char* device = "maxwell:2") {
        return rig.run(
            [&](Survey& survey, const Report& report) {
                flash_devices(survey, selector(survey, device), request, report);
            },
            mishap);
    }
    std::string flash() { return rig.state("maxwell:2", "flash"); }
    bool runs_the_image() {
        return flash() == hex(request.image.laid_over(0, before)) &&
               rig.state("maxwell:2", "bootloader") != "on" && rig.state("maxwell:2", "dead").empty();
    }
    [[nodiscard]] Image saved(const std::string& name) const {
        return parse_image(read_text_file(rig.folder + name, largest_image_file), name, application).image;
    }

    Bytes before = code(512, 1);
    Rig rig;
    FlashRequest request;
};

} // namespace

TEST_CASE("flash writes the image, keeps the rest of its pages, and its backup restores them") {
    for (const auto* addressing : {"", "word-addresses"}) {
        Flashing flashing{addressing};
        const auto first = flashing.run();
        CHECK(first.error == "");
        CHECK(flashing.runs_the_image());
        CHECK(first.commands.starts_with(
            "497#A01EEEE1EE1E0102 496#E0015E2044000202 496#E100000000FFFF 496#E2000000000000"));
        CHECK(contains(first.commands, *addressing == '\0' ? "496#E300010000FFFF" : "496#E380000000FFFF"));
        CHECK(first.commands.ends_with("496#E9FFFFFFFFFFFF 496#E5FFFFFFFFFFFF"));
        CHECK_FALSE(contains(flashing.run().commands, "#E1"));

        flashing.request.image = flashing.saved("/backup.hex");
        CHECK(flashing.run().changes.at(0).details["backup"].ends_with("backup-2.hex"));
        CHECK(flashing.flash() == hex(flashing.before));
    }
}

TEST_CASE("a second run finishes after a power cut, a kill or Ctrl-C at any frame") {
    const auto frames = Flashing{}.run().frames;
    for (std::size_t frame = 1; frame <= frames; ++frame) {
        for (const auto stop : {Mishap::Stop::power_cut, Mishap::Stop::kill, Mishap::Stop::interrupt}) {
            if (stop != Mishap::Stop::power_cut && frame % 7 != 0)
                continue;
            Flashing flashing;
            const auto first = flashing.run({.frame = frame, .stop = stop});
            flashing.rig.wait(2s);
            INFO("frame ", frame, " stop ", int(stop), ": ", first.error);
            if (stop == Mishap::Stop::interrupt && flashing.rig.state("maxwell:2", "bootloader") == "on")
                CHECK(contains(first.error, "the same command finishes"));
            if (!first.ok())
                CHECK(flashing.run({}, "maxwell@015E20440002").error == "");
            CHECK(flashing.runs_the_image());
            CHECK(flashing.saved("/backup.hex").laid_over(0, Bytes(512)) == flashing.before);
        }
    }
}

TEST_CASE("1,000 seeds of lost, late and repeated frames end in the exact image and a true backup") {
    int second_runs = 0;
    for (unsigned seed = 0; seed < 1000; ++seed) {
        // Rare faults test the quick way of reading; frequent and very late ones, the careful way.
        Flashing flashing{seed % 2 == 0 ? "" : "word-addresses",
                          text("faults delay={}ms", seed % 3 == 0 ? 900 : 300)};
        std::mt19937 random{seed};
        const auto run = [&] {
            flashing.rig.bus.wire().set_meddler([&](const Frame&) {
                const auto roll = random() % (seed % 4 == 0 ? 40U : 400U);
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
        CHECK(flashing.saved("/backup.hex").laid_over(0, Bytes(512)) == flashing.before);
    }
    MESSAGE(second_runs, " of 1000 needed a second run");
}

TEST_CASE("a repeated reply that a later loss hides does not shift the backup") {
    for (int repeated = 0; repeated < 40; ++repeated) {
        Flashing flashing;
        int reads = -4; // those that find out the addressing
        flashing.rig.bus.wire().set_meddler([&](const Frame& frame) {
            reads += frame.id.value == 0x516 && frame.data[0] == 0xE4 ? 1 : 0;
            if (frame.id.value != 0x516 || frame.data[0] != 0xE4)
                return Wire::Fate::delivered;
            return reads == repeated       ? Wire::Fate::repeated
                   : reads == repeated + 3 ? Wire::Fate::lost
                                           : Wire::Fate::delivered;
        });
        CHECK(flashing.run().ok());
        CHECK(flashing.saved("/backup.hex").laid_over(0, Bytes(512)) == flashing.before);
    }
}

TEST_CASE("flash refuses before it erases") {
    const auto refusal = [](Flashing&& flashing, const char* device = "maxwell:2") {
        const auto outcome = flashing.run({}, device);
        CHECK(outcome.status == Status::refused);
        CHECK_FALSE(contains(outcome.commands, "#E1"));
        return outcome.error;
    };
    CHECK(contains(refusal(Flashing{"", "maxwell:0"}, "maxwell:0"), "no address"));
    CHECK(contains(refusal(Flashing{"", "maxwell:3 bootloader=on"}), "maxwell:3 is in its bootloader"));
    CHECK(contains(refusal(Flashing{"flash=FF bootloader=on"}), "--addressing"));
    Flashing too_large;
    too_large.request.chip.application_size = 120 << 10;
    CHECK(contains(too_large.run().error, "smaller than stated"));
    CHECK(too_large.rig.scan() == "maxwell:2/015E20440002/ok");
}

TEST_CASE("the simulated bootloader acts like flash") {
    Rig rig{"maxwell:2 flash-kib=32 flash=F0F0 bootloader=on"};
    const auto send = [&](std::initializer_list<const char*> frames) {
        for (const auto* compact : frames) {
            rig.bus.send(frame(compact));
            rig.wait(500ms);
        }
        return rig.state("maxwell", "flash");
    };
    CHECK(send({"496#E2000000003C3C", "496#E300000000FFFF"}) == "3030");
    CHECK(send({"496#E300010000FFFF"}) == "3030");
    send({"496#E5FFFFFFFFFFFF"});
    CHECK(rig.state("maxwell", "bootloader") == "on");
    send({"496#E100600000FFFF"});
    CHECK(rig.state("maxwell", "dead") == "on");
}

TEST_CASE("a bad image is refused with its line") {
    const auto refusal = [](const std::string& content) {
        try {
            parse_image(content, "f", application);
        } catch (const Error& error) {
            return std::string{error.what()};
        }
        return std::string{};
    };
    CHECK(refusal(":0100000041BE\n:00000001FF\n") == "");
    CHECK(refusal(":0100000041BE\n:0100010041BE\n:00000001FF\n").starts_with("f:2: bad checksum"));
    CHECK(refusal(":0100000041BE\n").starts_with("f:1: the file stops here"));
    CHECK(refusal(":0100000041BE\n\n:0100000042BD\n:00000001FF\n")
              .starts_with("f:3: address 0x0 is 42 here and 41"));
    CHECK(refusal(":00000001FF\n") == "f:1: the image is empty");
    CHECK(refusal(":01600000415E\n:00000001FF\n").starts_with("f:1: address 0x6000 is in the bootloader"));
    CHECK(refusal(":00000001FF\n:0100000041BE\n").starts_with("f:2: a record follows"));
    CHECK(refusal("S104000041BA\n").starts_with("f:1: the file stops here"));
    CHECK(refusal("S104000041BA\nS5030002FA\n").starts_with("f:2: the file counts 2"));
    CHECK(contains(refusal("\x0C\x94\x34"), "--base"));
}
