#pragma once

#include "canvolt/check/timeout_monitor.hpp"

namespace canvolt {

/// Takes a device at its word: its alarms, and whatever else its family's `SelfCheck`s say must hold.
class SelfCheckWatch {
public:
    SelfCheckWatch(const Pack& pack, const Criteria& criteria, Findings& findings)
        : pack_{pack}, criteria_{criteria}, findings_{findings} {}

    void on_update(const Pack::Update& update);
    /// `everyone` is the whole device list.
    void judge(const Place& place, std::span<const DeviceInfo> everyone, const TimeoutMonitor& timeouts);

private:
    /// Two senders of one period show as a value that goes up and down, and gaps that are short and long.
    struct Zigzag {
        Time time = no_time;
        Duration gap{};
        std::int64_t step = 0;
        int turns = 0;

        /// Returns how many frames in a row have done both.
        int note(Time now, std::int64_t before, std::int64_t value);
    };
    /// The latest values of a count, to show one that goes round a few of them.
    struct RecentCounts {
        std::array<std::int64_t, 4> values{-1, -1, -1, -1};
        int returns = 0;

        /// Returns how many values in a row have been among them.
        int note(std::int64_t value);
    };
    /// One field of one part that has something to say.
    struct Watched {
        static constexpr std::int64_t no_value = -1;

        std::size_t field;
        /// Null for the alarms.
        const SelfCheck* check;
        /// A list of alarms that has been looked at already.
        std::string known_alarms{};
        std::int64_t last = no_value;
        int repeats = 0;
        Zigzag zigzag{};
        RecentCounts recent{};
    };
    struct StatedCount {
        const SelfCheck* check;
        std::int64_t count;
        Time time;
    };
    struct DeviceWatch {
        /// By part.
        std::vector<std::vector<Watched>> watched;
        /// The lowest and the highest that it has stated.
        std::optional<std::array<StatedCount, 2>> parts;
    };

    void note_alarm(const Record& record, std::string_view name, std::string reason);
    void apply(const Pack::Update& update, Watched& watched, const Field& field);

    const Pack& pack_;
    const Criteria& criteria_;
    Findings& findings_;
    std::vector<DeviceWatch> devices_;
};

} // namespace canvolt
