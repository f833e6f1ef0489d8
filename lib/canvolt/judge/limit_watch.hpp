#pragma once

#include "canvolt/judge/criteria.hpp"
#include "canvolt/pack/pack.hpp"

namespace canvolt {

/// Keeps the worst value of each limited key for each device, derived keys included.
class LimitWatch {
public:
    LimitWatch(const Pack& pack, std::span<const Limit> limits);

    void before_update(const Record& record, const DeviceState& state);
    void after_update(const Record& record, const DeviceState& state);
    void conclude(std::span<const Found> devices, std::vector<Finding>& findings);

private:
    struct Worst {
        std::optional<Decimal> value;
        Time time = no_time;
        /// Why a value that came is of no use.
        std::string_view unusable;
        /// For a string: of how many modules.
        std::size_t members = 0;
    };

    /// A string of modules, with their latest voltages and which of them have spoken in this round.
    struct Group {
        std::map<Address, Decimal> volts;
        std::set<Address> in_round;
        Time time = no_time;
    };

    void take(const Place& place, const Record& values, std::string_view only_prefix = "");
    void take_group(const Place& place, Group& group);
    void judge(std::size_t limit, std::span<const Found> devices, std::vector<Finding>& findings) const;
    void judge_one(std::size_t index, const Place& place, std::vector<Finding>& findings) const;
    [[nodiscard]] const Worst* worst_of(const Place& place, std::size_t limit) const;
    [[nodiscard]] bool wants(std::string_view prefix) const;

    const Pack& pack_;
    std::span<const Limit> limits_;
    std::map<std::pair<Place, std::size_t>, Worst> worst_;
    std::map<Place, Group> groups_;
};

} // namespace canvolt
