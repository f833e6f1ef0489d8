#include "canvolt/protocol/client.hpp"
#include "canvolt/family/valence/chargers.hpp"
#include "canvolt/family/valence/valence.hpp"

#include <utility>

namespace canvolt::valence {
namespace {

/// Precharging may take a while; the document does not say how long.
constexpr Duration longest_mode_change = 10s;
constexpr Duration longest_measurement = 60s;

std::string mode_name(Mode mode) {
    return std::string{name_of(mode_names, static_cast<std::int64_t>(mode))};
}

bool is_route_of(const Message& message, Route route) {
    return route.kind == Route::Kind::of_bms && per_bms.at(route.row).message == &message;
}

class ValenceClient final : public Client, public Configuration {
public:
    using Client::Client;

    [[nodiscard]] std::optional<SideEffect> side_effect_of(const Frame& frame) const override {
        if (const auto route = route_of(frame.id); is_route_of(mode_request, route))
            return SideEffect{Address{route.number}, "the request that moves its contactors"};
        if (const auto bms = bms_with(ChargerMessage::charger_status, frame.id))
            return SideEffect{Address{*bms}, "its charger's status"};
        // The charger may be without mains, and so unheard, until just before the frame comes.
        if (const auto bms = bms_with(ChargerMessage::charger_control, frame.id))
            return SideEffect{Address{*bms}, "controlling its charger"};
        return std::nullopt;
    }

    /// Its four messages of every round, and a controller's request, since that expects it.
    [[nodiscard]] PresenceProbe presence_probe(Address device) const override {
        return {[device](CanId id) {
            const auto route = route_of(id);
            const auto is_it = [route](const Message* message) { return is_route_of(*message, route); };
            return route.number == device.first &&
                   std::ranges::any_of(std::array{&status, &info, &charge, &trace, &mode_request}, is_it);
        }};
    }

    [[nodiscard]] Checklist checklist(Address device, std::size_t parts) const override {
        // Each round of 600 ms brings the cells of three modules and the identity of one device.
        const auto patience = round_time * std::max<std::int64_t>(13, static_cast<std::int64_t>(parts) + 2);
        if (device.parts == 1)
            return {always_sent(device, parts), {"charge", "revision", "identity"}, patience};
        return {always_sent(device, parts), {"board_temperature", "balancing", "sanity", "identity"}, patience};
    }

    std::map<std::string_view, std::string> read_settings(const DeviceInfo& device) override {
        if (device.address().parts > 1)
            return {};
        bms_ = device.address().first;
        return {{"mode", mode_name(current_mode())},
                {"insulation", read_message(info, next(info))["insulation"]}};
    }

    void apply(std::span<const DeviceInfo> devices, const Settings& settings, std::optional<Duration> hold,
               const OnChange& report) override {
        for (const auto& device : devices)
            apply_to(device, settings, hold, report);
    }

private:
    void apply_to(const DeviceInfo& device, const Settings& settings, std::optional<Duration> hold,
                  const OnChange& report) {
        if (device.address().parts > 1)
            fail(Status::refused, "{} is a module; the setting belongs to its BMS, valence:{}", device.name(),
                 device.address().first);
        bms_ = device.address().first;
        const auto was = current_mode();
        require_no_controller();
        const auto asked = find_setting(settings, "mode");
        const auto wanted = static_cast<Mode>(asked.value_or(0));
        const bool measures = settings.contains("insulation");
        const bool reports_standby = asked || was != Mode::standby;
        if (wanted != Mode::standby || reports_standby)
            require_consent_to(wanted, device);

        Undo open_contactors{
            session_, text("put {} into standby; it falls back by itself within 20 s", device.name()), [&] {
                // Standby would open the contactors under another controller's load.
                if (!has_given_way_)
                    report(enter(device, Mode::standby));
            }};
        // A BMS goes between charge and drive only through standby. The insulation request needs a 0 before
        // its 1.
        if (wanted == Mode::standby || was != Mode::standby || measures) {
            if (const auto change = enter(device, Mode::standby); reports_standby)
                report(change);
        }
        if (measures)
            measure_insulation(device, report);
        if (wanted != Mode::standby)
            report(enter(device, wanted));
        else
            open_contactors.dismiss();
        if (!session_.dry_run() && (hold || wanted != Mode::standby))
            keep(device, wanted, hold);
    }

    [[nodiscard]] CanId id_of(const Message& message) const {
        return std::ranges::find(per_bms, &message, &PerBms::message)->id(bms_);
    }

    [[nodiscard]] bool is(const Message& message, const Frame& frame) const {
        return frame.id == id_of(message) && family().recognise(frame).message == &message;
    }

    Frame next(const Message& message) {
        const auto frame =
            session_.await([&](const Frame& heard) { return is(message, heard); }, 5 * round_time);
        if (!frame)
            fail_without_answer(Address{bms_});
        return *frame;
    }

    Mode current_mode() { return mode_ = static_cast<Mode>(mode_bits(next(status))); }

    [[nodiscard]] bool has_other_controller() const {
        return session_.last_heard(id_of(mode_request)) != nullptr;
    }

    void require_no_controller() {
        session_.listen(2 * round_time);
        if (has_other_controller())
            fail(Status::refused, "another controller sends the mode request of valence:{}; stop it first",
                 bms_);
    }

