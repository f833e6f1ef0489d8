#pragma once

#include "canvolt/family/millswood/messages.hpp"
#include "canvolt/protocol/family.hpp"

namespace canvolt::millswood {

class Millswood final : public Family {
public:
    Millswood();

    [[nodiscard]] bool uses(CanId id) const override;
    [[nodiscard]] Match examine(const Frame& frame, std::uint64_t previous) const override;
    [[nodiscard]] std::vector<RequiredMessage> required_messages(Address device,
                                                                 std::size_t parts) const override;

    [[nodiscard]] std::unique_ptr<Client> client(Session& session) const override;
    [[nodiscard]] std::unique_ptr<Model> model(Address address, Bitrate rate) const override;
    [[nodiscard]] std::vector<Placement> placements(Address address, const Record& known) const override;
    [[nodiscard]] std::vector<BlankFrame> blank_frames(Address address) const override;
    [[nodiscard]] std::optional<std::string> setting_in(const Record& reading,
                                                        std::string_view key) const override;
};

/// Null for a frame that is no packet of the protocol.
const Packet* packet_in(const Frame& frame);

} // namespace canvolt::millswood
