#pragma once

#include "canvolt/detect/identifier_history.hpp"
#include "canvolt/family/registry.hpp"

#include <unordered_map>

namespace canvolt {

/// What is known of one identifier on one bus.
struct Identifier {
    /// The confirmed device whose protocol gives it this identifier.
    struct Owner {
        std::uint8_t family;
        Address device;
        const Message* message;
        /// The device has been heard on it.
        bool has_sent = false;
    };

    /// One for each family that uses it.
    std::vector<IdentifierHistory> histories;
    /// The payload of its last frame, whoever sent it.
    std::uint64_t previous = 0;
    std::optional<Owner> owner{};
    /// When a frame first came that no family could read, before the identifier had an owner.
    std::optional<Time> first_unreadable{};
    bool is_heard = false;
    /// No family could have sent its first frame.
    bool is_foreign = false;

    [[nodiscard]] const IdentifierHistory* history_of(std::size_t family) const {
        for (const auto& history : histories) {
            if (history.family() == family)
                return &history;
        }
        return nullptr;
    }
};

/// All 11-bit identifiers that a bus has carried, and those of 29 bits that some family uses.
class IdentifierTable {
public:
    explicit IdentifierTable(const Families& families)
        : families_{families}, standard_(CanId::largest_standard + 1) {}

    [[nodiscard]] Identifier* find(CanId id) const {
        if (!id.extended)
            return standard_[id.value & CanId::largest_standard].get();
        const auto known = extended_.find(id.value);
        return known == extended_.end() ? nullptr : known->second.get();
    }
    /// Null for a 29-bit identifier that no family uses.
    Identifier* find_or_add(CanId id) {
        auto* known = find(id);
        return known != nullptr ? known : add(id);
    }
    [[nodiscard]] std::size_t size() const { return size_; }
    void clear();

private:
    Identifier* add(CanId id);

    const Families& families_;
    std::vector<std::unique_ptr<Identifier>> standard_;
    std::unordered_map<std::uint32_t, std::unique_ptr<Identifier>> extended_;
    std::size_t size_ = 0;
};

} // namespace canvolt
