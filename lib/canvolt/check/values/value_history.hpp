#pragma once

#include "canvolt/check/findings.hpp"

namespace canvolt {

struct TimedValue {
    Decimal value;
    /// As the log states it.
    Time time = no_time;
};

/// The lowest and the highest of some values, each with the time when it first came.
struct ValueRange {
    std::optional<TimedValue> lowest;
    std::optional<TimedValue> highest;

    void note(const TimedValue& sample);
    [[nodiscard]] const std::optional<TimedValue>& end(bool is_upper) const {
        return is_upper ? highest : lowest;
    }
};

/// All that a verdict needs to know of one key of one device.
struct KeyHistory {
    std::string key;
    ValueRange values{};
    /// Of the values that came as counts, with no scale.
    ValueRange counts{};
    /// Why a value that came is of no use, and when the first such came.
    std::string_view unusable{};
    Time unusable_at = no_time;
    /// The slots that hold the key, for each quantity that has it: two messages of a DBC may use one name.
    std::map<std::string, std::set<std::size_t>> slots{};
    bool is_derived = false;

    [[nodiscard]] bool has_come() const {
        return values.highest || counts.lowest || !unusable.empty() || !slots.empty();
    }
};

/// Keeps the range of each key that the user's limits or the vendor's thresholds are on, for each device.
class ValueHistory {
public:
    /// The keys that canvolt computes from a device's cells or taps.
    enum class Derived : std::uint8_t { cell_max, cell_min, cell_spread, tap_max, tap_min, tap_spread };

    ValueHistory(const Pack& pack, const Criteria& criteria) : pack_{pack}, criteria_{criteria} {}

    /// Call it before the functions that take a device's index.
    void on_update(const Pack::Update& update) {
        if (slots_.includes(update))
            take(update);
    }
    [[nodiscard]] bool wants(std::size_t device, Derived key) const {
        return devices_[device].derived[static_cast<std::size_t>(key)].has_value();
    }
    void add(std::size_t device, Derived key, const TimedValue& sample);
    /// The key has been at least this high, which `--fail-fast` need not wait for the end to know.
    void add_lower_bound(std::size_t device, Derived key, const TimedValue& sample);
    void add(std::size_t device, Derived key, const ValueRange& range);
    /// No limit on the cells' extremes or spread can pass any more.
    void note_cell_without_value(std::size_t device, Time time);
    /// The total divided by the number of cells, at a time when the device did not measure its cells.
    void add_unmeasured_mean(std::size_t device, const TimedValue& sample) {
        devices_[device].unmeasured_means.note(sample);
    }

    /// Null if the key is not kept or never came. Letter case does not matter.
    [[nodiscard]] const KeyHistory* find(const Place& place, std::string_view key) const;
    /// The key's range in its own unit, with counts converted where their scale is proved.
    [[nodiscard]] ValueRange range_of(const Place& place, std::string_view key) const;
    [[nodiscard]] ValueRange unmeasured_means(const Place& place) const;

private:
    /// A field of a slot that holds one of the keys.
    struct Target {
        std::size_t field;
        std::size_t key;
        bool is_in_counts;
    };
    struct DeviceHistory {
        bool has_keys = false;
        std::vector<KeyHistory> keys;
        /// By `Derived`: an index into `keys`.
        std::array<std::optional<std::size_t>, 6> derived{};
        /// By slot.
        std::vector<std::vector<Target>> targets;
        ValueRange unmeasured_means;
    };

    void choose_keys(const Device& device, DeviceHistory& history) const;
    static void find_targets(const Pack::Update& update, DeviceHistory& history);
    [[nodiscard]] const DeviceHistory* history_of(const Place& place) const;
    void take(const Pack::Update& update);

    const Pack& pack_;
    const Criteria& criteria_;
    std::vector<DeviceHistory> devices_;
    SlotChoice slots_;
};

/// Whether it is a voltage of one cell, or an extreme, a mean or a spread of the cells.
bool is_cell_key(std::string_view key);

} // namespace canvolt
