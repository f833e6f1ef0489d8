// Into the bootloader and out again, around the programmer's work.

#include "canvolt/family/maxwell/client.hpp"
#include "canvolt/family/maxwell/flash/flash_checks.hpp"
#include "canvolt/family/maxwell/flash/programmer.hpp"

namespace canvolt::maxwell {
namespace {

/// Heartbeats come once a second, and one or two can get lost.
constexpr Duration heartbeat_patience = 3500ms;
/// EnterBootMode may be taken for only 2 s after a restart, or the module may be deaf for the first 2.4 s.
constexpr Duration request_span = 3s;
constexpr Duration request_period = 100ms;

bool was_found_in_bootloader(const DeviceInfo& device) {
    return device.state == DeviceInfo::State::bootloader;
}

/// The journal's current record. But a write that names its module by serial may mean a record that was set
/// aside.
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

/// Reports only a serial and a version that the module has confirmed. `running` is the module that answered
/// afterwards, if it was started.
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

/// If `work` fails and leaves a write unfinished, this adds to the error what the user should do next.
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
        if (device.device.family != family().name() || !was_found_in_bootloader(device))
            continue;
        if (!device.serial.empty()) { // a running module has the same ID as the bootloader
            device.state = DeviceInfo::State::duplicate;
            continue;
        }
        const auto record = likeliest_record({request.journal, device.address().first}, request);
        if (std::ranges::count(all, record.serial, &DeviceInfo::serial) == 0)
            device = {device.device, record.serial, record.label, record.firmware, device.state, device.bus};
    }
}

/// A scan does not list a bootloader at ID 0, or one that shares its ID with a running module.
void MaxwellClient::require_no_other_bootloader(const DeviceInfo& device) {
    const auto has_beaten_since = [this](unsigned module, Time time) {
        const auto* heard = session_.last_heard(nodes_.from_module(module, Service::bootloader));
        return heard != nullptr && is_heartbeat(*heard, nodes_, module) && heard->time >= time;
    };
    for (unsigned module = 0; module <= last_module; ++module) {
        if ((was_found_in_bootloader(device) && module == device.address().first) ||
            !has_beaten_since(module, no_time))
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

void MaxwellClient::request_bootloader(const DeviceInfo& device, std::string_view restart_kind) {
    const unsigned module = device.address().first;
    send_change(restart_request(module, restart_kind));
    if (!session_.dry_run())
        session_.await(reply_to(restart, module), request_period);
    // An error reply is no reason to stop: the window may not have opened yet.
    const auto is_taken = [&](const Frame& frame) {
        return is_heartbeat(frame, nodes_, module) ||
               (frame.id == nodes_.from_module(module, Service::bootloader) &&
                frame.data[0] == enter_bootloader.code);
    };
    for (const auto deadline = session_.now() + request_span; session_.now() < deadline;) {
        send_change(request(enter_bootloader, module).put_bytes(1, to_serial(device.serial)));
        if (session_.dry_run() || session_.await(is_taken, request_period))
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
    const auto request_entry = [&] {
        despite_silence([&] { request_bootloader(device, attempt++ % 2 == 0 ? "warm" : "cold"); });
    };
    if (!until_confirmed(request_entry, beats))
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

void MaxwellClient::show_start_of_flash(const DeviceInfo& device) {
    if (!was_found_in_bootloader(device))
        start_bootloader(device);
    session_.note_end_of_dry_run("what the bootloader reads");
}

std::unique_ptr<Undo> MaxwellClient::interrupt_application(Programmer& programmer, const DeviceInfo& device) {
    // The serial is saved first, since a bootloader does not tell it to a second run.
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
    const auto resume = was_found_in_bootloader(device) ? nullptr : interrupt_application(programmer, device);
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
    const bool needed_that_one =
        request.by_serial() || !was_found_in_bootloader(device) || programmer.resumes_write();
    if (is_other && programmer.resumes_write())
        journal.set_aside(session_);
    else if (running)
        journal.remove();
    else if (request.action == Action::write) // the write is complete, so --leave may start the module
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
    if (request.action == Action::leave && !was_found_in_bootloader(device))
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
        show_start_of_flash(device);
        return report(
            outcome_of(was_found_in_bootloader(device) ? DeviceInfo{device.device} : device, request));
    }

    Programmer programmer{session_, nodes_, device, request};
    std::optional<DeviceInfo> running;
    with_next_step(request, programmer.journal(), [&] { running = visit_bootloader(programmer, device); });
    conclude_flash(programmer, device, request, running, report);
}

} // namespace canvolt::maxwell
