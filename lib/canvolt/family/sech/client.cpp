#include "canvolt/protocol/client.hpp"
#include "canvolt/family/sech/sech.hpp"

namespace canvolt::sech {
namespace {

constexpr Steps cycle_steps{Steps::Unit::milliseconds, 10, 5, 1000};
constexpr std::int64_t default_cycle = 50;
constexpr std::int64_t all_data = 0x1E;
constexpr Duration longest_restart = 10s;

class SechClient final : public Client {
public:
    SechClient(Session& session, const Family& family, Identifiers identifiers)
        : Client{session, family}, identifiers_{identifiers} {}

    /// Strings answer within 30 ms, everyone within 510 ms, and a module is deaf while it waits its turn. So
    /// the strings are asked first, and everyone only for the sake of modules without an ID.
    [[nodiscard]] Probes probes(const Search& search) const override {
        Probes probes;
        for (const auto& found : search.found) {
            if (found.state == Found::State::ok && found.firmware.empty())
                probes.frames.push_back(request(get_version, found.address()));
        }
        if (search.early) {
            probes.reply_delay = broadcast_delay * last_module;
            for (unsigned string = 1; string <= last_string; ++string)
                ask_string(string, search, probes.frames);
        } else if (search.scope.empty() || std::ranges::count(search.scope, unassigned) > 0) {
            probes.frames.push_back(request(get_id, unassigned));
            probes.latest_reply = broadcast_delay * 255;
        }
        return probes;
    }

    /// Any frame here with bit 0 set changes the module's automatic sending.
    [[nodiscard]] std::vector<CanId> listens_on(Address device) const override {
        return device == unassigned ? std::vector<CanId>{}
                                    : std::vector{identifiers_.of(Protocol::data_request, device)};
    }

    [[nodiscard]] std::vector<Frame> polls(Address device) const override {
        return {data_request(device, all_data, 0)};
    }

    [[nodiscard]] Checklist checklist(Address /*device*/, std::size_t /*relatives*/) const override {
        Checklist list{.required = {"status", "cell_summary", "details"}};
        for (unsigned first = 1; first <= cell_count; first += 3)
            list.required.push_back(text("cell_{}", first));
        return list;
    }

    std::map<std::string_view, std::string> read_settings(const Found& device) override {
        const auto sending = observe_sending(device.address(), 1s);
        if (sending.data == 0)
            return {};
        return {{"automatic", show_data(sending.data)}, {"cycle", cycle_steps.show(sending.cycle)}};
    }

    void apply(const Found& device, const Settings& settings, std::optional<Duration> /*hold*/,
               const Report& report) override {
        const auto address = device.address();
        const auto was = observe_sending(address, 1s);
        const auto data = find_setting(settings, "automatic").value_or(was.data != 0 ? was.data : all_data);
        if (data == 0 && settings.contains("cycle"))
            fail(Status::usage, "a cycle makes no sense with automatic=off");
        const Sending wanted{
            data, data == 0
                      ? 0
                      : find_setting(settings, "cycle").value_or(was.data != 0 ? was.cycle : default_cycle)};
        if (session_.last_heard(identifiers_.of(Protocol::data_request, address)) != nullptr)
            fail(Status::refused,
                 "another host is polling {}, so a change could not be confirmed; stop it first",
                 device.name());

        const auto store = [&] {
            for (int count = 0; count < (session_.dry_run() ? 1 : 2); ++count) // nothing acknowledges it
                send_change(data_request(address, wanted.data | 1, wanted.cycle));
        };
        const auto slowest = was.data != 0 ? 1s : cycle_steps.duration(cycle_steps.most);
        if (!until_confirmed(store, [&] { return is_sending(device, wanted, slowest); }))
            fail(Status::refused, "{} does not send as it was told to", device.name());
        const auto known = [&was](std::string value) {
            return was.data != 0 ? std::optional{std::move(value)} : std::nullopt;
        };
        report({device.device, device.serial, "automatic", known(show_data(was.data)), show_data(wanted.data)});
        if (wanted.data != 0)
            report({device.device, device.serial, "cycle", known(cycle_steps.show(was.cycle)),
                    cycle_steps.show(wanted.cycle)});
    }

    Change reset(const Found& device, std::string_view kind) override {
        if (device.state == Found::State::unassigned)
            fail(Status::refused,
                 "sech:0.0 takes no command but GetID; give it an ID with the vendor's ESM Configuration tool");
        const bool into_bootloader = kind == "bootloader";
        if (into_bootloader)
            session_.require_consent(
                text("this stops {} from monitoring and balancing its cells, and canvolt cannot bring it "
                     "out of its bootloader",
                     device.name()));
        // The document shows no reply to a restart, so going silent counts as well.
        const auto has_restarted = [&] {
            const bool acknowledged =
                session_.await(reply_to(restart, device.address()), session_.timeout() / 4).has_value();
            return into_bootloader ? !answers(device, tries) : acknowledged || !answers(device, 2);
        };
        const Frame order = request(restart, device.address()).raise("bootloader", into_bootloader);
        if (!until_confirmed([&] { send_change(order); }, has_restarted))
            fail(Status::no_answer, "{} shows no sign of restarting; run this again", device.name());
        if (into_bootloader)
            return {
                device.device, device.serial,
                "state",       "running",
                "bootloader",  "the module has gone silent, but its bootloader's protocol is not published"};
        for (const auto deadline = session_.now() + longest_restart;
             !session_.dry_run() && !answers(device, 1);) {
            if (session_.now() >= deadline)
                fail(Status::no_answer, "{} has not come back; if its ID or bit rate was changed, scan for it",
                     device.name());
        }
        return {device.device, device.serial, "state", "running", "restarted"};
    }

private:
    struct Sending {
        /// The bits of the data request.
        std::int64_t data = 0;
        std::int64_t cycle = 0;
    };

