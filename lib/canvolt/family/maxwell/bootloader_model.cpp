#include "canvolt/family/maxwell/bootloader_model.hpp"

#include <utility>

namespace canvolt::maxwell {
namespace {

constexpr std::string_view version_marker = "version=";

std::string_view as_text(std::span<const std::uint8_t> bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

std::span<const std::uint8_t> without_blank_end(std::span<const std::uint8_t> bytes) {
    return bytes.first(as_text(bytes).find_last_not_of('\xFF') + 1);
}

/// As hex from address 0 up to the last byte that is not blank.
void exchange_memory(Properties& properties, std::string_view key, std::vector<std::uint8_t>& memory) {
    properties.custom(key, hex(without_blank_end(memory)), [&](std::string_view digits) {
        const auto bytes = hex_to_bytes(digits);
        if (!bytes || bytes->size() > memory.size())
            fail(Status::usage, "{} must be hex digits, for up to {} bytes", key, memory.size());
        std::fill(std::ranges::copy(*bytes, memory.begin()).out, memory.end(), 0xFF);
    });
}

} // namespace

BootloaderModel::BootloaderModel() : flash_(128 << 10, 0xFF), eeprom_(4 << 10, 0xFF) {
    // Stands for code: four pages in which no run of bytes repeats.
    for (std::size_t index = 0; index < 4 * page_size; ++index)
        flash_[index] = static_cast<std::uint8_t>(index * 37 + index / page_size);
    std::ranges::copy(std::string{version_marker} + "1.34", flash_.begin() + 3 * page_size);
    stored_crc_ = crc();
    lose_power();
}

std::span<const std::uint8_t> BootloaderModel::application() const {
    return std::span{flash_}.first((std::size_t{flash_kib_} << 10) - boot_size);
}

std::uint16_t BootloaderModel::crc() const {
    // The real algorithm is not published, and a host never needs it.
    return static_cast<std::uint16_t>(fingerprint(as_text(without_blank_end(application()))) >> 24);
}

std::array<std::uint8_t, 3> BootloaderModel::version() const {
    const auto letters = as_text(application());
    const auto start = letters.find(version_marker);
    const auto digits = start == std::string_view::npos ? "" : letters.substr(start + version_marker.size(), 4);
    if (digits.size() < 4)
        return {};
    return {hex_value(digits[3]), hex_value(digits[2]), hex_value(digits[0])};
}

void BootloaderModel::write_page(std::size_t address, bool erase) {
    dead_ = dead_ || address >= application().size();
    for (std::size_t index = 0; index < page_size && !dead_; ++index) {
        auto& byte = flash_[address / page_size * page_size + index];
        byte = erase ? 0xFF : byte & std::exchange(buffer_[index], 0xFF);
    }
}

Duration BootloaderModel::execute(const Command& command, const Frame& request, FrameBuilder& reply) {
    const std::size_t flash_size = std::size_t{flash_kib_} << 10;
    const auto address =
        static_cast<std::size_t>(flash_address.place(request) * (word_addresses_ ? 2 : 1)) % flash_size;
    auto& stored_byte = eeprom_[static_cast<std::size_t>(eeprom_address.place(request)) % (flash_size / 32)];

    if (&command == &erase_page || &command == &program_page) {
        write_page(address, &command == &erase_page);
        return 4ms;
    }
    if (&command == &fill_word) {
        buffer_[address % page_size & ~std::size_t{1}] &= request.data[5];
        buffer_[address % page_size | 1] &= request.data[6];
    } else if (&command == &read_flash) {
        for (unsigned index = 0; index < 6; ++index)
            reply.put(u8(1 + index), flash_[(address + index) % flash_size]);
    } else if (&command == &read_eeprom) {
        reply.put(u8(1), stored_byte);
    } else if (&command == &write_eeprom) {
        stored_byte = request.data[3];
        return 9ms;
    } else if (&command == &calculate_crc || &command == &program_crc) {
        stored_crc_ = &command == &program_crc ? crc() : stored_crc_;
        reply.raw("crc", crc());
        return 300ms;
    }
    return 0s;
}

void BootloaderModel::exchange(Properties& properties) {
    properties.number("flash-kib", flash_kib_, 16, 128);
    properties.flag("word-addresses", word_addresses_);
    properties.flag("dead", dead_);
    properties.number("crc", stored_crc_, 0, 0xFFFF);
    exchange_memory(properties, "eeprom", eeprom_);
    exchange_memory(properties, "flash", flash_);
}

} // namespace canvolt::maxwell
