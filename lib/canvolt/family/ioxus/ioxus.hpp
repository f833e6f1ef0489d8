#pragma once

#include "canvolt/family/ioxus/messages.hpp"
#include "canvolt/protocol/family.hpp"

namespace canvolt::ioxus {

struct Options {
    /// Stands in until a module states its own.
    const Rating* rating = nullptr;
    bool big_endian = false;
};

class Ioxus final : public Family {
public:
    Ioxus();

    void set_option(std::string_view key, std::string_view value) override;

    [[nodiscard]] bool uses(CanId id) const override;
    [[nodiscard]] Match examine(const Frame& frame, std::uint64_t previous) const override;
    [[nodiscard]] Agreement compare(const Frame& frame, const Match& match,
                                    const Recent& recent) const override;
    [[nodiscard]] bool can_follow(const Message& message, std::uint64_t earlier,
                                  std::uint64_t later) const override;
    [[nodiscard]] std::vector<RequiredMessage> required_messages(Address device,
                                                                 std::size_t parts) const override;
    [[nodiscard]] std::optional<double> rated_voltage(const Record& reading) const override;
    [[nodiscard]] std::unique_ptr<Translator> translator() const override;

    [[nodiscard]] std::unique_ptr<ScaleFinder> scale_finder() const override;
    [[nodiscard]] std::unique_ptr<Client> client(Session& session) const override;
    [[nodiscard]] std::unique_ptr<Model> model(Address address, Bitrate rate) const override;
    [[nodiscard]] std::vector<Placement> placements(Address address, const Record& known) const override;
    [[nodiscard]] std::vector<BlankFrame> blank_frames(Address address) const override;
    [[nodiscard]] std::int64_t parse_setting(std::string_view key, std::string_view value) const override;
    [[nodiscard]] std::optional<std::string> setting_in(const Record& reading,
                                                        std::string_view key) const override;

private:
    Options options_;
};

/// Reads `48` or `48V`. Throws a usage error that lists the ratings.
const Rating& parse_rating(std::string_view typed);

/// The highest count among a reply's voltages, in this byte order; 0 if it has none.
std::int64_t highest_count(const Message& reply, const Frame& frame, bool big_endian);

} // namespace canvolt::ioxus
