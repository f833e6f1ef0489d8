#include "canvolt/commission/flash/version_check.hpp"

#include "canvolt/commission/ready_devices.hpp"

namespace canvolt {

bool is_version(std::string_view version, std::string_view expected) {
    return equal_ignoring_case(version, expected) || equal_ignoring_case(text("v{}", version), expected);
}

bool check_versions(Scanner& scanner, const Selector& selector, const std::string& expected,
                    RecordSink& results) {
    auto devices = find_ready(scanner, selector);
    // A device that cannot be asked states its version only now and then.
    const auto deadline = scanner.session().now() + 10 * selector.family->traits().talk_cycle;
    while (std::ranges::count(devices, "", &DeviceInfo::firmware) > 0 && scanner.session().now() < deadline) {
        scanner.listen(1s);
        devices = choose_ready(scanner.pack().device_list().devices(), selector, scanner.session());
    }
    bool all_match = true;
    for (const auto& device : devices) {
        if (device.firmware.empty())
            fail(Status::no_answer, "{} did not state its version; run this again", device.name());
        const bool matches = is_version(device.firmware, expected);
        results.take(
            to_record(device, "version").add_text("expected", expected).add_boolean("verified", matches));
        if (!matches)
            scanner.session().notify(
                text("{} runs version {}, not {}", device.name(), device.firmware, expected));
        all_match = all_match && matches;
    }
    return all_match;
}

} // namespace canvolt
