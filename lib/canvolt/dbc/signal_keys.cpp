#include "canvolt/dbc/signal_keys.hpp"

#include "canvolt/dbc/roles/role_attributes.hpp"
#include "canvolt/support/text.hpp"
#include "canvolt/support/utf8.hpp"

#include <unordered_map>
#include <utility>

namespace canvolt::dbc {
namespace {

constexpr std::array<std::string_view, 6> own_keys_of_records{"time",   "bus",     "id",
                                                              "device", "message", "request"};

struct NameUse {
    unsigned count = 0;
    /// The last message in which a signal has kept this name.
    const Message* owner = nullptr;
};
using NameUses = std::unordered_map<std::string, NameUse>;

/// Long names may be anything, so even this one can be taken.
std::string qualified_name(const Message& message, const Signal& signal, NameUses& uses) {
    const std::string wanted{utf8_prefix(message.name + '.' + signal.name, longest_numbered_name)};
    auto name = wanted;
    while (uses[name].count++ > 0)
        name = text("{}_{}", wanted, uses[wanted].count++);
    return name;
}

/// One word for the units of one quantity, so that 3 mV and 3 V count as two voltages. Empty for any other.
std::string_view quantity_in(const std::string& unit) {
    Signal signal;
    signal.unit = unit;
    for (const auto& words : role_words) {
        if (const auto conversion = conversion_of(signal, words.kind); conversion && !conversion->is_assumed)
            return words.attribute;
    }
    return {};
}

void set_standing(std::vector<std::vector<KeyDeclaration>>& keys, bool has_roles) {
    std::unordered_map<std::string, std::vector<KeyDeclaration*>> by_unit;
    for (auto& of_message : keys) {
        for (auto& key : of_message) {
            if (has_roles)
                key.standing = KeyDeclaration::Standing::replaced_by_roles;
            else if (!key.unit.empty())
                by_unit[key.unit].push_back(&key);
        }
    }
    std::unordered_map<std::string_view, std::vector<KeyDeclaration*>> by_quantity;
    for (const auto& [unit, sharers] : by_unit)
        std::ranges::copy(sharers, std::back_inserter(by_quantity[quantity_in(unit)]));
    for (const auto& [quantity, sharers] : by_quantity) {
        if (!quantity.empty() && sharers.size() == 1)
            sharers.front()->standing = KeyDeclaration::Standing::only_one_in_its_unit;
    }
}

} // namespace

std::vector<std::vector<KeyDeclaration>> signal_keys(const Database& database, const CommonKeys& common) {
    std::size_t count = 0;
    for (const auto& message : database)
        count += message.signals.size();
    NameUses uses(count);
    std::vector<NameUse*> use_of_each;
    use_of_each.reserve(count);
    for (const auto& message : database) {
        for (const auto& signal : message.signals)
            ++use_of_each.emplace_back(&uses[signal.name])->count;
    }
    // A signal may be named like a common key, as voltage_V is in the files that canvolt writes.
    for (const auto& of_message : common) {
        for (const auto& key : of_message) {
            if (key)
                ++uses[std::string{key->view()}].count;
        }
    }
    auto next_use = use_of_each.begin();
    std::vector<std::vector<KeyDeclaration>> keys;
    for (const auto& message : database) {
        auto& own = keys.emplace_back();
        own.reserve(message.signals.size());
        for (const auto& key : common[keys.size() - 1]) {
            if (key)
                uses[std::string{key->view()}].owner = &message;
        }
        for (const auto& signal : message.signals) {
            auto& use = **next_use++;
            const bool is_taken = std::exchange(use.owner, &message) == &message ||
                                  std::ranges::count(own_keys_of_records, signal.name) > 0;
            KeyName unique{is_taken || use.count > 1 ? qualified_name(message, signal, uses) : signal.name};
            auto name = is_taken ? unique : KeyName{signal.name};
            own.push_back({std::move(name), std::move(unique), signal.unit});
        }
    }
    set_standing(keys, std::ranges::any_of(database, &Message::has_roles));
    return keys;
}

} // namespace canvolt::dbc
