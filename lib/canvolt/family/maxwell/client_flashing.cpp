// Into the bootloader and out again, around the programmer's work.

#include "canvolt/family/maxwell/client.hpp"
#include "canvolt/family/maxwell/programmer.hpp"

namespace canvolt::maxwell {
namespace {

using Action = FlashRequest::Action;

std::string with_next_step(const Error& error, bool is_unfinished) {
    return text("{}{}", error.what(),
                is_unfinished ? "; the module stays in its bootloader, and the same command finishes the flash"
                              : "");
}

Change outcome_of(const Found& device, const FlashRequest& request) {
    const auto known = [](const std::string& version) {
        return version.empty() ? std::nullopt : std::optional{version};
    };
    Change change{device.device, device.serial, "firmware", known(device.firmware), device.firmware};
    constexpr std::array<std::string_view, 4> names{"write", "verify", "read", "leave"};
    change.details.add_text("action", names.at(static_cast<std::size_t>(request.action)))
        .add_text("memory", request.eeprom ? "eeprom" : "flash");
    return change;
}

/// Before the module stops answering, so that a second run can tell which one it was.
void begin_journal(FlashJournal& journal, const Found& device) {
    journal.serial = device.serial;
    journal.label = device.label;
    journal.firmware = device.firmware;
    journal.original = {};
    journal.save();
}

/// Returns the first address at which a comparison found a difference.
std::optional<std::size_t> carry_out(const FlashRequest& request, Programmer& programmer, FlashJournal& journal,
                                     const std::function<void()>& point_of_no_return) {
    if (request.action == Action::leave)
        return std::nullopt;
    if (!request.eeprom)
        programmer.study_flash();
    if (request.action == Action::verify)
        return programmer.compare();
    if (request.action == Action::read)
        programmer.save_to_file();
    else if (request.eeprom)
        programmer.write_eeprom();
    else
        programmer.write_flash(journal, point_of_no_return);
    return std::nullopt;
}

} // namespace

void MaxwellClient::recall_unfinished(std::vector<Found>& all, const FlashRequest& request) const {
    for (auto& device : all) {
        if (device.device.family != family().name() || device.state != Found::State::bootloader)
            continue;
        const FlashJournal journal{request.journal, device.address().first};
        device.serial = journal.serial;
        device.label = journal.label;
        device.firmware = journal.firmware;
    }
}

void MaxwellClient::start_bootloader(const Found& device) {
    const unsigned module = device.address().first;
    const auto is_heartbeat = [&](const Frame& frame) {
        return frame.id == nodes_.from_module(module, Service::bootloader) && frame.data[0] == heartbeat_code;
    };
    const auto enter = [&] {
        restart_and_wait(module);
        send_change(request(enter_bootloader, module).put_bytes(1, to_serial(device.serial)));
    };
    // Its reply comes before the switch and proves nothing; the heartbeat does.
    if (!until_confirmed(enter, [&] { return session_.await(is_heartbeat, 2500ms).has_value(); }))
        fail(Status::no_answer, "{} did not enter its bootloader; nothing was changed", device.name());
}

std::optional<Found> MaxwellClient::start_application(Bootloader& bootloader, const Found& device) {
    const unsigned module = device.address().first;
    for (int attempt = 0; attempt < tries; ++attempt) {
        bootloader.start_application();
        session_.listen(silent_window);
        const auto identity = try_query(get_serial, module);
        if (const auto version = identity ? try_query(get_version, module) : std::nullopt)
            return Found{
                device.device, serial_in(*identity), {}, read_message(get_version.reply, *version)["firmware"]};
    }
    return std::nullopt;
}

void MaxwellClient::flash(const Found& device, const FlashRequest& request, const Report& report) {
    const unsigned module = device.address().first;
    const bool was_running = device.state != Found::State::bootloader;
    const bool writes_flash = request.action == Action::write && !request.eeprom;
    auto change = outcome_of(device, request);
    if (request.action == Action::leave && was_running)
        return report(change);
    if (request.action == Action::write)
        session_.require_consent(text(
            "this rewrites the {} of {} by a procedure that has never been run on hardware, and the vendor "
            "warns that a mistake is unrecoverable",
            request.eeprom ? "EEPROM" : "firmware", device.name()));
    require_identifier(nodes_.to_module(module, Service::bootloader));
    if (session_.dry_run()) {
        if (was_running)
            start_bootloader(device);
        session_.notify(
            "the frames after these depend on what the bootloader reads, so a dry run cannot show them");
        return report(change);
    }

    FlashJournal journal{request.journal, module};
    if (was_running) {
        begin_journal(journal, device);
    } else if (writes_flash && journal.serial.empty()) {
        session_.notify(text("there is no record here of how {} got into its bootloader; bytes that the image "
                             "does not cover stay as they are now",
                             device.name()));
    }

    Bootloader bootloader{session_, nodes_, module};
    Undo leave{session_, "start the application of " + device.name(), [&] {
                   if (was_running && !start_application(bootloader, device))
                       fail(Status::no_answer, "it does not answer; try flash --leave");
                   if (was_running)
                       journal.remove();
               }};
    if (was_running)
        start_bootloader(device);

    bool is_unfinished = writes_flash && !was_running;
    std::optional<std::size_t> difference;
    std::optional<Found> after;
    try {
        Programmer programmer{session_, bootloader, request, device, change.details};
        difference = carry_out(request, programmer, journal, [&] { leave.dismiss(), is_unfinished = true; });
        // Only now has every page verified.
        if (is_unfinished)
            bootloader.store_crc();
        if (was_running || writes_flash || request.action == Action::leave) {
            after = start_application(bootloader, device);
            leave.dismiss();
            if (!after)
                fail(Status::no_answer,
                     "the application of {} does not answer; its firmware may be incomplete or not this "
                     "module's, or its EEPROM may now give it other identifiers",
                     device.name());
        }
    } catch (const Interrupted& stop) {
        throw Interrupted{with_next_step(stop, is_unfinished)};
    } catch (const Error& error) {
        throw Error{error.status(), with_next_step(error, is_unfinished)};
    }

    if (after) {
        journal.remove();
        change.serial = after->serial;
        change.now = after->firmware;
    }
    if (difference)
        change.unverified_because = text("it differs from the image, first at {:#x}", *difference);
    report(change);
    if (difference)
        fail(Status::refused, "{} differs from the image, first at address {:#x}", device.name(), *difference);
}

} // namespace canvolt::maxwell
