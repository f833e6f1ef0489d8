#pragma once

#include "canvolt/decode/selector.hpp"
#include "canvolt/pack/device_state.hpp"

namespace canvolt {

struct Limit {
    std::string key;
    Decimal bound;
    bool is_maximum;
    /// "at most 0.05".
    std::string words;

    [[nodiscard]] bool is_broken_by(Decimal value) const;
};

/// Reads `KEY=VALUE`. Throws a usage error.
Limit parse_limit(std::string_view typed, bool is_maximum);
/// Those of `--min` and then those of `--max`.
std::vector<Limit> parse_limits(const std::vector<std::string>& minimums,
                                const std::vector<std::string>& maximums);

/// What one device must meet, besides what all must. The limits and ignored alarms of a BMS also apply to
/// those of its modules that have no entry of their own.
struct DeviceCriteria {
    Device device;
    std::vector<Limit> limits{};
    std::vector<std::string> ignored_alarms{};
    std::string firmware{};
    /// Each of these messages is required at its period. canvolt then changes no setting to make it send.
    StatedPeriods periods{};
};

struct Criteria {
    std::vector<Selector> devices;
    std::optional<std::uint64_t> count;
    std::string firmware;
    std::vector<Limit> limits;
    std::vector<std::string> ignored_alarms;
    /// How long a device may be silent; by default that follows from its periods.
    std::optional<Duration> silence;
    /// On a live bus.
    Duration poll_interval = 500ms;
    std::vector<DeviceCriteria> per_device;
    /// Stop at the first finding.
    bool fail_fast = false;

    /// The entry of `per_device` that applies; null if there is none.
    [[nodiscard]] const DeviceCriteria* own_of(const Device& device) const;
    /// The common limits and then the device's own.
    [[nodiscard]] std::vector<const Limit*> limits_of(const Device& device) const;
    [[nodiscard]] bool ignores(const Device& device, std::string_view alarm) const;
};

/// One reason why a pack fails.
struct Finding {
    /// Its device's family is empty for a finding about the whole bus.
    std::string_view bus;
    Device device;
    /// `alarm`, `limit`, `missing` and so on.
    std::string_view check;
    std::string reason;
    Time time = no_time;
    std::string serial{};
    /// `key`, `value` and `limit`, where they apply.
    Record details{};
    /// The checker's finding sink has had it already.
    bool was_emitted = false;
    /// It comes from an input that the user has left out, and shows no fault of the product.
    bool is_usage_error = false;
};

/// The lowest and highest value that a limit's key had.
struct LimitRange {
    std::string key;
    Decimal lowest;
    Decimal highest;
};

Record to_record(const Finding& finding);

} // namespace canvolt
