#pragma once

#include "canvolt/family/valence/routes.hpp"
#include "canvolt/protocol/family.hpp"

namespace canvolt::valence {

class Valence final : public Family {
public:
    Valence();

    void set_option(std::string_view key, std::string_view value) override;
    [[nodiscard]] std::string canonical_serial(std::string_view typed) const override;

    [[nodiscard]] bool uses(CanId id) const override { return route_of(id).kind != Route::Kind::none; }
    [[nodiscard]] Match examine(const Frame& frame, std::uint64_t previous) const override;
    [[nodiscard]] Agreement compare(const Frame& frame, const Match& match,
                                    const Recent& recent) const override;
    [[nodiscard]] bool can_follow(const Message& message, std::uint64_t earlier,
                                  std::uint64_t later) const override;
    [[nodiscard]] std::vector<RequiredMessage> required_messages(Address device,
                                                                 std::size_t parts) const override;
    [[nodiscard]] std::unique_ptr<Translator> translator() const override;

    [[nodiscard]] std::unique_ptr<ScaleFinder> scale_finder() const override;
    [[nodiscard]] std::unique_ptr<Client> client(Session& session) const override;
    [[nodiscard]] std::unique_ptr<Model> model(Address address, Bitrate rate) const override;
    [[nodiscard]] std::vector<Placement> placements(Address address, const Record& known) const override;
    [[nodiscard]] std::vector<BlankFrame> blank_frames(Address address) const override;
    [[nodiscard]] std::int64_t parse_setting(std::string_view key, std::string_view value) const override;
    [[nodiscard]] bool is_held(const Settings& settings) const override {
        return settings.contains("mode") && settings.at("mode") != 0;
    }

private:
    std::optional<Scale> voltage_scale_;
};

} // namespace canvolt::valence
