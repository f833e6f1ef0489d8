// Taking modules and the link to another bit rate together.

#include "canvolt/family/maxwell/client.hpp"

namespace canvolt::maxwell {
namespace {

std::string names_of(std::span<const DeviceInfo> devices) {
    std::vector<std::string> names;
    for (const auto& device : devices)
        names.push_back(device.name());
    return join(names);
}

Change bitrate_change(const DeviceInfo& device, std::optional<Bitrate> old_rate, Bitrate rate) {
    if (old_rate)
        return {device.device, device.serial, "bitrate", to_string(*old_rate), to_string(rate)};
    return {device.device,
            device.serial,
            "bitrate",
            std::nullopt,
            to_string(rate),
            "the module accepted it and restarted, but the rate cannot be confirmed on a virtual interface"};
}

} // namespace

Frame MaxwellClient::bitrate_request(unsigned module, Bitrate rate) const {
    return request(maxwell::set_bitrate, module).set("bitrate_bps", rate.bits_per_second);
}

std::vector<DeviceInfo> MaxwellClient::move_to_rate(std::vector<DeviceInfo> devices, LinkMover& link,
                                                    Bitrate from, Bitrate to) {
    for (int attempt = 0; attempt < 2 && !devices.empty(); ++attempt) {
        link.move_to(from);
        std::vector<unsigned> stored;
        for (const auto& device : devices) {
            const unsigned module = device.address().first;
            if (succeeds_despite_silence(
                    [&] { return try_order(maxwell::set_bitrate, bitrate_request(module, to)); }))
                stored.push_back(module);
        }
        // All modules store the rate before the first one restarts, since a node at another rate disturbs the
        // bus.
        for (const auto module : stored)
            succeeds_despite_silence([&] { return try_order(restart, restart_request(module, "warm")); });
        if (session_.dry_run())
            return {};
        link.move_to(to);
        despite_silence([&] { session_.listen(silent_window); });
        std::erase_if(devices, [&](const DeviceInfo& device) {
            const unsigned module = device.address().first;
            // On a virtual interface a module answers at any rate, so there it must also have acknowledged.
            return (link.original_rate() || std::ranges::count(stored, module) > 0) &&
                   answers(device.serial, module);
        });
    }
    return devices;
}

std::string MaxwellClient::return_to_old_rate(const std::vector<DeviceInfo>& all, LinkMover& link, Bitrate rate,
                                              Bitrate old_rate) {
    const auto left_behind = move_to_rate(all, link, rate, old_rate);
    link.move_to(rate);
    std::vector<std::string> places;
    for (const auto& device : all) {
        if (std::ranges::count(left_behind, device.serial, &DeviceInfo::serial) == 0)
            places.push_back(text("{} is at {}", device.name(), to_string(old_rate)));
        else if (answers(device.serial, device.address().first))
            places.push_back(text("{} is at {}", device.name(), to_string(rate)));
        else
            places.push_back(text("{} answers at neither rate", device.name()));
    }
    return join(places);
}

bool MaxwellClient::says_it_sends(const DeviceInfo& device) {
    const auto interval = read_interval(device.address().first);
    return interval.count != 0 && interval.mask != 0;
}

void MaxwellClient::set_bitrate(std::span<const DeviceInfo> devices, Bitrate rate, Duration /*wait*/,
                                const OnChange& report) {
    LinkMover link{session_};
    link.require_control_for(rate);
    const auto old_rate = link.original_rate();
    const std::vector<DeviceInfo> all{devices.begin(), devices.end()};
    if (old_rate == rate) {
        // A run that was cut short may have left another rate waiting for a restart.
        for (const auto& device : all)
            order(maxwell::set_bitrate, bitrate_request(device.address().first, rate));
    } else if (const auto stuck = move_to_rate(all, link, old_rate.value_or(rate), rate); !stuck.empty()) {
        if (!old_rate)
            fail(Status::no_answer, "{} did not come back from the change to {}", names_of(stuck),
                 to_string(rate));
        fail(Status::no_answer, "{} did not answer at {}, so the link goes back to {}: {}", names_of(stuck),
             to_string(rate), to_string(*old_rate), return_to_old_rate(all, link, rate, *old_rate));
    }
    link.stay();
    for (const auto& device : all)
        report(bitrate_change(device, old_rate, rate));
}

} // namespace canvolt::maxwell
