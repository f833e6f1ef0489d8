#pragma once

#include "canvolt/family/ioxus/ioxus.hpp"
#include "canvolt/protocol/client.hpp"
#include "canvolt/protocol/link_mover.hpp"

namespace canvolt::ioxus {

constexpr Steps interval_steps{Steps::Unit::milliseconds, 100, 1, 255, true};
constexpr Steps sample_steps{Steps::Unit::milliseconds, 50, 1, 255, true};
constexpr Duration unlock_lasts = 2min;
/// The index is the code in the command that sets the rate.
inline constexpr std::array bitrates{125_kbps, 250_kbps, 500_kbps};

class IoxusClient final : public Client, public Addressing, public Configuration {
public:
    using Client::Client;

    // client_bystander.cpp
    [[nodiscard]] std::optional<SideEffect> side_effect_of(const Frame& frame) const override;
    [[nodiscard]] PresenceProbe presence_probe(Address device) const override;

    // client.cpp
    [[nodiscard]] Probes probes(const Search& search) const override;
    [[nodiscard]] std::string_view way_around(const Frame& left_out) const override;
    [[nodiscard]] std::vector<Frame> polls(Address device) const override;
    [[nodiscard]] Checklist checklist(Address device, std::size_t parts) const override;

    // client_commissioning.cpp
    void require_usable(Address address) const override;
    void move(const DeviceInfo& device, Address to) override;
    [[nodiscard]] Address next_step(Address from, Address to, const IsFree& is_free) const override;
    [[nodiscard]] Address parking_place(Address from, const IsFree& is_free) const override;
    void set_bitrate(std::span<const DeviceInfo> devices, Bitrate rate, Duration wait,
                     const OnChange& report) override;
    Change unlock(const DeviceInfo& device, std::optional<unsigned> level) override;
    std::map<std::string_view, std::string> read_settings(const DeviceInfo& device) override;
    void apply(std::span<const DeviceInfo> devices, const Settings& wanted, std::optional<Duration> hold,
               const OnChange& report) override;

private:
    static Frame request(const Command& command, Address to, unsigned argument = 0);
    static Accept reply_from(const Message& message, Address from);
    void ask_group(unsigned group, const Search& search, std::vector<Frame>& frames) const;
    /// Whether the gate lets both questions and commands through to this address.
    [[nodiscard]] bool is_usable(Address address) const;
    /// Nothing is acknowledged, so what cannot be read back is sent several times.
    void configure(const Command& command, Address to, unsigned argument, int times = 1);
    std::optional<Frame> try_read_settings(Address device);
    Frame settings_of(Address device);
    bool answers(const DeviceInfo& device, Address at, int attempts = tries);
    /// The serials in the replies to one quick question.
    std::vector<std::string> call(Address at);
    /// Throws unless commands can reach this device, and it alone.
    void require_sole_hearer(const DeviceInfo& device);
    void require_free(Address address);
    void set_level(Address device, unsigned level);
    /// Locks the module at whichever of these addresses it has.
    void relock(std::span<const Address> places);

    void follow_power_cycle(std::vector<DeviceInfo> devices, LinkMover& link, Bitrate rate, Duration wait);
    void apply_to(const DeviceInfo& device, const Settings& wanted, const OnChange& report);
    std::optional<std::string> broadcast_interval(Address device);
    Change change_interval(const DeviceInfo& device, std::int64_t count);
    Change change_rating(const DeviceInfo& device, std::int64_t code);
};

} // namespace canvolt::ioxus
