#include "canvolt/family/maxwell/flash/bootloader_model.hpp"

#include <bit>
#include <utility>

namespace canvolt::maxwell {
namespace {

constexpr std::string_view version_marker = "version=";
constexpr std::string_view stock_version = "1.34";

std::string_view as_text(std::span<const std::uint8_t> bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

std::span<const std::uint8_t> without_blank_end(std::span<const std::uint8_t> bytes) {
    return bytes.first(as_text(bytes).find_last_not_of('\xFF') + 1);
}

std::uint8_t byte_of(const Bytes& memory, std::size_t address) {
    return address < memory.size() ? memory[address] : erased_byte;
}

std::uint8_t& place_in(Bytes& memory, std::size_t address) {
    memory.resize(std::max(memory.size(), address + 1), erased_byte);
    return memory[address];
}

/// As hex from address 0 up to the last byte that is not blank.
void exchange_memory(Properties& properties, std::string_view key, Bytes& memory, std::size_t largest) {
    properties.custom(key, hex(without_blank_end(memory)), [&](std::string_view digits) {
        const auto bytes = hex_to_bytes(digits);
        if (!bytes || bytes->size() > largest)
            fail(Status::usage, "{} must be hex digits, for up to {} bytes", key, largest);
        memory = *bytes;
    });
}

bool is_version(std::string_view typed) {
    return typed.size() == stock_version.size() && typed[1] == '.' && to_unsigned(typed.substr(0, 1), 16) &&
           to_unsigned(typed.substr(2), 16);
}

/// No run of these bytes repeats.
std::uint8_t filler_at(std::size_t address) {
    return static_cast<std::uint8_t>(address * 37 + address / 256);
}

Bytes simulated_firmware(std::string_view version = stock_version) {
    constexpr std::size_t vectors = 37;
    constexpr std::array<std::uint8_t, 4> jump_past_vectors{0x0C, 0x94, 2 * vectors, 0x00};
    // Gives it the first release's CRC, which that release's bench files imply without stating it.
    constexpr std::array<std::uint8_t, 4> crc_balance{0x43, 0x22, 0x08, 0x00};

    Bytes flash(1024);
    for (std::size_t address = 0; address < flash.size(); ++address)
        flash[address] = address < 4 * vectors ? jump_past_vectors[address % 4] : filler_at(address);
    std::ranges::copy(text("{}{}", version_marker, version), flash.begin() + 768);
    std::ranges::copy(crc_balance, flash.end() - crc_balance.size());
    return flash;
}

} // namespace

BootloaderModel::BootloaderModel() : flash_{simulated_firmware()} {
    stored_crc_ = crc();
}

bool BootloaderModel::is_filler(std::span<const std::uint8_t> start) {
    std::size_t address = 0;
    return std::ranges::all_of(start, [&address](std::uint8_t byte) { return byte == filler_at(address++); });
}

std::span<const std::uint8_t> BootloaderModel::flash_below(std::size_t end) const {
    return std::span{flash_}.first(std::min(flash_.size(), end));
}

std::uint16_t BootloaderModel::crc() const {
    const auto covered = flash_below(application_size() - (readings_.crc_in_flash ? 2 : 0));
    // The real algorithm is not published, and a host never needs it.
    return static_cast<std::uint16_t>(fingerprint(as_text(without_blank_end(covered))) >> 24);
}

void BootloaderModel::store_crc() {
    stored_crc_ = crc();
    if (readings_.crc_in_flash) {
        place_in(flash_, application_size() - 2) = static_cast<std::uint8_t>(stored_crc_);
        place_in(flash_, application_size() - 1) = static_cast<std::uint8_t>(stored_crc_ >> 8);
    }
}

bool BootloaderModel::start_application() {
    const bool is_whole = stored_crc_ == crc();
    dead_ = dead_ || (!is_whole && readings_.unchecked_start);
    return is_whole || readings_.unchecked_start;
}

std::string_view BootloaderModel::version_text() const {
    const auto letters = as_text(flash_below(application_size()));
    const auto start = letters.find(version_marker);
    const auto digits = start == std::string_view::npos ? "" : letters.substr(start + version_marker.size(), 4);
    return digits.size() == stock_version.size() ? digits : "";
}

void BootloaderModel::set_version(std::string_view version) {
    const auto old = version_text();
    if (old.empty())
        fail(Status::usage, "firmware needs the text {}{} in the module's flash, and this one has none",
             version_marker, stock_version);
    if (old == version)
        return;
    const bool is_whole = stored_crc_ == crc();
    std::ranges::copy(version, flash_.begin() + (old.data() - as_text(flash_).data()));
    if (is_whole)
        store_crc();
}

std::array<std::uint8_t, 3> BootloaderModel::version() const {
    const auto digits = version_text();
    if (digits.empty())
        return {};
    return {hex_value(digits[3]), hex_value(digits[2]), hex_value(digits[0])};
}

Bytes& BootloaderModel::buffer() {
    buffer_.resize(page_size_, readings_.plain_buffer ? 0 : erased_byte);
    return buffer_;
}

void BootloaderModel::fill(std::size_t address, std::span<const std::uint8_t> word) {
    for (auto index = address % page_size_ / 2 * 2; const auto byte : word) {
        auto& held = buffer()[index++];
        held = readings_.plain_buffer ? byte : held & byte;
    }
}

void BootloaderModel::write_page(std::size_t address, bool erase) {
    dead_ = dead_ || address >= application_size();
    for (std::size_t index = 0; index < page_size_ && !dead_; ++index) {
        auto& byte = place_in(flash_, address / page_size_ * page_size_ + index);
        byte = erase ? erased_byte : byte & buffer()[index];
    }
    if (!erase && !readings_.plain_buffer)
        buffer_.clear();
}

Duration BootloaderModel::execute(const Command& command, const Frame& request, FrameBuilder& reply) {
    const auto address =
        static_cast<std::size_t>(flash_address.place(request) * (readings_.word_addresses ? 2 : 1)) %
        flash_size();
    const auto in_eeprom = static_cast<std::size_t>(eeprom_address.place(request)) % (flash_size() / 32);

    if (&command == &erase_page || &command == &program_page) {
        write_page(address, &command == &erase_page);
        return 4ms;
    }
    if (&command == &fill_word) {
        fill(address, std::span{request.data}.subspan(5, 2));
    } else if (&command == &read_flash) {
        for (unsigned index = 0; index < 6; ++index)
            reply.put(u8(1 + index), byte_of(flash_, (address + index) % flash_size()));
        if (readings_.read_empties_buffer)
            buffer_.clear();
    } else if (&command == &read_eeprom) {
        reply.put(u8(1), byte_of(eeprom_, in_eeprom));
    } else if (&command == &write_eeprom) {
        place_in(eeprom_, in_eeprom) = request.data[3];
        return 9ms;
    } else if (&command == &calculate_crc || &command == &program_crc) {
        if (&command == &program_crc)
            store_crc();
        reply.raw("crc", crc());
        return 300ms;
    }
    return 0s;
}

void BootloaderModel::exchange(Properties& properties) {
    properties.number("flash-kib", flash_kib_, 16, 128);
    properties.number("page-size", page_size_, 16, 1024);
    if (!std::has_single_bit(page_size_))
        fail(Status::usage, "page-size cannot be {}; it is a power of two", page_size_);
    readings_.exchange(properties);
    properties.flag("dead", dead_);

    // `firmware` is loaded on top of `flash`. While the rest is listed, the stock image gets its own version
    // back, so that a line with firmware=1.35 is saved without a kilobyte of hex.
    auto version = states_version_ && is_version(version_text()) ? std::string{version_text()} : "";
    if (!version.empty() && flash_ == simulated_firmware(version))
        set_version(stock_version);
    properties.number("crc", stored_crc_, 0, 0xFFFF);
    exchange_memory(properties, "eeprom", eeprom_, 4 << 10);
    exchange_memory(properties, "flash", flash_, 128 << 10);
    properties.custom("firmware", version, [&](std::string_view typed) {
        if (!is_version(typed))
            fail(Status::usage, "firmware cannot be '{}'; it has three digits, as in 1.35", printable(typed));
        version = upper(typed);
        states_version_ = true;
    });
    if (!version.empty())
        set_version(version);
}

} // namespace canvolt::maxwell
