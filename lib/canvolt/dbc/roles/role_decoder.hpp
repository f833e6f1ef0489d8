#pragma once

#include "canvolt/dbc/roles/units.hpp"
#include "canvolt/record/record.hpp"

#include <limits>
#include <unordered_map>

namespace canvolt::dbc {

/// For each signal of each message, the common key that its role gives it: `voltage_V`, `cell_7_V`, `alarms`.
/// It is absent for a signal with no role. A message with no roles has an empty list.
using CommonKeys = std::vector<std::vector<std::optional<Key>>>;

/// Numbers the cells from 1, in the order of the numbers in their names. Throws a usage error if the names give
/// no order.
CommonKeys common_keys(const Database& database);

/// Adds the common keys to the records of a module whose signals have roles.
class RoleDecoder {
public:
    /// `declared` has the key of each signal, and must outlive this.
    RoleDecoder(const Database& database, const CommonKeys& common,
                const std::vector<std::vector<KeyDeclaration>>& declared);

    /// `record` holds the signals of one frame.
    void add_common_keys(Record& record) const;

private:
    struct Target {
        Key key;
        /// Absent for an alarm.
        std::optional<Conversion> conversion{};
        int decimals = 0;
        /// A float may be NaN, and a Millswood balancer shortens its frame by the cells that it does not have.
        bool may_be_null = false;
        /// A value above this is the code for "not available".
        double highest = std::numeric_limits<double>::max();
        std::string alarm_name{};
        /// What the signal's value table calls 0.
        std::optional<std::string> name_of_zero{};
    };

    [[nodiscard]] const Target* target_of(const Field& field) const;
    static void add_converted(Record& record, const Field& source, const Target& target);
    void add_alarms(Record& record, std::size_t signal_count) const;

    std::unordered_map<const KeyName*, Target> targets_;
};

} // namespace canvolt::dbc
