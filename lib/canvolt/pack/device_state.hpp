#pragma once

#include "canvolt/record/record.hpp"

namespace canvolt {

/// The latest of everything that one device has said. It knows no vendor, only the common keys.
class DeviceState {
public:
    void update(const Record& record);

    [[nodiscard]] Time last_heard() const { return last_heard_; }
    /// The last record of each message, or of each part of a message that comes in parts; oldest first.
    [[nodiscard]] std::vector<const Record*> parts() const;

    /// Whether it has sent this message, or a value with this key, with or without its unit, since `since`.
    [[nodiscard]] bool has(std::string_view message_or_key, Time since = no_time) const;

    /// A key's value as text, from any message or from one; empty if there is none.
    [[nodiscard]] std::string latest(std::string_view key, std::string_view message = {}) const;
    /// True unless the device has said otherwise.
    [[nodiscard]] bool measures_cells() const;

    /// All values in one record: the newest of each key, and lists such as `alarms` united across messages.
    /// It ends with the keys that `add_derived` gives.
    [[nodiscard]] Record merged() const;

private:
    struct Part {
        Record record;
        std::uint64_t number;
    };

    std::vector<Part> parts_;
    std::uint64_t updates_ = 0;
    Time last_heard_ = no_time;
};

/// N of `cell_N_V` for the stem "cell"; 0 for any other key.
unsigned index_in(const Key& key, std::string_view stem);

/// `cell_N_V` from 1 up to the highest that is there; a gap is absent.
std::vector<std::optional<Decimal>> cell_voltages(const Record& merged);
/// The six voltages between neighbouring taps, or none unless all taps are there in volts.
std::vector<Decimal> tap_steps(const Record& merged);

/// Adds what follows from a device's cells or taps: `cell_max_V`, `cell_min_V`, `cell_spread_V`, and
/// `tap_max_V`, `tap_min_V`, `tap_spread_V` for the voltages between neighbouring taps.
void add_derived(Record& merged);

} // namespace canvolt
