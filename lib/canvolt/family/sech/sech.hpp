#pragma once

#include "canvolt/family/sech/messages.hpp"
#include "canvolt/protocol/family.hpp"

namespace canvolt::sech {

class Sech final : public Family {
public:
    Sech();

    void set_option(std::string_view key, std::string_view value) override;
    void check_options() const override;

    [[nodiscard]] bool uses(CanId id) const override;
    [[nodiscard]] Match examine(const Frame& frame, std::uint64_t previous) const override;
    [[nodiscard]] Agreement compare(const Frame& frame, const Match& match,
                                    const Recent& recent) const override;
    [[nodiscard]] std::vector<std::string> guess_identifiers(std::span<const Frame> frames) const override;
    [[nodiscard]] std::vector<std::string> usual_identifiers() const override;
    [[nodiscard]] bool can_follow(const Message& message, std::uint64_t earlier,
                                  std::uint64_t later) const override;
    [[nodiscard]] std::vector<RequiredMessage> required_messages(Address device,
                                                                 std::size_t parts) const override;
    [[nodiscard]] std::optional<double> rated_voltage(const Record& reading) const override;
    [[nodiscard]] std::unique_ptr<Translator> translator() const override;

    [[nodiscard]] std::unique_ptr<Client> client(Session& session) const override;
    [[nodiscard]] std::unique_ptr<Model> model(Address address, Bitrate rate) const override;
    [[nodiscard]] std::vector<Placement> placements(Address address, const Record& known) const override;
    [[nodiscard]] std::vector<BlankFrame> blank_frames(Address address) const override;
    [[nodiscard]] std::int64_t parse_setting(std::string_view key, std::string_view value) const override;
    void check_settings(const Settings& settings) const override;

private:
    Identifiers identifiers_;
};

} // namespace canvolt::sech
