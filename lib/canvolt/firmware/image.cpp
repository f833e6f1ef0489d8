#include "canvolt/firmware/image.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace canvolt {
namespace {

std::string hex_record(std::uint8_t type, std::size_t offset, const Bytes& data) {
    Bytes record{static_cast<std::uint8_t>(data.size()), static_cast<std::uint8_t>(offset >> 8),
                 static_cast<std::uint8_t>(offset), type};
    std::ranges::copy(data, std::back_inserter(record));
    record.push_back(static_cast<std::uint8_t>(-std::accumulate(record.begin(), record.end(), 0)));
    return text(":{}\n", hex(record));
}

} // namespace

bool is_erased(std::span<const std::uint8_t> bytes) {
    return std::ranges::count(bytes, erased_byte) == std::ssize(bytes);
}

bool holds_serial(std::span<const std::uint8_t> memory, const std::string& serial) {
    const auto bytes = hex_to_bytes(serial).value_or(Bytes{});
    // Any memory holds a run of 00 or FF, which is what a board without a serial states.
    const bool is_telling = std::ranges::adjacent_find(bytes, std::not_equal_to{}) != bytes.end();
    return is_telling &&
           (std::search(memory.begin(), memory.end(), bytes.begin(), bytes.end()) != memory.end() ||
            std::search(memory.begin(), memory.end(), bytes.rbegin(), bytes.rend()) != memory.end());
}

std::size_t Image::start() const {
    std::size_t address = 0;
    while (address < end() && !at(address))
        ++address;
    return address;
}

std::size_t Image::count_in(std::size_t address, std::size_t size) const {
    std::size_t count = 0;
    for (auto place = address; place < address + size; ++place)
        count += at(place) ? 1U : 0U;
    return count;
}

void Image::put(std::size_t address, std::span<const std::uint8_t> bytes) {
    if (!bytes.empty())
        bytes_.resize(std::max(bytes_.size(), address + bytes.size()));
    for (const auto byte : bytes)
        bytes_[address++] = byte;
}

Bytes Image::laid_over(std::size_t address, Bytes background) const {
    for (auto& byte : background)
        byte = at(address++).value_or(byte);
    return background;
}

std::string to_intel_hex(const Image& image, const Image& outline) {
    constexpr std::size_t record_size = 16;
    const auto starts_record = [&outline](std::size_t address) {
        return address % record_size == 0 ||
               outline.at(address).has_value() != outline.at(address - 1).has_value();
    };
    std::string content;
    std::size_t bank = 0;
    for (std::size_t address = 0; address < image.end();) {
        const auto start = address;
        Bytes data;
        while (image.at(address) && (data.empty() || !starts_record(address)))
            data.push_back(*image.at(address++));
        if (data.empty()) {
            ++address;
            continue;
        }
        if (start >> 16 != bank) {
            bank = start >> 16;
            content +=
                hex_record(4, 0, {static_cast<std::uint8_t>(bank >> 8), static_cast<std::uint8_t>(bank)});
        }
        content += hex_record(0, start, data);
    }
    return content + hex_record(1, 0, {});
}

} // namespace canvolt
