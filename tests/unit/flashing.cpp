#include "canvolt/can/frame_text.hpp"
#include "flash_rig.hpp"

using namespace canvolt;
using namespace canvolt::test;

namespace {

std::string refusal_of(Flashing& flashing, const char* device = "maxwell:2") {
    const auto outcome = flashing.run({}, device);
    CHECK(outcome.status == Status::refused);
    CHECK_FALSE(contains(outcome.commands, "#E1"));
    CHECK(outcome.changes.empty());
    return outcome.error;
}

std::string refusal_on(const std::string& more, const std::string& others = "",
                       const char* device = "maxwell:2") {
    Flashing flashing{more, others};
    return refusal_of(flashing, device);
}

/// Stops the run as soon as it has sent a frame that starts so.
void stop_after(Flashing& flashing, std::string_view start) {
    const auto outcome = flashing.rig.run([&](Scanner& scanner, const OnChange& report) {
        flashing.rig.bus.wire().set_meddler([&](const Frame& frame) {
            if (to_string(frame).starts_with(start))
                scanner.session().stop_at(no_time);
            return Wire::Fate::delivered;
        });
        flash_devices(scanner, selector(scanner, "maxwell:2"), flashing.request, report);
    });
    REQUIRE_FALSE(outcome.ok());
}

/// A write that has stopped halfway, and another module in its place: a copy of that one, with `more`.
struct Swap {
    Swap(const std::string& own, const std::string& more, std::size_t flipped_byte = Flashing::application_size)
        : first{own}, second{text("{} {}", stranded_copy(flipped_byte), more)} {
        second.request.journal = first.request.journal;
    }

    std::string stranded_copy(std::size_t flipped_byte) {
        stop_after(first, "496#E320");
        auto flash = first.application();
        if (flipped_byte < flash.size())
            flash[flipped_byte] ^= 1;
        return "serial=015E20440003 bootloader=on flash=" + hex(flash);
    }

    Flashing first;
    Flashing second;
};

std::string after_frames(Rig& rig, std::initializer_list<const char*> frames, std::string_view key = "flash") {
    for (const auto* compact : frames) {
        rig.bus.send(frame(compact));
        rig.wait(500ms);
    }
    return rig.state("maxwell", key);
}

} // namespace

TEST_CASE("flash writes the image, keeps the rest of its pages, and its backup restores them") {
    for (const auto* addressing : {"", "word-addresses"}) {
        Flashing flashing{addressing};
        const auto first = flashing.run();
        CHECK(first.error == "");
        CHECK(flashing.runs_the_image());
        CHECK(first.commands.starts_with("497#A01EEEE1EE1E0102 496#E0015E2044000202 496#E0015E2044000202"));
        CHECK(contains(first.commands, *addressing == '\0' ? "496#E330000000FFFF" : "496#E318000000FFFF"));
        CHECK(first.commands.ends_with("496#E300000000FFFF 496#E9FFFFFFFFFFFF 496#E5FFFFFFFFFFFF"));
        CHECK_FALSE(contains(flashing.run().commands, "#E1"));

        flashing.request.image = flashing.saved("/backup.hex");
        CHECK(flashing.run().changes.at(0).details["backup"].ends_with("backup-2.hex"));
        CHECK(flashing.runs(flashing.original()));
    }
}

TEST_CASE("a backup restores the module whole after a shorter and a longer image") {
    Flashing flashing;
    for (const std::size_t size : {48U, 96U}) {
        flashing.request.image = Image{firmware(size, static_cast<unsigned>(size))};
        CHECK(flashing.run().ok());
    }
    flashing.request.image = flashing.saved("/backup.hex");
    CHECK(flashing.run().ok());
    CHECK(flashing.runs(flashing.original()));
}

TEST_CASE("flash reaches a module that is deaf for 2.4 s after a restart") {
    Flashing flashing{"boot-time=2400ms"};
    CHECK(flashing.run().error == "");
    CHECK(flashing.runs_the_image());
}

TEST_CASE("flash refuses a module that is not alone") {
    CHECK(contains(refusal_on("", "maxwell:0", "maxwell:0"), "no address"));
    CHECK(contains(refusal_on("", "maxwell:3 bootloader=on any-id"), "maxwell:3 is in its bootloader"));
    CHECK(contains(refusal_on("", "maxwell:0 bootloader=on any-id"), "with ID 0, is in its bootloader"));
    const std::string twin = "maxwell:2 serial=015E20440003 bootloader=on";
    CHECK(contains(refusal_on("", twin, Flashing::by_serial), "share the address"));
    CHECK(contains(refusal_on("interval=1 mask=7", twin, Flashing::by_serial),
                   "with ID 2, is in its bootloader"));
    CHECK(contains(refusal_on("bootloader=on", twin), "two modules"));
}

