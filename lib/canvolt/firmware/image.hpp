#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace canvolt {

using Bytes = std::vector<std::uint8_t>;

/// What flash and EEPROM hold after an erase.
constexpr std::uint8_t erased_byte = 0xFF;

bool is_erased(std::span<const std::uint8_t> bytes);
/// Whether a memory holds a serial, given in hex digits, in either byte order.
bool holds_serial(std::span<const std::uint8_t> memory, const std::string& serial);

/// The bytes of a memory that a firmware file states. The rest are gaps.
class Image {
public:
    Image() = default;
    /// From address 0, without gaps.
    explicit Image(std::span<const std::uint8_t> bytes) : bytes_(bytes.begin(), bytes.end()) {}

    [[nodiscard]] std::optional<std::uint8_t> at(std::size_t address) const {
        return address < bytes_.size() ? bytes_[address] : std::nullopt;
    }
    /// The lowest address.
    [[nodiscard]] std::size_t start() const;
    /// One past the highest address.
    [[nodiscard]] std::size_t end() const { return bytes_.size(); }
    [[nodiscard]] bool empty() const { return bytes_.empty(); }
    /// How many of the `size` bytes from `address` it has.
    [[nodiscard]] std::size_t count_in(std::size_t address, std::size_t size) const;

    void put(std::size_t address, std::span<const std::uint8_t> bytes);
    /// `background`, which starts at `address`, with this image's bytes in place of its own.
    [[nodiscard]] Bytes laid_over(std::size_t address, Bytes background) const;
    /// With the gaps erased.
    [[nodiscard]] Bytes bytes(std::size_t address, std::size_t size) const {
        return laid_over(address, Bytes(size, erased_byte));
    }

    friend bool operator==(const Image&, const Image&) = default;

private:
    std::vector<std::optional<std::uint8_t>> bytes_;
};

/// A record also ends wherever `outline` starts or stops, so that its part can be told from the rest.
std::string to_intel_hex(const Image& image, const Image& outline = {});

} // namespace canvolt
