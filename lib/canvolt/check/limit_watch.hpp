#pragma once

#include "canvolt/check/timeout_monitor.hpp"

namespace canvolt {

/// Keeps the worst value of each limited key for each device, derived keys included. A limit holds only if the
/// key was fresh and readable throughout.
class LimitWatch {
public:
    LimitWatch(const Pack& pack, std::span<const Limit> limits);

    /// Whether any limit is on a key that `add_derived` gives.
    [[nodiscard]] bool wants_derived() const;
    void on_update(const Pack::Update& update);
    void on_derived(std::size_t device, const Record& derived);
    void conclude(std::span<const DeviceInfo> devices, const TimeoutMonitor& timeouts,
                  std::vector<Finding>& findings);

private:
    struct Sample {
        Decimal value;
        Time time;
    };
    struct Worst {
        std::optional<Sample> sample;
        /// The same among the values that came as counts.
        std::optional<Sample> counts;
        /// Why a value that came is of no use, and when the first such came.
        std::string_view unusable;
        Time unusable_at = no_time;
        /// The parts that hold the key, for each quantity that has it: two messages of a DBC may use one name.
        std::map<std::string, std::set<std::size_t>> sources;
        bool is_derived = false;

        [[nodiscard]] bool has_come() const { return sample || counts || !unusable.empty(); }
    };
    /// A field of a part that a limit is on.
    struct Target {
        std::size_t field;
        std::size_t limit;
        bool is_in_counts;
    };
    struct Watched {
        /// By limit.
        std::vector<Worst> worst;
        /// By part.
        std::vector<std::vector<Target>> targets;
    };
    /// A string of modules, with their latest voltages and which of them have spoken in this round.
    struct Group {
        std::map<Address, Decimal> volts;
        std::set<Address> in_round;
        Time time = no_time;
        /// By limit, over the rounds since the last module joined.
        std::vector<Worst> worst;
        std::size_t members = 0;
    };

    Watched& watched(std::size_t device);
    void find_targets(const Pack::Update& update, Watched& device) const;
    void keep_worse(std::size_t limit, std::optional<Sample>& worst, Sample sample) const;
    void take_named(std::vector<Worst>& worst, const Record& values) const;
    void note_member(const Record& record);
    void close_round(Group& group) const;
    [[nodiscard]] const Worst* worst_of(const Place& place, std::size_t limit) const;
    [[nodiscard]] Worst settled(const Place& place, std::size_t limit, const TimeoutMonitor& timeouts) const;
    void judge(std::size_t limit, std::span<const DeviceInfo> devices, const TimeoutMonitor& timeouts,
               std::vector<Finding>& findings) const;
    static void report(const Limit& limit, const Worst& worst, Finding finding, std::vector<Finding>& findings);

    const Pack& pack_;
    std::span<const Limit> limits_;
    bool wants_groups_;
    std::vector<Watched> devices_;
    std::map<Place, Group> groups_;
};

} // namespace canvolt
