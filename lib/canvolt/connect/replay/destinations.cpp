#include "canvolt/connect/replay/destinations.hpp"

#include "canvolt/can/socketcan/gateway.hpp"
#include "canvolt/support/io/signals.hpp"

#include <algorithm>

namespace canvolt {

Destinations::Destinations(const std::vector<std::string>& words, const Opening& opening)
    : notify_{opening.notify} {
    for (const auto& word : words) {
        for (const auto pair : contains(word, "=") ? split(word, ',') : std::vector<std::string_view>{word}) {
            const auto [written, logged] = cut(pair, '=');
            auto& port = open(written, opening);
            if (logged)
                routes_[std::string{*logged}] = &port;
        }
    }
    takes_any_one_ = routes_.empty();
}

Destinations::Port& Destinations::open(std::string_view written, const Opening& opening) {
    const Source source{written};
    if (!source.is_live())
        fail(Status::usage, "{} is not a bus to replay onto; the order is BUS FILE", source.label());
    auto& port = ports_[source.name];
    if (!port.bus)
        port = {open_bus(source, opening), source.filters,
                source.kind == Source::Kind::adapter ||
                    (source.kind == Source::Kind::interface && canvolt::can_lead_to_hardware(source.name))};
    return port;
}

Destinations::Port* Destinations::port_for(std::string_view logged) {
    if (takes_any_one_ && routes_.empty())
        routes_[std::string{logged}] = &ports_.begin()->second;
    const auto route = routes_.find(logged);
    if (route == routes_.end() && takes_any_one_)
        fail(Status::usage,
             "the log has several buses, {0} and {1} among them; say which goes where, as in {2}={0}",
             routes_.begin()->first, logged, ports_.begin()->first);
    return route == routes_.end() ? nullptr : route->second;
}

bool Destinations::can_lead_to_hardware() const {
    return std::ranges::any_of(ports_, [](const auto& entry) { return entry.second.can_lead_to_hardware; });
}

void Destinations::wait_until(Time deadline) {
    // At least once, or a replay that is behind its time would never look.
    Frame ignored;
    do {
        for (auto& [name, port] : ports_)
            port.bus->receive(ignored, &port == &ports_.begin()->second ? deadline : no_time);
    } while (now() < deadline && !stop_requested());
}

void Destinations::close() {
    for (auto& [name, port] : ports_) {
        port.bus->close();
        if (!port.bus->confirms_sending())
            notify_(
                text("the adapter {} cannot confirm that it has sent the frames; on a dead bus they are lost "
                     "without an error",
                     port.bus->name()));
    }
}

} // namespace canvolt
