#include "canvolt/protocol/client.hpp"
#include "canvolt/family/brusa/brusa.hpp"

namespace canvolt::brusa {
namespace {

/// A charger is only listened to.
class BrusaClient final : public Client {
public:
    using Client::Client;

    [[nodiscard]] Checklist checklist(Address /*device*/, std::size_t /*relatives*/) const override {
        return {.required = {"status", "actual"},
                .wanted = {"limits", "temperatures", "errors"},
                .patience = 4500ms};
    }
};

} // namespace

std::unique_ptr<Client> Brusa::client(Session& session) const {
    return std::make_unique<BrusaClient>(session, *this);
}

} // namespace canvolt::brusa
