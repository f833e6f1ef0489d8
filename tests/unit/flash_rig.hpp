#pragma once

#include "canvolt/commission/flash/flash_devices.hpp"
#include "canvolt/firmware/image_file.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/plain_text.hpp"
#include "rig.hpp"

#include <random>
#include <utility>

namespace canvolt::test {

/// Random, with runs of equal bytes such as real firmware has.
inline Bytes code(std::size_t size, unsigned seed) {
    std::minstd_rand random{seed};
    Bytes bytes(size);
    for (std::size_t index = 0; index < size; ++index)
        bytes[index] = index % 100 >= 60 && index % 100 < 80 ? 0 : static_cast<std::uint8_t>(random() % 255);
    return bytes;
}

/// The same behind eight vectors, each `jmp 0x20`.
inline Bytes firmware(std::size_t size, unsigned seed) {
    auto bytes = code(size, seed);
    for (std::size_t address = 0; address < 32; address += 4)
        std::ranges::copy(Bytes{0x0C, 0x94, 0x10, 0x00}, &bytes[address]);
    return bytes;
}

/// A module with five pages of firmware, and an image that changes a part of two. The pages are the smallest
/// there can be, so that a fault can be tried at every frame.
struct Flashing {
    static constexpr std::size_t page_size = 16;
    static constexpr std::size_t application_size = 6 * page_size;
    static constexpr const char* by_serial = "maxwell@015E20440002";

    explicit Flashing(const std::string& more = "", const std::string& others = "")
        : rig{text("maxwell:2 flash-kib=32 page-size={} flash={} crc={} {};{}", page_size, hex(before),
                   fingerprint(std::string{before.begin(), before.end()}) >> 24 & 0xFFFF, more, others),
              {"maxwell"}} {
        request.chip = {"", page_size, application_size, 0};
        request.image.put(40, code(16, 2));
        request.backup = rig.folder + "/backup.hex";
        request.journal = rig.folder + "/journal";
        create_folders(rig.folder);
    }

    Outcome run(Mishap mishap = {}, const char* device = "maxwell:2") {
        return rig.run(
            [&](Scanner& scanner, const OnChange& report) {
                flash_devices(scanner, selector(scanner, device), request, report);
            },
            mishap);
    }

    Outcome leave() {
        const auto action = std::exchange(request.action, FlashRequest::Action::leave);
        auto outcome = run();
        request.action = action;
        return outcome;
    }

    /// Without the CRC that may stand far behind it.
    Bytes application() {
        const auto digits = rig.state("maxwell:2", "flash").substr(0, 2 * application_size);
        return Image{hex_to_bytes(digits).value()}.bytes(0, application_size);
    }
    [[nodiscard]] Bytes original() const { return Image{before}.bytes(0, application_size); }
    bool runs(const Bytes& content) {
        const auto line = rig.line_with("maxwell:2");
        return application() == content && !contains(line, "bootloader=on") && !contains(line, "dead=on");
    }
    bool runs_the_image() { return runs(request.image.laid_over(0, original())); }

    [[nodiscard]] Image saved(const std::string& name) const {
        return parse_image(read_text_file(rig.folder + name, largest_image_file), name, {largest_memory, ""})
            .image;
    }
    [[nodiscard]] bool has_true_backup() const { return saved("/backup.hex") == Image{original()}; }

    Bytes before = firmware(5 * page_size, 1);
    Rig rig;
    FlashRequest request;
};

} // namespace canvolt::test
