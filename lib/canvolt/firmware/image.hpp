#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace canvolt {

using Bytes = std::vector<std::uint8_t>;

/// The bytes of a memory that a firmware file states. The rest are gaps.
class Image {
public:
    [[nodiscard]] std::optional<std::uint8_t> at(std::size_t address) const {
        return address < bytes_.size() ? bytes_[address] : std::nullopt;
    }
    /// One past the highest address.
    [[nodiscard]] std::size_t end() const { return bytes_.size(); }
    [[nodiscard]] bool empty() const { return bytes_.empty(); }
    /// How many of the `size` bytes from `address` it has.
    [[nodiscard]] std::size_t count_in(std::size_t address, std::size_t size) const;

    void put(std::size_t address, std::span<const std::uint8_t> bytes);
    /// `background`, which starts at `address`, with this image's bytes in place of its own.
    [[nodiscard]] Bytes laid_over(std::size_t address, Bytes background) const;

    friend bool operator==(const Image&, const Image&) = default;

private:
    std::vector<std::optional<std::uint8_t>> bytes_;
};

/// Where an image must fit.
struct Memory {
    std::size_t size;
    /// What lies past it: "in the bootloader".
    std::string_view beyond;
};

constexpr std::size_t largest_memory = 1 << 20;
constexpr std::size_t largest_image_file = 4 << 20;

/// Reads Intel HEX or Motorola S-records, told by content; or raw bytes, if `base` says where they go.
/// Anything doubtful is refused, with `name` and the line.
Image parse_image(const std::string& content, const std::string& name, Memory memory,
                  std::optional<std::size_t> base = {});

std::string to_intel_hex(const Image& image);

} // namespace canvolt
