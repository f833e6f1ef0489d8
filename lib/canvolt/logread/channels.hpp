#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace canvolt {

/// Names a log's numbered channels `can0`, `can1` and so on. Two channels never share a name.
class Channels {
public:
    /// `first` is the number that the format gives its first channel. A log that starts on 0 counts from there.
    explicit Channels(std::uint64_t first) : first_{first} {}

    std::string_view name(std::uint64_t number) {
        for (const auto& channel : known_) {
            if (channel.number == number)
                return channel.name;
        }
        return add(number);
    }
    /// For a column that holds numbers, `ch1`, names such as `vcan0`, or an adapter's description.
    std::string_view name(std::string_view label);

private:
    struct Channel {
        std::uint64_t number;
        std::string_view name;
    };

    std::string_view add(std::uint64_t number);

    std::uint64_t first_;
    std::vector<Channel> known_;
};

/// Whether a name from a file can stand in a candump log.
bool is_bus_name(std::string_view name);

} // namespace canvolt