    void give_way_to_a_controller() {
        has_given_way_ = has_other_controller();
        if (has_given_way_)
            fail(Status::refused,
                 "another controller has begun to send the mode request of valence:{}, so the BMS is left to "
                 "it; it was last in {}, and its terminals may be live",
                 bms_, mode_name(mode_));
    }

    void require_consent_to(Mode wanted, const DeviceInfo& device) const {
        session_.require_consent(
            wanted == Mode::standby
                ? text("this opens the contactors of {}, whatever current flows", device.name())
                : text("this closes the contactors of {} and makes its terminals live", device.name()));
    }

    /// Sends the request every 600 ms until `done` accepts a frame or the deadline comes. It throws, and sends
    /// nothing more, once another controller has spoken.
    bool request_until(Mode mode, bool measure, Time deadline, const Accept& done) {
        const Frame request = FrameBuilder{id_of(mode_request), mode_request}
                                  .put(mode_bits, static_cast<std::int64_t>(mode))
                                  .raw("measure_insulation", measure ? 1 : 0)
                                  .length(4);
        const auto watch = [&](const Frame& frame) {
            if (is(status, frame)) {
                mode_ = static_cast<Mode>(mode_bits(frame));
                last_status_ = frame;
            }
            give_way_to_a_controller();
            return done(frame);
        };
        session_.catch_up();
        for (auto due = session_.now(); session_.now() < deadline;) {
            give_way_to_a_controller();
            send_change(request);
            due += round_time;
            if (session_.dry_run() || session_.await(watch, std::min(due, deadline) - session_.now()))
                return true;
        }
        return false;
    }

    [[nodiscard]] std::string last_alarms() const {
        const auto alarms = read_message(status, last_status_)["alarms"];
        return alarms.empty() ? "no alarm" : alarms;
    }

    Change enter(const DeviceInfo& device, Mode mode) {
        const auto was = mode_;
        // The first status may be from before the request.
        int agreeing = 0;
        const auto has_arrived = [&](const Frame& frame) {
            agreeing = !is(status, frame) ? agreeing : mode_ == mode ? agreeing + 1 : 0;
            return agreeing == 2;
        };
        if (!request_until(mode, false, session_.now() + longest_mode_change, has_arrived))
            fail(Status::refused, "{} was not heard to go to {}; it was last in {}, with {}", device.name(),
                 mode_name(mode), mode_name(mode_), last_alarms());
        mode_ = mode;
        return {device.device, device.serial, "mode", mode_name(was), mode_name(mode)};
    }

    void keep(const DeviceInfo& device, Mode mode, std::optional<Duration> hold) {
        const auto has_left = [&](const Frame& frame) { return is(status, frame) && mode_ != mode; };
        const auto end = hold ? session_.now() + *hold : never;
        try {
            while (session_.now() < end) {
                const auto start = session_.now();
                if (request_until(mode, false, std::min(end, start + 5 * round_time), has_left))
                    fail(Status::refused, "{} left {} by itself, with {}", device.name(), mode_name(mode),
                         last_alarms());
                if (session_.now() < end && last_status_.time < start)
                    fail_without_answer(device.address());
            }
        } catch (const Interrupted&) {
            return; // the usual way to end
        }
    }

    void measure_insulation(const DeviceInfo& device, const OnChange& report) {
        const auto state_in = [](const Frame& frame) { return read_message(info, frame)["insulation"]; };
        Change change{device.device, device.serial, "insulation", state_in(next(info)), "measure"};
        enum class Phase : std::uint8_t { requested, in_progress, ended } phase = Phase::requested;
        const auto has_result = [&](const Frame& frame) {
            // Until it changes, the state is that of the last measurement.
            if (is(info, frame) && (phase != Phase::requested || state_in(frame) != change.was)) {
                change.now = state_in(frame);
                phase = change.now == "in_progress" ? Phase::in_progress : Phase::ended;
            }
            // The resistance comes every 3.6 s, and counts only if it comes after the measurement.
            if (phase == Phase::ended && is(insulation_resistance, frame))
                change.details = read_message(insulation_resistance, frame);
            return !change.details.fields().empty() || change.now == "invalid";
        };
        request_until(Mode::standby, true, session_.now() + longest_measurement, has_result);
        if (session_.dry_run())
            return report(change);
        if (phase != Phase::ended)
            fail(Status::no_answer,
                 "{} was not seen to finish a measurement; it may have no insulation monitor", device.name());
        report(change);
        if (change.now != "correct")
            fail(Status::refused, "the insulation measurement of {} ended as '{}'", device.name(), change.now);
    }

    unsigned bms_ = 1;
    Mode mode_ = Mode::standby;
    Frame last_status_;
    bool has_given_way_ = false;
};

} // namespace

std::int64_t Valence::parse_setting(std::string_view key, std::string_view value) const {
    if (key == "insulation") {
        if (!equal_ignoring_case(value, "measure"))
            fail(Status::usage, "insulation cannot be '{}'; write insulation=measure", value);
        return 1;
    }
    const auto mode = value_of(std::span{mode_names}.first(3), value);
    if (!mode)
        fail(Status::usage, "mode cannot be '{}'; it is standby, charge or drive", value);
    return *mode;
}

std::unique_ptr<Client> Valence::client(Session& session) const {
    return std::make_unique<ValenceClient>(session, *this);
}

} // namespace canvolt::valence
