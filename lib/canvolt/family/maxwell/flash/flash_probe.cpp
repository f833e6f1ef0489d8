#include "canvolt/family/maxwell/flash/flash_probe.hpp"

namespace canvolt::maxwell {
namespace {

/// The addresses to try: close together in the first page, where the vector table is, and then two in each
/// page.
std::size_t next_probe(std::size_t address) {
    return address + (address < 256 ? 16 : 128);
}

bool is_uniform(const Bytes& bytes) {
    return std::ranges::count(bytes, bytes.front()) == std::ssize(bytes);
}

} // namespace

std::optional<Landmark> find_landmark(Bootloader& bootloader, std::size_t application_size) {
    bootloader.use_word_addresses(false);
    // If addresses count words, half the size already reaches the end.
    for (std::size_t address = 0; address < application_size / 2; address = next_probe(address)) {
        if (is_uniform(bootloader.glance(address)))
            continue;
        const auto first = bootloader.read_twice(address);
        const auto second = bootloader.read_twice(address + 2);
        const bool as_bytes = std::equal(first.begin() + 2, first.end(), second.begin());
        const bool as_words = std::equal(first.begin() + 4, first.end(), second.begin());
        if (as_bytes != as_words && !is_uniform(first))
            return Landmark{as_words ? 2 * address : address, as_words};
    }
    return std::nullopt;
}

std::optional<std::size_t> find_repetition(Bootloader& bootloader, std::size_t landmark, std::size_t limit) {
    // Longer than a vector table, since two programs can start alike.
    constexpr std::size_t convincing_size = 256;
    if (limit <= smallest_flash)
        return std::nullopt;
    const auto read = [&](std::size_t offset, std::size_t size) {
        return bootloader.read(Space::flash, landmark + offset, size);
    };
    const auto start = read(0, Bootloader::read_size);
    for (auto size = smallest_flash; size < limit; size *= 2) {
        if (read(size, start.size()) == start && read(size, convincing_size) == read(0, convincing_size))
            return size;
    }
    return std::nullopt;
}

} // namespace canvolt::maxwell