TEST_CASE("flash refuses a chip that it cannot make out, or that is smaller than stated") {
    CHECK(contains(refusal_on("flash=FF bootloader=on"), "--addressing"));
    Flashing too_large;
    too_large.request.chip.application_size = 28 << 10;
    CHECK(contains(refusal_of(too_large), "smaller than stated"));
    CHECK(too_large.rig.scan() == "maxwell:2/015E20440002/ok");
}

TEST_CASE("the flash is judged as it will be after the write") {
    Flashing flashing;
    flashing.request.image = Image{code(8, 3)};
    CHECK(contains(refusal_of(flashing), "vector table"));
    flashing.request.image = Image{Bytes{0x0C, 0x94, 0x2C, 0x00}};
    CHECK(contains(refusal_of(flashing), "would lead to 0x58"));
    CHECK(flashing.runs(flashing.original()));
    flashing.request.force = true;
    CHECK(flashing.run().ok());
    CHECK(flashing.runs_the_image());
}

TEST_CASE("a program is not written into the middle of another") {
    Flashing flashing;
    flashing.request.image = {};
    flashing.request.image.put(36, firmware(40, 3));
    CHECK(contains(refusal_of(flashing), "vector table at 0x24"));
}

TEST_CASE("without its record, half a firmware does not stay in the gaps of an image") {
    Flashing flashing{"unchecked-start"};
    stop_after(flashing, "496#E320");
    flashing.request.journal.clear();
    flashing.request.image = Image{firmware(32, 1)};
    flashing.request.image.put(64, code(16, 4));
    CHECK(contains(refusal_of(flashing), "half written"));
    flashing.request.image = Image{firmware(80, 5)};
    CHECK(contains(join(flashing.run().notes), "cannot restore the module"));
    CHECK(flashing.runs_the_image());
}

TEST_CASE("a wrong page size is no success, and the right one mends the module") {
    for (const auto& [real, stated] : {std::pair{32U, 16U}, {64U, 16U}, {16U, 32U}}) {
        Flashing flashing{text("unchecked-start page-size={}", real)};
        flashing.request.chip = {"", stated, 128, 0};
        const auto wrong = flashing.run();
        CHECK(contains(wrong.error, "--page-size"));
        CHECK(wrong.changes.empty());
        flashing.request.chip.page_size = real;
        CHECK(flashing.run({}, Flashing::by_serial).error == "");
        CHECK(flashing.runs_the_image());
    }
}

TEST_CASE("a CRC that is stored in the application does not make a stranger of the module") {
    Flashing flashing{"crc-in-flash flash-kib=16"};
    flashing.request.chip.application_size = 8 << 10;
    stop_after(flashing, "496#E9");
    flashing.rig.wait(1s);
    CHECK(flashing.run({}, Flashing::by_serial).error == "");
    CHECK(flashing.runs_the_image());
}

TEST_CASE("--verify knows the CRC in an image's padding from any other word") {
    Flashing flashing{"crc-in-flash flash-kib=16"};
    flashing.request.chip.application_size = 8 << 10;
    flashing.request.image.put((8 << 10) - 2, Bytes{0xFF, 0xFF});
    CHECK(flashing.run().ok());
    flashing.request.action = FlashRequest::Action::verify;
    CHECK(contains(join(flashing.run().notes), "keeps its CRC at 0x1ffe"));
    flashing.request.image = Image{Bytes{0xFF, 0xFF}};
    CHECK(contains(flashing.run().error, "differs from the image"));
}

TEST_CASE("a module whose record made room for another's is finished from it when it comes back") {
    for (const auto* name : {"maxwell:2", Flashing::by_serial}) {
        Flashing first{"unchecked-start"};
        stop_after(first, "496#E320");
        Flashing second{"serial=015E20440003 flash=" + hex(firmware(80, 7))};
        second.request.journal = first.request.journal;
        stop_after(second, "496#E320");
        // The image lacks the first page, which only the record still has.
        CHECK(first.run({}, name).error == "");
        CHECK(first.runs_the_image());
        CHECK(second.run().changes.at(0).serial == "015E20440003");
        CHECK(second.runs(second.request.image.laid_over(0, Image{firmware(80, 7)}.bytes(0, 96))));
        CHECK_FALSE(path_exists(first.request.journal + "-maxwell-2-015E20440002.hex"));
    }
}

