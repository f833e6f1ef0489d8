#pragma once

#include "canvolt/firmware/image.hpp"

#include <string_view>

namespace canvolt {

/// Where an image must fit.
struct Memory {
    std::size_t size;
    /// What lies past it: "in the bootloader".
    std::string_view beyond;
    bool is_eeprom = false;
};

constexpr std::size_t smallest_page = 16;
constexpr std::size_t largest_page = 4096;
constexpr std::size_t largest_memory = 1 << 20;
/// Enough to recognise a binary that reaches up to avr-objcopy's other sections.
constexpr std::size_t largest_image_file = 9 << 20;

struct ImageFile {
    Image image;
    /// What the file holds for other memories, in words: "EEPROM section".
    std::vector<std::string> left_out;
};

/// Reads Intel HEX or Motorola S-records, told by content; or raw bytes, if `base` says where they go. Of
/// avr-objcopy's sections it takes the one for `memory`, and it drops FF that pads the image past the memory.
/// Anything doubtful is refused, with `name` and the line.
ImageFile parse_image(const std::string& content, const std::string& name, Memory memory,
                      std::optional<std::size_t> base = {});

/// Never overwrites: if `wanted` exists, the new file is NAME-2.hex, and so on. Returns its path.
std::string create_numbered_hex_file(const std::string& wanted, std::string_view content);

/// "gzip", "zip" and so on, by the first bytes; empty if they start no archive.
std::string_view archive_kind(std::span<const std::uint8_t> start);
/// Enough for `archive_kind`: tar has its mark far in.
constexpr std::size_t archive_header_size = 262;

} // namespace canvolt
