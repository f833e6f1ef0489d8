#include "canvolt/protocol/client.hpp"
#include "canvolt/family/brusa/brusa.hpp"

namespace canvolt::brusa {
namespace {

/// A charger is only listened to.
class BrusaClient final : public Client {
public:
    using Client::Client;

    [[nodiscard]] std::optional<SideEffect> side_effect_of(const Frame& frame) const override {
        if (!family().uses(frame.id) || messages[frame.id.value & 0xF] != &control)
            return std::nullopt;
        return SideEffect{charger_at(position_of(frame.id)), "its control message"};
    }

    [[nodiscard]] PresenceProbe presence_probe(Address device) const override {
        return {[device](CanId id) { return position_of(id) == position_of(make_id(device, 0)); }};
    }

    [[nodiscard]] Checklist checklist(Address device, std::size_t parts) const override {
        return {always_sent(device, parts), {"limits", "temperatures", "errors"}, 4500ms};
    }
};

} // namespace

std::unique_ptr<Client> Brusa::client(Session& session) const {
    return std::make_unique<BrusaClient>(session, *this);
}

} // namespace canvolt::brusa
