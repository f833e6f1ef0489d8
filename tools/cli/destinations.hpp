#pragma once

#include "canvolt/can/interface.hpp"
#include "canvolt/support/signals.hpp"
#include "cli/open_bus.hpp"

#include <map>

namespace canvolt::tools {

/// Which of a log's buses goes where.
class Destinations {
public:
    /// One BUS, or canplayer's `write=logged` pairs.
    Destinations(const std::vector<std::string>& words, std::optional<Bitrate> rate) {
        for (const auto& word : words) {
            for (const auto pair :
                 contains(word, "=") ? split(word, ',') : std::vector<std::string_view>{word}) {
                const auto [written, logged] = cut(pair, '=');
                const Source source{written};
                if (!source.is_live())
                    fail(Status::usage, "{} is no bus to replay onto; the order is BUS FILE", source.label());
                auto& port = ports_[source.name];
                if (!port.bus)
                    port = {open_bus(source, rate, false), source.filters,
                            source.kind == Source::Kind::interface && !is_virtual(source.name)};
                if (logged)
                    routes_[std::string{*logged}] = &port;
            }
        }
        takes_any_one_ = routes_.empty();
    }

    struct Port {
        std::unique_ptr<Bus> bus;
        Filters filters;
        bool is_real = false;
    };

    /// Null for a bus that is not mapped.
    Port* port_for(std::string_view logged) {
        if (takes_any_one_ && routes_.empty())
            routes_[std::string{logged}] = &ports_.begin()->second;
        const auto route = routes_.find(logged);
        if (route == routes_.end() && takes_any_one_)
            fail(Status::usage,
                 "the log has several buses, {0} and {1} among them; say which goes where, as in {2}={0}",
                 routes_.begin()->first, logged, ports_.begin()->first);
        return route == routes_.end() ? nullptr : route->second;
    }

    [[nodiscard]] bool has_real_bus() const {
        return std::ranges::any_of(ports_, [](const auto& entry) { return entry.second.is_real; });
    }
    [[nodiscard]] Time now() const { return ports_.begin()->second.bus->now(); }

    /// Keeps receiving meanwhile, which is how a bus tells of its faults.
    void wait_until(Time deadline) {
        for (Frame ignored; now() < deadline && !stop_requested();) {
            for (auto& [name, port] : ports_)
                port.bus->receive(ignored, &port == &ports_.begin()->second ? deadline : no_time);
        }
    }

    void close() {
        for (auto& [name, port] : ports_)
            port.bus->close();
    }

private:
    std::map<std::string, Port> ports_;
    std::map<std::string, Port*, std::less<>> routes_;
    bool takes_any_one_ = false;
};

} // namespace canvolt::tools
