#include "canvolt/dbc/signal_keys.hpp"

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
    const Message* keeper = nullptr;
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

} // namespace

std::vector<std::vector<KeyDeclaration>> signal_keys(const Database& database) {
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
    auto next_use = use_of_each.begin();
    std::vector<std::vector<KeyDeclaration>> keys;
    for (const auto& message : database) {
        auto& own = keys.emplace_back();
        own.reserve(message.signals.size());
        for (const auto& signal : message.signals) {
            auto& use = **next_use++;
            const bool is_taken = std::exchange(use.keeper, &message) == &message ||
                                  std::ranges::count(own_keys_of_records, signal.name) > 0;
            KeyName unique{is_taken || use.count > 1 ? qualified_name(message, signal, uses) : signal.name};
            auto name = is_taken ? unique : KeyName{signal.name};
            own.push_back({std::move(name), std::move(unique), signal.unit});
        }
    }
    return keys;
}

} // namespace canvolt::dbc
