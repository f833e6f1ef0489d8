#include "canvolt/commission/flash/flash_devices.hpp"

#include "canvolt/commission/flash/version_check.hpp"
#include "canvolt/commission/ready_devices.hpp"

namespace canvolt {
namespace {

/// A bootloader shows only by its heartbeat, once a second, and one or two of those can get lost.
constexpr int fewest_heartbeats = 2;
constexpr int most_heartbeats = 6;

bool is_in_bootloader(const DeviceInfo& device) {
    return device.state == DeviceInfo::State::bootloader;
}

std::vector<DeviceInfo> find_whole_family(Scanner& scanner, const Selector& selector,
                                          const FlashRequest& request) {
    const auto family = selector.family->name();
    scanner.search(std::array{Selector{selector.family}});
    std::vector<DeviceInfo> everyone;
    for (int heartbeat = 1; heartbeat <= most_heartbeats; ++heartbeat) {
        scanner.listen(1s);
        everyone = scanner.pack().device_list().devices_of(family);
        scanner.client_of(family).flasher().recall_unfinished(everyone, request);
        if (heartbeat >= fewest_heartbeats && !select(everyone, {&selector, 1}).empty())
            break;
    }
    return everyone;
}

void require_one_where_needed(std::span<const DeviceInfo> chosen, const FlashRequest& request) {
    if (chosen.size() > 1 && request.action == FlashRequest::Action::read)
        fail(Status::refused, "--read saves one device, and there are {}; name one", chosen.size());
    if (chosen.size() > 1 && request.action == FlashRequest::Action::write && request.eeprom)
        fail(Status::refused,
             "an EEPROM holds its own device's serials and settings, so copying it would give {} the same "
             "serial; name one",
             chosen.size());
}

/// Whether a bootloader ignores commands for other addresses is not known.
void require_no_bootloader_but(const DeviceInfo& first, std::span<const DeviceInfo> everyone) {
    for (const auto& other : everyone) {
        if (is_in_bootloader(other) && other.device != first.device)
            fail(Status::refused,
                 "{} is in its bootloader and might take the commands for {}; finish or disconnect it first",
                 other.name(), first.name());
    }
}

void require_no_copied_eeprom(const DeviceInfo& device, std::span<const DeviceInfo> everyone,
                              const FlashRequest& request) {
    if (request.action != FlashRequest::Action::write || !request.eeprom || request.force)
        return;
    const auto content = request.image.bytes(0, request.image.end());
    for (const auto& other : everyone) {
        if (other.serial != device.serial && holds_serial(content, other.serial))
            fail(Status::refused,
                 "the image holds the serial of {}, so {} would get the same serial; --force writes it anyway",
                 other.name(), device.name());
    }
}

void require_version(const Change& change, const std::string& expected) {
    if (change.now.empty())
        fail(Status::refused, "{} is in its bootloader, which does not report a version",
             to_string(change.device));
    if (!is_version(change.now, expected))
        fail(Status::refused, "{} runs version {}, not {}", to_string(change.device), change.now, expected);
}

} // namespace

void flash_devices(Scanner& scanner, const Selector& selector, FlashRequest request, const OnChange& report) {
    request.named_serial = selector.serial;
    if (request.journal.empty())
        request.journal = scanner.session().state_file("flash");
    const auto everyone = find_whole_family(scanner, selector, request);
    auto chosen = choose_ready(everyone, selector, scanner.session(), DeviceInfo::State::bootloader);
    std::stable_partition(chosen.begin(), chosen.end(), is_in_bootloader);
    require_one_where_needed(chosen, request);
    require_no_bootloader_but(chosen.front(), everyone);
    require_no_copied_eeprom(chosen.front(), everyone, request);

    const auto report_and_check = [&](const Change& change) {
        report(change);
        if (!request.expected_version.empty() && !scanner.session().dry_run())
            require_version(change, request.expected_version);
    };
    for (const auto& device : chosen) {
        scanner.client_of(selector.family->name()).flasher().flash(device, request, report_and_check);
        // The frames of the next device would come after those that a dry run cannot show.
        if (scanner.session().dry_run() &&
            (request.action != FlashRequest::Action::leave || is_in_bootloader(device)))
            return;
    }
}

} // namespace canvolt