TEST_CASE("a module that differs from the record is not written under its serial") {
    SUBCASE("by one bit of a page that was not to change") {
        Swap swap{"", "", 70};
        CHECK(contains(refusal_of(swap.second, Flashing::by_serial), "may be another module"));
        CHECK(contains(refusal_of(swap.second), "--force"));
        swap.second.request.force = true;
        CHECK(contains(refusal_of(swap.second, Flashing::by_serial), "name this one by its ID"));
        swap.second.request.image = Image{firmware(80, 9)};
        const auto change = swap.second.run().changes.at(0);
        CHECK(change.serial == "015E20440003");
        CHECK_FALSE(change.was);
        CHECK(path_exists(swap.first.request.journal + "-maxwell-2-015E20440002.hex"));
    }
    SUBCASE("by being untouched") {
        Swap swap{"", "flash=" + hex(Flashing{}.before)};
        CHECK(contains(refusal_of(swap.second, Flashing::by_serial), "may be another module"));
    }
    SUBCASE("by its EEPROM") {
        Swap swap{"eeprom=01020304", "eeprom=05060708"};
        CHECK(contains(refusal_of(swap.second), "may be another module"));
    }
    SUBCASE("by the serial in its EEPROM") {
        Swap swap{"eeprom=015E20440002", "eeprom=015E20440003"};
        CHECK(contains(refusal_of(swap.second), "may be another module"));
        CHECK_FALSE(contains(join(swap.first.run().notes), "until it runs"));
    }
}

TEST_CASE("a module that cannot be told from the record's is reported under no serial but its own") {
    Swap swap{"", ""};
    swap.second.request.action = FlashRequest::Action::verify;
    CHECK(swap.second.run().changes.at(0).serial == "");
    swap.second.request.action = FlashRequest::Action::write;
    const auto outcome = swap.second.run({}, Flashing::by_serial);
    CHECK(contains(join(outcome.notes), "until it runs"));
    CHECK(outcome.changes.at(0).serial == "015E20440003");
    CHECK(contains(outcome.error, "it is not the module with 015E20440002"));
}

TEST_CASE("--leave --force starts half a firmware") {
    Flashing flashing{"unchecked-start"};
    stop_after(flashing, "496#E320");
    flashing.request.force = true;
    CHECK(flashing.leave().status == Status::no_answer);
    CHECK(flashing.rig.state("maxwell:2", "dead") == "on");
}

TEST_CASE("the simulated bootloader acts like flash") {
    Rig rig{"maxwell:2 flash-kib=32 flash=F0F0 bootloader=on"};
    CHECK(after_frames(rig, {"496#E2000000003C3C", "496#E400000000FFFF", "496#E300000000FFFF"}) == "3030");
    CHECK(after_frames(rig, {"496#E300010000FFFF", "49E#E100000000FFFF"}) == "3030");
    CHECK(after_frames(rig, {"496#E5FFFFFFFFFFFF"}, "bootloader") == "on");
    CHECK(after_frames(rig, {"496#E100600000FFFF"}, "dead") == "on");
}

TEST_CASE("the simulated module plays each harsher reading") {
    const auto after = [](const char* reading, std::initializer_list<const char*> frames, const char* key) {
        Rig rig{text("maxwell:2 flash-kib=16 page-size=16 flash=F0F0 {}", reading)};
        return after_frames(rig, frames, key);
    };
    const auto* warm = "497#A01EEEE1EE1E0102";
    const auto* idle = "497#01FFFFFFFFFFFF02";
    const auto* enter = "496#E0015E2044000202";
    CHECK(after("", {warm, idle, idle, idle, idle, enter}, "bootloader") == "on");
    CHECK(after("boot-window=2s", {warm, idle, idle, idle, idle, enter}, "bootloader") == "");
    CHECK(after("boot-window=2s", {warm, idle, idle, enter}, "bootloader") == "on");
    CHECK(after("boot-time=1s", {warm, enter}, "bootloader") == "");
    CHECK(after("cold-window", {warm, enter}, "bootloader") == "");

    const auto* fill = "496#E2000000003C3C";
    const auto* program = "496#E300000000FFFF";
    CHECK(after("bootloader read-empties-buffer", {fill, "496#E400000000FFFF", program}, "flash") == "F0F0");
    CHECK(after("bootloader plain-buffer", {fill, program}, "flash") == "3030" + std::string(28, '0'));
    CHECK(after("bootloader any-id", {"49E#E100000000FFFF"}, "flash") == "");
    CHECK(after("bootloader crc-in-flash", {"496#E9FFFFFFFFFFFF"}, "flash").size() == 2 * 8192);
    CHECK(after("bootloader unchecked-start", {"496#E5FFFFFFFFFFFF"}, "dead") == "on");
}
