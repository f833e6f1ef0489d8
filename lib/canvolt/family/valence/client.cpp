#include "canvolt/protocol/client.hpp"
#include "canvolt/family/valence/chargers.hpp"
#include "canvolt/family/valence/controller.hpp"

namespace canvolt::valence {
namespace {

bool is_route_of(const Message& message, Route route) {
    return route.kind == Route::Kind::of_bms && per_bms.at(route.row).message == &message;
}

class ValenceClient final : public Client, public Configuration {
public:
    using Client::Client;

    [[nodiscard]] std::optional<SideEffect> side_effect_of(const Frame& frame) const override {
        if (const auto route = route_of(frame.id); is_route_of(mode_request, route))
            return SideEffect{Address{route.number}, "the request that moves its contactors"};
        if (const auto bms = bms_with(ChargerMessage::charger_status, frame.id))
            return SideEffect{Address{*bms}, "its charger's status"};
        // A charger without mains is silent, and may start at any moment. So its BMS stands for it.
        if (const auto bms = bms_with(ChargerMessage::charger_control, frame.id))
            return SideEffect{Address{*bms}, "controlling its charger"};
        return std::nullopt;
    }

    /// The four messages that a BMS sends in every round. A controller's request counts too: it shows that a
    /// BMS is expected here, which may start at any moment.
    [[nodiscard]] PresenceProbe presence_probe(Address device) const override {
        return {[device](CanId id) {
            const auto route = route_of(id);
            const auto is_it = [route](const Message* message) { return is_route_of(*message, route); };
            return route.number == device.first &&
                   std::ranges::any_of(std::array{&status, &info, &charge, &trace, &mode_request}, is_it);
        }};
    }

    [[nodiscard]] Checklist checklist(Address device, std::size_t parts) const override {
        // Each round of 600 ms brings the cells of three modules and the identity of one device.
        const auto patience = round_time * std::max<std::int64_t>(13, static_cast<std::int64_t>(parts) + 2);
        if (device.parts == 1)
            return {always_sent(device, parts), {"charge", "revision", "identity"}, patience};
        return {always_sent(device, parts), {"board_temperature", "balancing", "sanity", "identity"}, patience};
    }

    std::map<std::string_view, std::string> read_settings(const DeviceInfo& device) override {
        if (device.address().parts > 1)
            return {};
        return Controller{session_, family(), {&device, 1}}.read_settings();
    }

    void apply(std::span<const DeviceInfo> devices, const Settings& settings, std::optional<Duration> hold,
               const OnChange& report) override {
        Controller{session_, family(), devices}.apply(settings, hold, report);
    }
};

} // namespace

std::int64_t Valence::parse_setting(std::string_view key, std::string_view value) const {
    if (key == "insulation") {
        if (!equal_ignoring_case(value, "measure"))
            fail(Status::usage, "insulation cannot be '{}'; write insulation=measure", value);
        return 1;
    }
    const auto mode = value_of(std::span{mode_names}.first(3), value);
    if (!mode)
        fail(Status::usage, "mode cannot be '{}'; it is standby, charge or drive", value);
    return *mode;
}

std::unique_ptr<Client> Valence::client(Session& session) const {
    return std::make_unique<ValenceClient>(session, *this);
}

} // namespace canvolt::valence
