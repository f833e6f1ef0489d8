#include "canvolt/firmware/image.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>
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

std::string to_intel_hex(const Image& image) {
    constexpr std::size_t record_size = 16;
    std::string content;
    std::size_t bank = 0;
    for (std::size_t address = 0; address < image.end();) {
        const auto start = address;
        Bytes data;
        while (image.at(address) && (data.empty() || address % record_size != 0))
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
