// Into the bootloader and out again, around the programmer's work.

#include "canvolt/family/maxwell/client.hpp"
#include "canvolt/family/maxwell/flash/flash_checks.hpp"
#include "canvolt/family/maxwell/flash/programmer.hpp"

namespace canvolt::maxwell {
namespace {

/// Heartbeats come once a second, and one or two can get lost.
constexpr Duration heartbeat_patience = 3500ms;
/// EnterBootMode may be taken for only 2 s after a restart, or the module may be deaf for the first 2.4 s.
constexpr Duration knocking_span = 3s;
constexpr Duration knocking_period = 100ms;

bool is_stranded(const DeviceInfo& device) {
    return device.state == DeviceInfo::State::bootloader;
}

/// The journal's, unless a write names a module whose record was set aside.
FlashRecord likeliest_record(const FlashJournal& journal, const FlashRequest& request) {
    const auto is_named = [&request](const FlashRecord& record) {
        return equal_ignoring_case(record.serial, request.named_serial) ||
               equal_ignoring_case(record.label, request.named_serial);
    };
    if (request.by_serial() && request.action == Action::write && !is_named(journal.record())) {
        for (const auto& kept : journal.kept_records()) {
            if (is_named(kept.record))
                return kept.record;
        }
    }
    return journal.record();
}

Change outcome_of(const DeviceInfo& device, const FlashRequest& request) {
    const auto was = device.firmware.empty() ? std::nullopt : std::optional{device.firmware};
    Change change{device.device, device.serial, "firmware", was, device.firmware};
    constexpr std::array<std::string_view, 4> names{"write", "verify", "read", "leave"};
    change.details.add_text("action", names.at(static_cast<std::size_t>(request.action)))
        .add_text("memory", request.eeprom ? "eeprom" : "flash");
    return change;
}

/// Says of the module only what it has shown. `running` is who answered afterwards, if it was started.
Change outcome_of(const DeviceInfo& device, const FlashRequest& request, const Programmer& programmer,
                  const std::optional<DeviceInfo>& running) {
    const bool is_same = running ? running->serial == device.serial
                                 : programmer.identity() == Identity::shown && programmer.is_as_searched();
    auto change = outcome_of(is_same ? device : DeviceInfo{device.device}, request);
    change.now = running ? running->firmware : "";
    change.serial = running ? running->serial : change.serial;
    for (const auto& field : programmer.details().fields())
        change.details.add_copy(programmer.details(), field);
    if (const auto difference = programmer.first_difference())
        change.unverified_because = text("it differs from the image, first at {:#x}", *difference);
    return change;
}

/// Adds to a failure in `work` how to go on from a write that it leaves unfinished.
void with_next_step(const FlashRequest& request, const FlashJournal& journal,
                    const std::function<void()>& work) {
    const auto explained = [&](const Error& error, std::string_view next_step) {
        return request.action == Action::write && journal.record().writing
                   ? text("{}; the module stays in its bootloader{}", error.what(), next_step)
                   : std::string{error.what()};
    };
    constexpr std::string_view same_again = ", and the same command finishes the flash";
    try {
        work();
    } catch (const Interrupted& stop) {
        throw Interrupted{explained(stop, same_again)};
    } catch (const Error& error) {
        throw Error{
            error.status(),
            explained(error, error.status() == Status::refused ? " until a flash finishes" : same_again)};
    }
}

} // namespace

void MaxwellClient::recall_unfinished(std::vector<DeviceInfo>& all, const FlashRequest& request) const {
    for (auto& device : all) {
        if (device.device.family != family().name() || !is_stranded(device))
            continue;
        if (!device.serial.empty()) { // from an application, which a bootloader's ID then shares
            device.state = DeviceInfo::State::duplicate;
            continue;
        }
        const auto record = likeliest_record({request.journal, device.address().first}, request);
        if (std::ranges::count(all, record.serial, &DeviceInfo::serial) == 0)
            device = {device.device, record.serial, record.label, record.firmware, device.state, device.bus};
    }
}

/// The search cannot show one at ID 0, or one that shares its ID with a running module.
void MaxwellClient::require_no_other_bootloader(const DeviceInfo& device) {
    const auto has_beaten_since = [this](unsigned module, Time time) {
        const auto* heard = session_.last_heard(nodes_.from_module(module, Service::bootloader));
        return heard != nullptr && is_heartbeat(*heard, nodes_, module) && heard->time >= time;
    };
    for (unsigned module = 0; module <= last_module; ++module) {
        if ((is_stranded(device) && module == device.address().first) || !has_beaten_since(module, no_time))
            continue;
        // It may only have passed through its bootloader.
        const auto start = session_.now();
        session_.listen(heartbeat_patience);
        if (has_beaten_since(module, start))
            fail(Status::refused,
                 "another module, with ID {}, is in its bootloader and might take the commands for {}; "
                 "disconnect it",
                 module, device.name());
    }
}

void MaxwellClient::knock_at_bootloader(const DeviceInfo& device, std::string_view restart_kind) {
    const unsigned module = device.address().first;
    send_change(restart_request(module, restart_kind));
    if (!session_.dry_run())
        session_.await(reply_to(restart, module), knocking_period);
    // An error reply is no reason to stop: the window may not have opened yet.
    const auto is_taken = [&](const Frame& frame) {
        return is_heartbeat(frame, nodes_, module) ||
               (frame.id == nodes_.from_module(module, Service::bootloader) &&
                frame.data[0] == enter_bootloader.code);
    };
    for (const auto deadline = session_.now() + knocking_span; session_.now() < deadline;) {
        send_change(request(enter_bootloader, module).put_bytes(1, to_serial(device.serial)));
        if (session_.dry_run() || session_.await(is_taken, knocking_period))
            return;
    }
}

void MaxwellClient::start_bootloader(const DeviceInfo& device) {
    // The reply comes before the switch and proves nothing; the heartbeat does.
    const auto beats = [&] {
        const auto is_own = [&](const Frame& frame) {
            return is_heartbeat(frame, nodes_, device.address().first);
        };
        return session_.await(is_own, heartbeat_patience).has_value();
    };
    // Which kind of restart opens the window is not stated.
    int attempt = 0;
    const auto knock = [&] {
        despite_silence([&] { knock_at_bootloader(device, attempt++ % 2 == 0 ? "warm" : "cold"); });
    };
    if (!until_confirmed(knock, beats))
        fail(Status::no_answer, "{} did not enter its bootloader; nothing was changed", device.name());
}

DeviceInfo MaxwellClient::start_application(Bootloader& bootloader, const DeviceInfo& device) {
    const unsigned module = device.address().first;
    for (int attempt = 0; attempt < tries; ++attempt) {
        bootloader.start_application();
        session_.listen(silent_window);
        const auto identity = try_query(get_serial, module);
        if (const auto version = identity ? try_query(get_version, module) : std::nullopt)
            return {
                device.device, serial_in(*identity), {}, read_message(get_version.reply, *version)["firmware"]};
    }
    fail(Status::no_answer,
         "the application of {} does not answer; its firmware may be incomplete or not this module's, or its "
         "EEPROM may now give it other identifiers",
         device.name());
}

void MaxwellClient::rehearse_flash(const DeviceInfo& device) {
    if (!is_stranded(device))
        start_bootloader(device);
    session_.notify(
        "the frames after these depend on what the bootloader reads, so a dry run cannot show them");
}

std::unique_ptr<Undo> MaxwellClient::interrupt_application(Programmer& programmer, const DeviceInfo& device) {
    // Before the module stops answering, so that a second run can tell which one it was.
    auto& journal = programmer.journal();
    if (journal.record().serial != device.serial)
        journal.set_aside(session_);
    journal.save({device.serial, device.label, device.firmware});

    auto resume =
        std::make_unique<Undo>(session_, text("start {} again, which flash --leave does", device.name()),
                               [this, &programmer, &device] {
                                   if (programmer.journal().record().writing)
                                       return;
                                   start_application(programmer.bootloader(), device);
                                   programmer.journal().remove();
                               });
    start_bootloader(device);
    return resume;
}

std::optional<DeviceInfo> MaxwellClient::visit_bootloader(Programmer& programmer, const DeviceInfo& device) {
    const auto resume = is_stranded(device) ? nullptr : interrupt_application(programmer, device);
    programmer.carry_out();
    if (!programmer.ends_in_application())
        return std::nullopt;
    auto running = start_application(programmer.bootloader(), device);
    if (resume)
        resume->dismiss();
    return running;
}

void MaxwellClient::conclude_flash(Programmer& programmer, const DeviceInfo& device,
                                   const FlashRequest& request, const std::optional<DeviceInfo>& running,
                                   const OnChange& report) {
    auto& journal = programmer.journal();
    const auto expected = journal.record().serial;
    const bool is_other = running && !expected.empty() && running->serial != expected;
    const bool needed_that_one = request.by_serial() || !is_stranded(device) || programmer.resumes_write();
    if (is_other && programmer.resumes_write())
        journal.set_aside(session_);
    else if (running)
        journal.remove();
    else if (request.action == Action::write) // whole now, so that --leave may start it
        journal.save({expected, journal.record().label, journal.record().firmware});

    report(outcome_of(device, request, programmer, running));
    if (is_other && needed_that_one)
        fail(Status::refused, "{} has started with the serial {}, so it is not the module with {}",
             device.name(), running->serial, expected);
    if (const auto difference = programmer.first_difference())
        fail(Status::refused, "{} differs from the image, first at address {:#x}", device.name(), *difference);
}

void MaxwellClient::flash(const DeviceInfo& device, const FlashRequest& request, const OnChange& report) {
    require_fitting_image(request);
    require_no_other_bootloader(device);
    if (request.action == Action::leave && !is_stranded(device))
        return report(outcome_of(device, request));
    if (request.action == Action::write && !request.has_consent)
        session_.require_consent(text(
            "this rewrites the {} of {} by a procedure that has never been run on hardware, and the vendor "
            "warns that a mistake is unrecoverable",
            request.eeprom ? "EEPROM" : "firmware", device.name()));
    require_identifier(nodes_.to_module(device.address().first, Service::bootloader));
    if (request.action == Action::leave && session_.dry_run())
        require_nothing_unfinished(request, FlashJournal{request.journal, device.address().first}.record(),
                                   device.name());
    if (session_.dry_run()) {
        rehearse_flash(device);
        return report(outcome_of(is_stranded(device) ? DeviceInfo{device.device} : device, request));
    }

    Programmer programmer{session_, nodes_, device, request};
    std::optional<DeviceInfo> running;
    with_next_step(request, programmer.journal(), [&] { running = visit_bootloader(programmer, device); });
    conclude_flash(programmer, device, request, running, report);
}

} // namespace canvolt::maxwell
