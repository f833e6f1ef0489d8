#include "canvolt/protocol/client.hpp"
#include "canvolt/family/millswood/millswood.hpp"

namespace canvolt::millswood {
namespace {

constexpr Duration longest_restart = 10s;

Frame request(const Packet& packet, unsigned address) {
    return {make_id(packet.code, address), {}};
}

bool is_enabled_by_request(const Frame& reply) {
    return enabler_flags.front().place(reply) != 0;
}

/// Whether the configuration, the battery's voltage or the analog input enables balancing. No command
/// overrides these.
bool is_enabled_otherwise(const Frame& reply) {
    return bits(1, 1, 3)(reply) != 0;
}

std::string balancing_in(const Frame& reply) {
    return is_enabled_by_request(reply) || is_enabled_otherwise(reply) ? "on" : "off";
}

class MillswoodClient final : public Client, public Configuration {
public:
    using Client::Client;

    /// The document does not say that a balancer checks a command's length.
    [[nodiscard]] std::optional<SideEffect> side_effect_of(const Frame& frame) const override {
        const unsigned address = address_of(frame.id);
        for (const auto* command : {&enable_balancing, &disable_balancing, &restart}) {
            if (frame.id == make_id(command->code, address))
                return SideEffect{address == broadcast ? Address{} : Address{address}, "its commands"};
        }
        return std::nullopt;
    }

    [[nodiscard]] PresenceProbe presence_probe(Address device) const override {
        return {[device](CanId id) { return device.covers(Address{address_of(id)}); },
                {request(get_voltage, device.is_everyone() ? broadcast : device.first)}};
    }

    [[nodiscard]] Probes probes(const Search& search) const override {
        Probes probes;
        if (search.early)
            return probes;
        for (const auto address : search.scope)
            probes.frames.push_back(request(get_voltage, address.first));
        if (search.scope.empty())
            probes.frames.push_back(request(get_voltage, broadcast));
        for (unsigned address = 0; search.thorough && search.round == 1 && address < broadcast; ++address)
            probes.frames.push_back(request(get_voltage, address));
        return probes;
    }

    [[nodiscard]] std::vector<Frame> polls(Address device) const override {
        return {request(get_everything, device.first)};
    }

    [[nodiscard]] Checklist checklist(Address device, std::size_t parts) const override {
        auto list = Client::checklist(device, parts);
        // A battery of four cells sends no packet for cells 5 and 6, so a lost packet would go unnoticed.
        list.least_rounds = 3;
        return list;
    }

    std::map<std::string_view, std::string> read_settings(const DeviceInfo& device) override {
        return {{"balancing", balancing_in(read_status(device))}};
    }

    void apply(std::span<const DeviceInfo> devices, const Settings& settings, std::optional<Duration> /*hold*/,
               const OnChange& report) override {
        for (const auto& device : devices)
            set_balancing(device, settings.at("balancing") != 0, report);
    }

    Change reset(const DeviceInfo& device, std::string_view /*kind*/) override {
        read_status(device);
        // A lost reply must not be taken for a restart, so three requests in a row must go unanswered.
        const auto has_gone_silent = [&] { return !answers(device, 3, session_.timeout() / 5); };
        const bool seen =
            until_confirmed([&] { send_change(request(restart, device.address().first)); }, has_gone_silent);
        for (const auto deadline = session_.now() + longest_restart; !answers(device, 1, session_.timeout());) {
            if (session_.now() >= deadline)
                fail(Status::no_answer, "{} has not come back from its restart; check its power",
                     device.name());
        }
        return {device.device,
                {},
                "state",
                "running",
                "restarted",
                seen ? "" : "the balancer does not acknowledge a reset, and its messages did not pause"};
    }

private:
    void set_balancing(const DeviceInfo& device, bool on, const OnChange& report) {
        const auto before = read_status(device);
        const auto took_effect = [&] {
            const auto reply = read_status(device);
            return is_enabled_by_request(reply) == on && (on || !is_enabled_otherwise(reply));
        };
        if (!until_confirmed(
                [&] {
                    send_change(request(on ? enable_balancing : disable_balancing, device.address().first));
                },
                took_effect))
            fail(Status::refused,
                 "{} ignores the command, and its balancing is {}; it obeys only when balancing is set to Off "
                 "in the vendor's configuration software, over USB",
                 device.name(), balancing_in(read_status(device)));
        report({device.device, {}, "balancing", balancing_in(before), on ? "on" : "off"});
    }

    static Accept status_from(const DeviceInfo& device) {
        return [address = device.address().first](const Frame& frame) {
            return packet_in(frame) == &status && address_of(frame.id) == address;
        };
    }

    Frame read_status(const DeviceInfo& device) {
        const auto reply = ask(request(get_status, device.address().first), status_from(device));
        if (!reply)
            fail_without_answer(device.address());
        return *reply;
    }

    bool answers(const DeviceInfo& device, int attempts, Duration each) {
        return succeeds_despite_silence([&] {
            for (int attempt = 0; attempt < attempts; ++attempt) {
                send(request(get_status, device.address().first));
                if (session_.await(status_from(device), each))
                    return true;
            }
            return false;
        });
    }
};

} // namespace

std::unique_ptr<Client> Millswood::client(Session& session) const {
    return std::make_unique<MillswoodClient>(session, *this);
}

} // namespace canvolt::millswood
