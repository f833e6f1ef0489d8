#include "canvolt/dbc/roles/roles.hpp"

#include "canvolt/dbc/roles/role_attributes.hpp"
#include "canvolt/dbc/roles/units.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/near_names.hpp"

#include <fnmatch.h>

#include <algorithm>

namespace canvolt::dbc {
namespace {

using Kind = SignalRole::Kind;

constexpr std::string_view storage_option = "storage";

/// A signal together with its message.
struct Located {
    const Message* message;
    Signal* signal;

    [[nodiscard]] std::string full_name() const { return message->name + '.' + signal->name; }
};

std::vector<Located> all_signals(Database& database) {
    std::vector<Located> all;
    for (auto& message : database) {
        for (auto& signal : message.signals)
            all.push_back({&message, &signal});
    }
    return all;
}

std::string some_names(std::span<const Located> signals) {
    constexpr std::size_t most_named = 6;
    std::vector<std::string> names;
    for (const auto& one : signals.first(std::min(signals.size(), most_named)))
        names.push_back(one.full_name());
    return join(names) + (signals.size() > most_named ? text(" and {} more", signals.size() - most_named) : "");
}

/// Letter case counts only where it has to, as in a file that has both `Vbat` and `VBAT`.
std::vector<Located> matching(std::span<const Located> signals, const std::string& pattern) {
    std::vector<Located> found;
    const auto collect = [&](int flags) {
        std::ranges::copy_if(signals, std::back_inserter(found), [&](const Located& one) {
            const auto name = contains(pattern, ".") ? one.full_name() : one.signal->name;
            return one.signal->name == pattern || ::fnmatch(pattern.c_str(), name.c_str(), flags) == 0;
        });
    };
    if (pattern.find_first_of("*?[") == std::string::npos)
        collect(0);
    if (found.empty())
        collect(FNM_CASEFOLD);
    return found;
}

class Assigner {
public:
    Assigner(Database& database, std::string_view file_name, const Notify& notify)
        : signals_{all_signals(database)}, file_name_{file_name}, notify_{notify} {}

    void forget(Kind kind) {
        for (const auto& one : signals_) {
            if (one.signal->role.kind == kind)
                one.signal->role = {};
        }
    }

    void assign(Kind kind, const RoleOption& option) {
        const bool is_reversed = kind == Kind::current && option.value.starts_with('-');
        const auto pattern = option.value.substr(is_reversed ? 1 : 0);
        auto found = matching(signals_, pattern);
        if (found.empty())
            fail_to_match(kind, option, pattern);
        if (allows_several(kind) && found.size() > 1)
            drop_multiplexors(found);
        if (kind == Kind::cell)
            keep_only_cells(found, option);
        if (!allows_several(kind) && found.size() > 1)
            fail(Status::usage, "{}={} fits several signals of {}: {}; name one of them", option.key,
                 option.value, file_name_, some_names(found));
        for (const auto& one : found) {
            if (const auto old = one.signal->role; old.kind != Kind::none && old.kind != kind)
                fail(Status::usage, "{}={} fits {}, which already has the role {}", option.key, option.value,
                     one.full_name(), attribute_value(old));
            one.signal->role = {kind, is_reversed};
        }
    }

    /// Holds for the file's own attributes too.
    void check_each_role() const {
        for (const auto& words : role_words) {
            std::vector<Located> holders;
            std::ranges::copy_if(signals_, std::back_inserter(holders),
                                 [&words](const Located& one) { return one.signal->role.kind == words.kind; });
            if (!allows_several(words.kind) && holders.size() > 1)
                fail(Status::usage, "in {}, several signals have the role {}: {}; only one may have it",
                     file_name_, words.attribute, some_names(holders));
            if (holders.size() > most_signals_in_role)
                fail(Status::usage, "in {}, {} signals have the role {}, and the limit is {}", file_name_,
                     holders.size(), words.attribute, most_signals_in_role);
            if (words.kind != Kind::alarm)
                check_units(words, holders);
        }
    }

private:
    static bool allows_several(Kind kind) { return kind == Kind::cell || kind == Kind::alarm; }

