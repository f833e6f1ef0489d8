#include "canvolt/family/valence/controller.hpp"

#include "canvolt/layout/frame_builder.hpp"

#include <utility>

namespace canvolt::valence {
namespace {

/// Precharging may take a while; the document does not say how long.
constexpr Duration longest_mode_change = 10s;
constexpr Duration longest_measurement = 60s;
constexpr Duration longest_silence = 5 * round_time;

std::string mode_name(Mode mode) {
    return std::string{name_of(mode_names, static_cast<std::int64_t>(mode))};
}

std::string insulation_in(const Frame& frame) {
    return read_message(info, frame)["insulation"];
}

std::string in_words(const std::set<std::string>& alarms) {
    return alarms.empty() ? "no alarm" : join({alarms.begin(), alarms.end()}, ",");
}

} // namespace

CanId Controller::Bms::id_of(const Message& message) const {
    return std::ranges::find(per_bms, &message, &PerBms::message)->id(device.address().first);
}

Controller::Controller(Session& session, const Family& family, std::span<const DeviceInfo> devices)
    : session_{session}, family_{family} {
    for (const auto& device : devices) {
        if (device.address().parts > 1)
            fail(Status::refused, "{} is a module; the setting belongs to its BMS, valence:{}", device.name(),
                 device.address().first);
        controlled_.push_back({device});
    }
}

// Listening.

bool Controller::is_from(const Bms& bms, const Message& message, const Frame& frame) const {
    return frame.id == bms.id_of(message) && family_.recognise(frame).message == &message;
}

void Controller::take(const Frame& frame) {
    for (auto& bms : controlled_) {
        if (is_from(bms, status, frame))
            bms.status = frame;
        else if (is_from(bms, info, frame))
            bms.info = frame;
        else
            continue;
        if (reports_alarms_ && bms.status && bms.info)
            report_alarms(bms);
    }
}

void Controller::report_alarms(Bms& bms) {
    const auto listed =
        read_message(status, *bms.status)["alarms"] + "," + read_message(info, *bms.info)["alarms"];
    std::set<std::string> now;
    for (const auto name : split(listed, ',')) {
        if (!name.empty() && !bms.alarms.contains(*now.emplace(name).first))
            session_.notify(text("{} has the alarm {}", bms.device.name(), name));
    }
    for (const auto& name : std::exchange(bms.alarms, now)) {
        if (!now.contains(name))
            session_.notify(text("{} no longer has the alarm {}", bms.device.name(), name));
    }
}

void Controller::listen(Duration span) {
    const auto take_all = [this](const Frame& frame) {
        take(frame);
        return false;
    };
    session_.await(take_all, span);
}

void Controller::await_first_messages() {
    const auto is_heard = [](const Bms& bms) { return bms.status && bms.info; };
    const auto has_heard_all = [&](const Frame& frame) {
        take(frame);
        return std::ranges::all_of(controlled_, is_heard);
    };
    if (!session_.await(has_heard_all, longest_silence))
        fail_without_answer(std::ranges::find_if_not(controlled_, is_heard)->device.device);
}

std::map<std::string_view, std::string> Controller::read_settings() {
    await_first_messages();
    const auto& bms = controlled_.front();
    return {{"mode", mode_name(bms.mode())}, {"insulation", insulation_in(*bms.info)}};
}

// Reasons to stop.

bool Controller::has_other_controller(const Bms& bms) const {
    return session_.last_heard(bms.id_of(mode_request)) != nullptr;
}

void Controller::require_no_other_controller() {
    listen(2 * round_time);
    for (const auto& bms : controlled_) {
        if (has_other_controller(bms))
            fail(Status::refused, "another controller sends the mode request of {}; stop it first",
                 bms.device.name());
    }
}

/// That BMS gets no further request, not even for standby, which would open its contactors under the other's
/// load.
void Controller::give_way_to_other_controller() {
    std::vector<std::string> reasons;
    for (const auto& bms : controlled_) {
        if (has_other_controller(bms))
            reasons.push_back(
                text("another controller has begun to send the mode request of {}, so the BMS is left "
                     "to it; it was last in {}, and its terminals may be live",
                     bms.device.name(), mode_name(bms.mode())));
    }
    if (std::erase_if(controlled_, [this](const Bms& bms) { return has_other_controller(bms); }) > 0)
        fail(Status::refused, "{}", join(reasons, "; "));
}

/// If the controller does not act on this, the BMS's next step is to shut down without its permission.
void Controller::require_no_opening_request(Mode mode) const {
    for (const auto& bms : controlled_) {
        if (mode != Mode::standby && signal_of(info, "opening_request").place(*bms.info) != 0)
            fail(Status::refused, "{} asked to open its contactor{}, so canvolt does not hold it in {}",
                 bms.device.name(), bms.alarms.empty() ? "" : ", with " + in_words(bms.alarms),
                 mode_name(mode));
    }
}

// Requesting.

/// Sends the requests every 600 ms, until `done` accepts a frame or the deadline comes.
bool Controller::request_until(Mode mode, Time deadline, const Accept& done, Address measuring) {
    const auto watch = [&](const Frame& frame) {
        take(frame);
        give_way_to_other_controller();
        require_no_opening_request(mode);
        return done(frame);
    };
    listen(0s);
    for (auto due = session_.now(); session_.now() < deadline;) {
        require_no_opening_request(mode);
        for (const auto& bms : controlled_) {
            if (!has_other_controller(bms))
                session_.send_change(FrameBuilder{bms.id_of(mode_request), mode_request}
                                         .put(mode_bits, static_cast<std::int64_t>(mode))
                                         .raw("measure_insulation", bms.device.address() == measuring ? 1 : 0)
                                         .length(4),
                                     family_);
        }
        // After the requests, so that the other BMS still get theirs for standby.
        give_way_to_other_controller();
        due += round_time;
        if (session_.dry_run() || session_.await(watch, std::min(due, deadline) - session_.now()))
            return true;
    }
    return false;
}

void Controller::enter(Mode mode, const OnChange& report) {
    // The first status may be from before the request, so it takes two.
    constexpr int enough = 2;
    std::map<Device, int> agreeing;
    std::map<Device, Mode> was;
    for (const auto& bms : controlled_)
        was[bms.device.device] = pretended_mode_.value_or(bms.mode());
    const auto has_arrived = [&](const Bms& bms) { return agreeing[bms.device.device] >= enough; };
    request_until(mode, session_.now() + longest_mode_change, [&](const Frame& frame) {
        for (const auto& bms : controlled_) {
            if (auto& count = agreeing[bms.device.device]; is_from(bms, status, frame))
                count = bms.mode() == mode ? count + 1 : 0;
        }
        return std::ranges::all_of(controlled_, has_arrived);
    });
    if (session_.dry_run())
        pretended_mode_ = mode;

    std::vector<std::string> failures;
    for (const auto& bms : controlled_) {
        if (session_.dry_run() || has_arrived(bms))
            report({bms.device.device, bms.device.serial, "mode", mode_name(was[bms.device.device]),
                    mode_name(mode)});
        else
            failures.push_back(text("{} was not heard to go to {}; it was last in {}, with {}",
                                    bms.device.name(), mode_name(mode), mode_name(bms.mode()),
                                    in_words(bms.alarms)));
    }
    if (!failures.empty())
        fail(Status::refused, "{}", join(failures, "; "));
}

void Controller::hold_mode(Mode mode, std::optional<Duration> hold) {
    if (session_.dry_run())
        return session_.notify("a real run repeats each request every 600 ms");
    const auto require_in_mode = [&](const Frame& /*frame*/ = {}) {
        for (const auto& bms : controlled_) {
            if (bms.mode() != mode)
                fail(Status::refused, "{} left {} by itself, with {}", bms.device.name(), mode_name(mode),
                     in_words(bms.alarms));
            // The opening request is in the second message, so a BMS that sends only the first is not safe to
            // hold.
            if (std::min(bms.status->time, bms.info->time) + longest_silence < session_.now())
                fail_without_answer(bms.device.device);
        }
        return false;
    };
    const auto end = hold ? session_.now() + *hold : never;
    try {
        while (session_.now() < end) {
            request_until(mode, std::min(end, session_.now() + round_time), require_in_mode);
            require_in_mode(); // on a bus that has gone silent, no frame does that
        }
    } catch (const Interrupted&) {
        return; // the usual way to end
    }
}

void Controller::measure_insulation(std::size_t index, const OnChange& report) {
    const auto bms = controlled_[index];
    Change change{bms.device.device, bms.device.serial, "insulation", insulation_in(*bms.info), "measure"};
    enum class Phase : std::uint8_t { requested, in_progress, ended } phase = Phase::requested;
    const auto has_result = [&](const Frame& frame) {
        // Until it changes, the state is that of the last measurement.
        if (is_from(bms, info, frame) && (phase != Phase::requested || insulation_in(frame) != change.was)) {
            change.now = insulation_in(frame);
            phase = change.now == "in_progress" ? Phase::in_progress : Phase::ended;
        }
        // The resistance comes every 3.6 s, and counts only if it comes after the measurement.
        if (phase == Phase::ended && is_from(bms, insulation_resistance, frame))
            change.details = read_message(insulation_resistance, frame);
        return !change.details.fields().empty() || change.now == "invalid";
    };
    request_until(Mode::standby, session_.now() + longest_measurement, has_result, bms.device.address());
    if (session_.dry_run())
        return report(change);
    if (phase != Phase::ended)
        fail(Status::no_answer, "{} was not seen to finish a measurement; it may have no insulation monitor",
             bms.device.name());
    report(change);
    if (change.now != "correct")
        fail(Status::refused, "the insulation measurement of {} ended as '{}'", bms.device.name(), change.now);
}

void Controller::apply(const Settings& settings, std::optional<Duration> hold, const OnChange& report) {
    reports_alarms_ = true;
    await_first_messages();
    require_no_other_controller();
    const auto asked = find_setting(settings, "mode");
    const auto wanted = static_cast<Mode>(asked.value_or(0));
    const bool measures = settings.contains("insulation");
    const bool is_closed =
        std::ranges::any_of(controlled_, [](const Bms& bms) { return bms.mode() != Mode::standby; });
    if (!is_closed)
        require_no_opening_request(wanted);

    std::vector<std::string> names;
    for (const auto& bms : controlled_)
        names.push_back(bms.device.name());
    if (wanted != Mode::standby)
        session_.require_consent(
            text("this closes the contactors of {} and makes its terminals live", join(names)));
    else if (asked || is_closed)
        session_.require_consent(text("this opens the contactors of {}, whatever current flows", join(names)));

    Undo open_contactors{session_,
                         text("put {} into standby; it falls back by itself within 20 s", join(names)), [&] {
                             if (!controlled_.empty())
                                 enter(Mode::standby, report);
                         }};
    // A BMS goes between charge and drive only through standby. The insulation request needs a 0 before its 1.
    if (wanted == Mode::standby || is_closed || measures)
        enter(Mode::standby, asked || is_closed ? report : OnChange{[](const Change&) {}});
    // One at a time, so that a fault names its string.
    for (std::size_t index = 0; measures && index < controlled_.size(); ++index) {
        measure_insulation(index, report);
        if (session_.dry_run() && (wanted != Mode::standby || controlled_.size() > 1)) {
            open_contactors.dismiss();
            return session_.note_end_of_dry_run("the result of the measurement");
        }
    }
    if (wanted != Mode::standby)
        enter(wanted, report);
    else
        open_contactors.dismiss();
    if (hold || wanted != Mode::standby)
        hold_mode(wanted, hold);
}

} // namespace canvolt::valence
