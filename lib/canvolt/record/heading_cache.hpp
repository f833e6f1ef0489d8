#pragma once

#include "canvolt/record/printer_parts.hpp"

#include <bit>
#include <vector>

namespace canvolt {

/// Keeps what a printer wrote for a record's bus, identifier, device and message, since a bus repeats the same
/// few hundred of them. In a frame's record the three names last, so their addresses stand for them.
class HeadingCache {
public:
    /// `write` takes `out` and returns the new end, and may depend on those four alone.
    template <typename Write>
    char* put(char* out, const Record& record, Write write) {
        if (!record.id || has_declared_names(record) || (slots_.empty() && !is_worth_its_memory()))
            return write(out);
        const auto numbers =
            std::uint64_t{record.id->flagged()} << 32 | std::bit_cast<std::uint32_t>(record.device.address);
        auto& slot = slots_[numbers * 0x9E37'79B9'7F4A'7C15 >> (64 - slot_bits)];
        const Subject subject{numbers, record.bus.data(), record.device.family.data(), record.message.data()};
        if (slot.subject == subject) {
            std::memcpy(out, slot.text.data(), slot.text.size());
            return out + slot.size;
        }
        char* const end = write(out);
        if (const auto size = static_cast<std::size_t>(end - out); size <= slot.text.size()) {
            slot.subject = subject;
            slot.size = size;
            std::memcpy(slot.text.data(), out, size);
        }
        return end;
    }

private:
    static constexpr unsigned slot_bits = 10;

    struct Subject {
        std::uint64_t numbers = 0;
        const char* bus = nullptr;
        const char* family = nullptr;
        const char* message = nullptr;

        friend bool operator==(const Subject&, const Subject&) = default;
    };
    struct Slot {
        Subject subject;
        std::size_t size = 0;
        std::array<char, 80> text{};
    };
    static_assert(sizeof(Slot::text) <= heading_room / 2);

    /// A short run would spend more on clearing the slots than they save.
    bool is_worth_its_memory() {
        if (++records_seen_ == 1U << slot_bits)
            slots_.resize(records_seen_);
        return !slots_.empty();
    }

    std::vector<Slot> slots_;
    std::size_t records_seen_ = 0;
};

} // namespace canvolt