    [[noreturn]] void fail_to_match(Kind kind, const RoleOption& option, std::string pattern) const {
        std::erase_if(pattern, [](char letter) { return letter == '*' || letter == '?'; });
        std::vector<std::string> names;
        std::vector<Located> in_unit;
        for (const auto& one : signals_) {
            names.push_back(contains(pattern, ".") ? one.full_name() : one.signal->name);
            if (!one.signal->unit.empty() && conversion_of(*one.signal, kind))
                in_unit.push_back(one);
        }
        const auto near = near_names(pattern, names);
        fail(Status::usage, "{}={} fits no signal of {}; {}", option.key, option.value, file_name_,
             !near.empty()      ? "the nearest names are " + join(near)
             : !in_unit.empty() ? "those in a fitting unit are " + some_names(in_unit)
                                : "its signals are " + some_names(signals_));
    }

    /// `Cell*` also fits CellMax and CellTemp1 in many files.
    void keep_only_cells(std::vector<Located>& found, const RoleOption& option) const {
        const auto has_number = [](const Located& one) {
            return std::ranges::any_of(one.signal->name, is_digit);
        };
        const auto is_voltage = [](const Located& one) {
            return conversion_of(*one.signal, Kind::cell).has_value();
        };
        const auto states_volts = [&](const Located& one) {
            return is_voltage(one) && !conversion_of(*one.signal, Kind::cell)->is_assumed;
        };
        const bool any_states_volts = std::ranges::any_of(found, states_volts);
        const bool any_has_number =
            std::ranges::any_of(found, [&](const Located& one) { return is_voltage(one) && has_number(one); });
        const auto others = std::stable_partition(found.begin(), found.end(), [&](const Located& one) {
            return (any_states_volts ? states_volts(one) : is_voltage(one)) &&
                   has_number(one) == any_has_number;
        });
        if (others == found.begin())
            fail(Status::usage, "cells={} fits no voltage of {}, only {}", option.value, file_name_,
                 some_names(found));
        if (others != found.end())
            notify_(text("cells={} leaves out {}: a cell is a voltage with a number in its name", option.value,
                         some_names({others, found.end()})));
        found.erase(others, found.end());
    }

    /// `Fault*` also fits the FaultPage that selects the others, and its page 1 is no alarm.
    static void drop_multiplexors(std::vector<Located>& found) {
        std::erase_if(found, [](const Located& one) {
            const auto index = static_cast<std::size_t>(one.signal - one.message->signals.data());
            return std::ranges::any_of(one.message->signals,
                                       [index](const Signal& other) { return other.multiplexor == index; });
        });
    }

    void check_units(const RoleWords& words, std::span<const Located> holders) const {
        std::vector<Located> assumed;
        for (const auto& one : holders) {
            const auto conversion = conversion_of(*one.signal, words.kind);
            if (!conversion)
                fail(Status::usage,
                     "in {}, {} cannot have the role {}: its unit is '{}', and must be one of {}", file_name_,
                     one.full_name(), words.attribute, one.signal->unit, units_for(words.kind));
            if (conversion->is_assumed)
                assumed.push_back(one);
        }
        if (!assumed.empty())
            notify_(text("{} gives no unit for {}, so canvolt assumes {}", file_name_, some_names(assumed),
                         cut(units_for(words.kind), ',').before));
    }

    std::vector<Located> signals_;
    std::string_view file_name_;
    const Notify& notify_;
};

} // namespace

bool is_role_option(std::string_view key) {
    return key == storage_option || std::ranges::count(role_words, key, &RoleWords::option) > 0;
}

void assign_roles(Description& description, std::span<const RoleOption> options, std::string_view file_name,
                  const Notify& notify) {
    Assigner assigner{description.database, file_name, notify};
    for (const auto& words : role_words) {
        if (std::ranges::count(options, words.option, &RoleOption::key) > 0)
            assigner.forget(words.kind);
    }
    for (const auto& option : options) {
        if (option.key != storage_option)
            assigner.assign(std::ranges::find(role_words, option.key, &RoleWords::option)->kind, option);
        else if (const auto storage = storage_from_word(option.value))
            description.storage = *storage;
        else
            fail(Status::usage, "storage={} is unknown; write storage=capacitor or storage=battery",
                 option.value);
    }
    assigner.check_each_role();
}

} // namespace canvolt::dbc
