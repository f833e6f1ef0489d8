#include "canvolt/firmware/avr.hpp"
#include "canvolt/firmware/image_file.hpp"
#include "canvolt/support/error.hpp"

#include <doctest/doctest.h>

#include <ostream>

using namespace canvolt;

TEST_CASE("a bad image is refused with its line") {
    const auto refusal = [](const std::string& content) {
        try {
            parse_image(content, "f", {24 << 10, "in the bootloader"});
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
    CHECK(refusal(":0200000400807A\n:0100000041BE\n").starts_with("f:2: address 0x800000 is in RAM"));
    CHECK(contains(refusal(":02000004008179\n:0100000041BE\n:00000001FF\n"), "with --eeprom"));
    CHECK(contains(refusal("\x1F\x8B\x08 and so on"), "gzip archive"));
    CHECK(contains(refusal("\x0C\x94\x34"), "--base"));
}

TEST_CASE("each memory gets its own section, and padding is dropped") {
    const std::string content =
        ":030000004142FF7B\n:02000004008179\n:0100010043BB\n:02000004008278\n:01000000D827\n"
        ":00000001FF\n\x1A" +
        std::string(9, '\0');
    const auto flash = parse_image(content, "f", {2, ""});
    CHECK(flash.image == Image{Bytes{0x41, 0x42}});
    CHECK(join(flash.left_out) == "EEPROM section, fuses");
    const auto eeprom = parse_image(content, "f", {2, "", true});
    CHECK(hex(eeprom.image.bytes(0, 2)) == "FF43");
    CHECK(join(eeprom.left_out) == "program, fuses");
}

TEST_CASE("a vector table is told from other data") {
    const auto entry = [](std::string digits, std::string_view filling) {
        while (digits.size() < 2 * avr::vector_head_size)
            digits += filling;
        return avr::entry_point(hex_to_bytes(digits).value());
    };
    // As avr-gcc makes them, without and with -mrelax; then with unused vectors as other toolchains fill them.
    CHECK(entry("0C944A00", "0C946100") == 0x94U);
    CHECK(entry("49C00000", "5CC00000") == 0x94U);
    CHECK(entry("0C940080", "18951895") == 0x10000U);
    CHECK(entry("0C944A00", "FFFFFFFF") == 0x94U);
    CHECK_FALSE(entry("0C944A00", "12345678"));
    CHECK_FALSE(entry("49C0FFFF", "FFFFFFFF"));
    CHECK_FALSE(entry("FFFFFFFF", "0C946100"));
    CHECK_FALSE(entry("", "00"));
}
