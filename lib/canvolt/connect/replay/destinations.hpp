#pragma once

#include "canvolt/connect/open_bus.hpp"

#include <map>
#include <memory>

namespace canvolt {

/// Which of a log's buses goes where.
class Destinations {
public:
    struct Port {
        std::unique_ptr<Bus> bus;
        Filters filters;
        bool can_lead_to_hardware = false;
    };

    /// One BUS, or canplayer's `write=logged` pairs.
    Destinations(const std::vector<std::string>& words, const Opening& opening);

    /// Null for a bus that is not mapped.
    Port* port_for(std::string_view logged);
    [[nodiscard]] bool can_lead_to_hardware() const;
    [[nodiscard]] Bus& first_bus() const { return *ports_.begin()->second.bus; }

    [[nodiscard]] Time now() const { return ports_.begin()->second.bus->now(); }
    /// Keeps receiving meanwhile, which is how a bus tells of its faults.
    void wait_until(Time deadline);
    /// Says so if a bus cannot confirm that the frames were sent.
    void close();

private:
    Port& open(std::string_view written, const Opening& opening);

    Notify notify_;
    std::map<std::string, Port> ports_;
    std::map<std::string, Port*, std::less<>> routes_;
    bool takes_any_one_ = false;
};

} // namespace canvolt
