#include "canvolt/family/maxwell/flash/flash_identity.hpp"

namespace canvolt::maxwell {
namespace {

/// The bootloader keeps "flags in EEPROM", which it may change while it works.
constexpr std::size_t most_flag_bytes = 2;

enum class PageState : std::uint8_t { as_found, as_wanted, half_written, foreign };

bool has_all_bits_of(std::uint8_t byte, std::uint8_t other) {
    return (byte & other) == other;
}

/// Compares what is seen with what an interrupted write can have left.
class Remains {
public:
    Remains(const FlashRecord& record, const Image& seen) : record_{record}, seen_{seen} {}

    /// Pages are written one at a time, but for the first, which stays erased until the end.
    [[nodiscard]] bool fit() const {
        if (has_new_reset_vector())
            return state_of(0) != PageState::foreign && is_finished_but_for_crc(record_.page_size);
        int half_written = 0;
        for (std::size_t page = 0; page < seen_.end(); page += record_.page_size) {
            const auto state = state_of(page);
            half_written += state == PageState::half_written && page != 0 ? 1 : 0;
            if (state == PageState::foreign || half_written > 1)
                return is_finished_but_for_crc(0);
        }
        return true;
    }

private:
    [[nodiscard]] std::optional<std::uint8_t> found_at(std::size_t address) const {
        const auto found = record_.found.at(address);
        return found ? found : record_.original.at(address);
    }

    /// A run erases the reset vector first, and writes the new one only after all other pages.
    [[nodiscard]] bool has_new_reset_vector() const {
        constexpr auto size = Bootloader::read_size;
        return record_.writing == Space::flash &&
               is_erased(record_.found.laid_over(0, record_.original.bytes(0, size))) &&
               record_.found.count_in(0, size) > 0 && !is_erased(seen_.bytes(0, size));
    }

    [[nodiscard]] PageState state_of(std::size_t page) const {
        std::size_t unlike_found = 0;
        std::size_t unlike_wanted = 0;
        for (auto address = page; address < page + record_.page_size; ++address) {
            const auto byte = seen_.at(address);
            const auto found = found_at(address);
            if (!byte || !found)
                continue;
            const auto wanted = record_.wanted.at(address);
            // An erase only sets bits. Programming clears the wanted ones, or more with a stale page buffer.
            const bool is_on_the_way =
                wanted && (has_all_bits_of(*byte, *found) || has_all_bits_of(*byte, *wanted) ||
                           has_all_bits_of(*wanted, *byte));
            if (byte != found && !is_on_the_way)
                return PageState::foreign;
            unlike_found += byte != found ? 1U : 0U;
            unlike_wanted += byte != wanted ? 1U : 0U;
        }
        if (unlike_found == 0)
            return PageState::as_found;
        return unlike_wanted == 0 ? PageState::as_wanted : PageState::half_written;
    }

    /// The last step stores a CRC "to the flash memory", which may mean a word of the application.
    [[nodiscard]] bool is_finished_but_for_crc(std::size_t from) const {
        std::optional<std::size_t> odd_word;
        for (auto address = from; address < seen_.end(); ++address) {
            const auto wanted = record_.wanted.at(address);
            const auto last = wanted ? wanted : found_at(address);
            if (!last || !seen_.at(address) || last == seen_.at(address))
                continue;
            if (odd_word.value_or(address / 2) != address / 2)
                return false;
            odd_word = address / 2;
        }
        return record_.writing == Space::flash;
    }

    const FlashRecord& record_;
    const Image& seen_;
};

bool starts_differently(const FlashRecord& record, const Bytes& eeprom) {
    std::size_t differing = 0;
    for (std::size_t address = 0; address < std::min(record.eeprom_start.size(), eeprom.size()); ++address)
        differing += record.eeprom_start[address] != eeprom[address] ? 1U : 0U;
    // The serials of two boards can differ in a single byte.
    return differing > most_flag_bytes ||
           (holds_serial(record.eeprom_start, record.serial) && !holds_serial(eeprom, record.serial));
}

} // namespace

Identity identify(const FlashRecord& record, const Image& seen, const Bytes& eeprom) {
    const bool can_compare = !record.wanted.empty() && record.page_size > 0;
    if (starts_differently(record, eeprom) || (can_compare && !Remains{record, seen}.fit()))
        return Identity::other;
    // If the unfinished run wrote the serial into the EEPROM, finding it there proves nothing.
    return record.writing != Space::eeprom && holds_serial(eeprom, record.serial) ? Identity::shown
                                                                                  : Identity::unproven;
}

FlashRecord with_presumed_target(FlashRecord record, const Image& image, std::size_t page_size) {
    if (!record.wanted.empty())
        return record;
    for (std::size_t address = 0; address < record.original.end(); ++address) {
        if (const auto original = record.original.at(address))
            record.wanted.put(address, std::array{image.at(address).value_or(*original)});
    }
    if (record.wanted == record.original)
        record.wanted = {};
    record.page_size = page_size;
    return record;
}

} // namespace canvolt::maxwell