    [[nodiscard]] FrameBuilder request(const Command& command, Address to) const {
        return FrameBuilder{identifiers_.of(Protocol::service_request, to), command.request}
            .put(u8(0), command_type)
            .put(u8(1), command.code);
    }

    [[nodiscard]] Frame data_request(Address to, std::int64_t configuration, std::int64_t cycle) const {
        return FrameBuilder{identifiers_.of(Protocol::data_request, to), get_data}
            .put(u16le(0), configuration)
            .put(u16le(2), cycle);
    }

    /// Accepts the command's reply, and throws the module's error reply in words.
    [[nodiscard]] Accept reply_to(const Command& command, Address from) const {
        return [&command, from, id = identifiers_.of(Protocol::service_reply, from)](const Frame& frame) {
            if (frame.id != id || !command.reply.length.allows(frame.length) || frame.data[1] != command.code)
                return false;
            if (frame.data[0] == error_type)
                fail(Status::refused, "sech:{} refused {}: {}", to_string(from), command.request.name,
                     read_message(error_reply, frame)["error"]);
            return frame.data[0] == command_type;
        };
    }

    void ask_string(unsigned string, const Search& search, std::vector<Frame>& frames) const {
        const auto in_string = [string](Address address) { return address.first == string; };
        const bool is_full = std::ranges::count_if(search.found, in_string, &Found::address) >= last_module;
        if ((!search.scope.empty() && std::ranges::none_of(search.scope, in_string)) ||
            (is_full && search.round > 1))
            return;
        const Frame to_all = request(get_id, {string, 0});
        const bool can_broadcast = to_all.id.valid() && session_.rival_on(to_all.id, family()).empty();
        const bool one_by_one = !can_broadcast || (search.thorough && search.round % 2 == 1);
        if (!can_broadcast || !one_by_one)
            frames.push_back(to_all); // if it is left out, the user hears of it
        for (unsigned module = 1; one_by_one && module <= last_module; ++module)
            frames.push_back(request(get_id, {string, module}));
    }

    bool answers(const Found& device, int attempts) {
        return succeeds_despite_silence([&] {
            return ask(request(get_id, device.address()), reply_to(get_id, device.address()), attempts)
                .has_value();
        });
    }

    static std::string show_data(std::int64_t data) {
        if (data == 0 || data == all_data)
            return data == 0 ? "off" : "on";
        return read_message(get_data, Frame{{}, {static_cast<std::uint8_t>(data), 0, 0, 0}})["messages"];
    }

    /// The request bit of a data frame from this module, counting only the first of the cells' frames; or 0.
    [[nodiscard]] std::int64_t data_bit(const Frame& frame, Address from) const {
        const auto protocol = identifiers_.protocol_of(frame.id);
        const bool counts = identifiers_.contain(frame.id) && identifiers_.address_of(frame.id) == from &&
                            frame.length == 8 && protocol >= Protocol::status && protocol <= Protocol::cells &&
                            (protocol != Protocol::cells || frame.data[0] == 0);
        return counts ? 1 << static_cast<int>(protocol) : 0;
    }

    /// Nothing reads the setting back, so it is told from what the module sends at cycles up to `slowest`.
    Sending observe_sending(Address address, Duration slowest) {
        std::int64_t heard = 0;
        std::int64_t first = 0;
        const auto is_first_kind = [&](const Frame& frame) {
            const auto kind = data_bit(frame, address);
            heard |= kind;
            first = first == 0 ? kind : first;
            return kind != 0 && kind == first;
        };
        session_.listen(session_.timeout() / 4);
        const auto period = measure_period(is_first_kind, slowest);
        return period ? Sending{heard,
                                std::clamp(cycle_steps.nearest(*period), cycle_steps.fewest, cycle_steps.most)}
                      : Sending{};
    }

    bool is_sending(const Found& device, Sending wanted, Duration slowest_before) {
        if (wanted.data == 0) {
            const auto is_data = [&](const Frame& frame) { return data_bit(frame, device.address()) != 0; };
            return has_period(is_data, 0s, {}, slowest_before) && answers(device, tries);
        }
        const auto seen = observe_sending(device.address(), cycle_steps.duration(wanted.cycle));
        return seen.data == wanted.data && std::abs(seen.cycle - wanted.cycle) <= wanted.cycle / 20;
    }

    Identifiers identifiers_;
};

} // namespace

std::int64_t Sech::parse_setting(std::string_view key, std::string_view value) const {
    if (key == "cycle")
        return cycle_steps.parse(key, value);
    if (equal_ignoring_case(value, "on") || equal_ignoring_case(value, "off"))
        return parse_switch(key, value) ? all_data : 0;
    return parse_flags(key, value, data_flags);
}

std::unique_ptr<Client> Sech::client(Session& session) const {
    return std::make_unique<SechClient>(session, *this, identifiers_);
}

} // namespace canvolt::sech
