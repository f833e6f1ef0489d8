#pragma once

#include "canvolt/family/sech/sech.hpp"
#include "canvolt/protocol/client.hpp"

namespace canvolt::sech {

/// A data request's bit for one kind of data.
constexpr std::int64_t data_bit(Protocol protocol) {
    return std::int64_t{1} << static_cast<int>(protocol);
}

inline constexpr std::array data_protocols{Protocol::status, Protocol::cell_summary, Protocol::details,
                                           Protocol::cells};
constexpr std::int64_t all_data = 0x1E;

class SechClient final : public Client, public Configuration {
public:
    SechClient(Session& session, const Family& family, Identifiers identifiers)
        : Client{session, family}, identifiers_{identifiers} {}

    // client_bystander.cpp
    [[nodiscard]] std::optional<SideEffect> side_effect_of(const Frame& frame) const override;
    [[nodiscard]] PresenceProbe presence_probe(Address device) const override;

    // client.cpp
    [[nodiscard]] Probes probes(const Search& search) const override;
    [[nodiscard]] std::vector<Frame> polls(Address device) const override;
    Change reset(const DeviceInfo& device, std::string_view kind) override;

    // client_settings.cpp
    std::map<std::string_view, std::string> read_settings(const DeviceInfo& device) override;
    void apply(std::span<const DeviceInfo> devices, const Settings& settings, std::optional<Duration> hold,
               const OnChange& report) override;

private:
    struct Sending {
        /// The bits of the data request.
        std::int64_t data = 0;
        /// 0 if it is off, or could not be measured.
        std::int64_t cycle = 0;
    };

    [[nodiscard]] FrameBuilder request(const Command& command, Address to) const;
    [[nodiscard]] Frame data_request(Address to, std::int64_t configuration, std::int64_t cycle = 0) const;
    /// A data request that shows whether a module is there, for when another device uses its service
    /// identifier.
    [[nodiscard]] Frame roll_call_by_data(Address to) const;
    /// Accepts the command's reply, and throws the module's error reply in words.
    [[nodiscard]] Accept reply_to(const Command& command, Address from) const;
    [[nodiscard]] Accept data_from(Address module) const;
    bool answers(const DeviceInfo& device, int attempts);

    void ask_string(unsigned string, const Search& search, std::vector<Frame>& frames) const;
    void ask_what_is_lacking(const DeviceInfo& module, const Search& search, Probes& probes) const;
    void order_restart(const DeviceInfo& device, bool into_bootloader);
    void await_return(const DeviceInfo& device);

    void apply_to(const DeviceInfo& device, const Settings& settings, const OnChange& report);
    Sending observe_sending(Address address, Duration slowest);
    Sending sending_before(const DeviceInfo& device, const Settings& settings);
    [[nodiscard]] Sending sending_wanted(const DeviceInfo& device, const Settings& settings, Sending was) const;
    void store_sending(const DeviceInfo& device, Sending was, Sending wanted);
    bool is_sending(const DeviceInfo& device, Sending wanted, Duration slowest_before);

    Identifiers identifiers_;
};

} // namespace canvolt::sech
