// Restarts, and the latches that the same command clears.

#include "canvolt/family/maxwell/client.hpp"

namespace canvolt::maxwell {
namespace {

std::string latched_alarms(const Record& reading) {
    const auto all = reading["alarms"];
    std::vector<std::string> latched;
    for (const auto name : split(all, ',')) {
        if (name.ends_with("_latched"))
            latched.emplace_back(name);
    }
    return latched.empty() ? "none" : join(latched, ",");
}

} // namespace

Frame MaxwellClient::restart_request(unsigned module, std::string_view kind) const {
    return request(restart, module).put(key_bytes, restart_key).put(u8(6), 0).raise(kind);
}

bool MaxwellClient::restart_and_wait(unsigned module, std::string_view kind) {
    const bool acknowledged =
        succeeds_despite_silence([&] { return try_order(restart, restart_request(module, kind)); });
    if (!session_.dry_run())
        session_.listen(silent_window);
    return acknowledged;
}

void MaxwellClient::restart_and_confirm(const DeviceInfo& device, std::string_view kind) {
    if (!restart_and_wait(device.address().first, kind))
        fail_without_answer(device.address());
    if (!answers(device.serial, device.address().first))
        fail(Status::no_answer,
             "{} acknowledged the restart and has not come back; scan for it, at other bit rates too",
             device.name());
}

Change MaxwellClient::unlock(const DeviceInfo& device, std::optional<unsigned> level) {
    if (level)
        fail(Status::unsupported,
             "maxwell has no unlock levels; without --level, unlock opens its bootloader's window");
    const auto start = session_.now();
    restart_and_confirm(device, "warm");
    const auto left = std::chrono::floor<std::chrono::seconds>(start + bootloader_window - session_.now());
    if (!session_.dry_run())
        session_.notify(text("restarted {}, which opens its window for the bootloader: 30 s, or only 2 s by "
                             "another part of the vendor's document",
                             device.name()));
    Change change{device.device, device.serial, "bootloader-window", std::nullopt, "open"};
    change.details.add_integer(Key{"expires_in", "s"}, std::max<std::int64_t>(left.count(), 0));
    return change;
}

Change MaxwellClient::reset(const DeviceInfo& device, std::string_view kind) {
    if (kind == "factory")
        return load_factory_settings(device);
    if (device.state == DeviceInfo::State::unassigned)
        fail_as_not_ready(device);
    if (kind == "clear-latches")
        return clear_latches(device);
    restart_and_confirm(device, kind);
    return {device.device, device.serial, "state", "running", "restarted"};
}

Change MaxwellClient::clear_latches(const DeviceInfo& device) {
    const unsigned module = device.address().first;
    Change change{device.device, device.serial, "latched-alarms", std::nullopt, "none"};
    const auto awake = wake_briefly(device);
    const auto latched = [&] { return latched_alarms(read_cyclic(module, status)); };
    if (!session_.dry_run())
        change.was = latched();
    if (!until_confirmed([&] { order(restart, restart_request(module, "clear_latches")); },
                         [&] { return latched() == "none"; }))
        fail(Status::refused, "{} latched {} again at once; the cause is still there", device.name(),
             latched());
    return change;
}

} // namespace canvolt::maxwell
