// Procedures that go through a restart.

#include "canvolt/family/maxwell/client.hpp"
#include "canvolt/protocol/link_mover.hpp"

namespace canvolt::maxwell {
namespace {

constexpr Bitrate factory_rate = 250_kbps;

std::string names_of(std::span<const Found> devices) {
    std::vector<std::string> names;
    for (const auto& device : devices)
        names.push_back(device.name());
    return join(names);
}

std::string latched_alarms(const Record& reading) {
    const auto all = reading["alarms"];
    std::vector<std::string> latched;
    for (const auto name : split(all, ',')) {
        if (name.ends_with("_latched"))
            latched.emplace_back(name);
    }
    return latched.empty() ? "none" : join(latched, ",");
}

Frame defaults_request(CanId id) {
    return exchange_frame(id, load_defaults.code, load_defaults.request)
        .put(key_bytes, restart_key)
        .put(u8(6), 0);
}

} // namespace

Frame MaxwellClient::restart_request(unsigned module, std::string_view kind) const {
    return request(restart, module).put(key_bytes, restart_key).put(u8(6), 0).raise(kind);
}

Frame MaxwellClient::bitrate_request(unsigned module, Bitrate rate) const {
    return request(maxwell::set_bitrate, module).set("bitrate_bps", rate.bits_per_second);
}

bool MaxwellClient::restart_and_wait(unsigned module, std::string_view kind) {
    const bool acknowledged =
        succeeds_despite_silence([&] { return try_order(restart, restart_request(module, kind)); });
    if (!session_.dry_run())
        session_.listen(silent_window);
    return acknowledged;
}

void MaxwellClient::restart_and_confirm(const Found& device, std::string_view kind) {
    if (!restart_and_wait(device.address().first, kind))
        fail_without_answer(device.address());
    if (!answers(device.serial, device.address().first))
        fail(Status::no_answer,
             "{} acknowledged the restart and has not come back; scan for it, at other bit rates too",
             device.name());
}

std::vector<Found> MaxwellClient::carry(std::vector<Found> devices, LinkMover& link, Bitrate from, Bitrate to) {
    for (int attempt = 0; attempt < 2 && !devices.empty(); ++attempt) {
        link.move_to(from);
        std::vector<unsigned> stored;
        for (const auto& device : devices) {
            const unsigned module = device.address().first;
            if (succeeds_despite_silence(
                    [&] { return try_order(maxwell::set_bitrate, bitrate_request(module, to)); }))
                stored.push_back(module);
        }
        // All have the rate before the first one uses it, since a node at another rate disturbs the bus.
        for (const auto module : stored)
            succeeds_despite_silence([&] { return try_order(restart, restart_request(module, "warm")); });
        if (session_.dry_run())
            return {};
        link.move_to(to);
        despite_silence([&] { session_.listen(silent_window); });
        std::erase_if(devices, [&](const Found& device) {
            const unsigned module = device.address().first;
            // On a virtual interface it would answer at any rate.
            return (link.original_rate() || std::ranges::count(stored, module) > 0) &&
                   answers(device.serial, module);
        });
    }
    return devices;
}

void MaxwellClient::set_bitrate(std::span<const Found> devices, Bitrate rate, Duration /*wait*/,
                                const Report& report) {
    LinkMover link{session_};
    link.require_control_for(rate);
    const auto old_rate = link.original_rate();
    const std::vector<Found> all{devices.begin(), devices.end()};
    if (old_rate == rate) {
        // A run that was cut short may have left another rate waiting for a restart.
        for (const auto& device : all)
            order(maxwell::set_bitrate, bitrate_request(device.address().first, rate));
    }
    const auto stuck =
        old_rate == rate ? std::vector<Found>{} : carry(all, link, old_rate.value_or(rate), rate);

    if (stuck.empty()) {
        link.stay();
        for (const auto& device : all)
            report({device.device, device.serial, "bitrate",
                    old_rate ? std::optional{to_string(*old_rate)} : std::nullopt, to_string(rate),
                    old_rate
                        ? ""
                        : "the module took it and restarted, but a virtual interface has no rate to show it"});
        return;
    }
    if (!old_rate)
        fail(Status::no_answer, "{} did not come back from the change to {}", names_of(stuck), to_string(rate));

    auto strays = carry(all, link, rate, *old_rate);
    std::vector<std::string> places;
    link.move_to(rate);
    for (const auto& device : all) {
        const bool is_back = std::ranges::count(strays, device.serial, &Found::serial) == 0;
        places.push_back(is_back ? text("{} is at {}", device.name(), to_string(*old_rate))
                         : answers(device.serial, device.address().first)
                             ? text("{} is at {}", device.name(), to_string(rate))
                             : text("{} answers at neither rate", device.name()));
    }
    fail(Status::no_answer, "{} did not answer at {}, so the link goes back to {}: {}", names_of(stuck),
         to_string(rate), to_string(*old_rate), join(places));
}

Change MaxwellClient::unlock(const Found& device, std::optional<unsigned> level) {
    if (level)
        fail(Status::unsupported,
             "maxwell has no unlock levels; without --level, unlock opens its bootloader's window");
    const auto start = session_.now();
    restart_and_confirm(device, "warm");
    const auto left = std::chrono::floor<std::chrono::seconds>(start + bootloader_window - session_.now());
    if (!session_.dry_run())
        session_.notify(text("restarted {}, which opens its 30 s window for the bootloader", device.name()));
    Change change{device.device, device.serial, "bootloader-window", std::nullopt, "open"};
    change.details.add_integer(Key{"expires_in", "s"}, std::max<std::int64_t>(left.count(), 0));
    return change;
}

Change MaxwellClient::reset(const Found& device, std::string_view kind) {
    if (kind == "factory")
        return load_factory_settings(device);
    if (device.state == Found::State::unassigned)
        fail_as_not_ready(device);
    if (kind == "clear-latches")
        return clear_latches(device);
    restart_and_confirm(device, kind);
    return {device.device, device.serial, "state", "running", "restarted"};
}

Change MaxwellClient::clear_latches(const Found& device) {
    const unsigned module = device.address().first;
    Change change{device.device, device.serial, "latched-alarms", std::nullopt, "none"};
    const auto awake = session_.dry_run() ? nullptr : wake(device.address(), 0s);
    const auto latched = [&] { return latched_alarms(read_cyclic(module, status)); };
    if (!session_.dry_run())
        change.was = latched();
    if (!until_confirmed([&] { order(restart, restart_request(module, "clear_latches")); },
                         [&] { return latched() == "none"; }))
        fail(Status::refused, "{} latched {} again at once; the cause is still there", device.name(),
             latched());
    return change;
}

bool MaxwellClient::order_defaults(unsigned module) {
    if (!try_order(restart, restart_request(module, "warm")))
        return false;
    // The document does not say how long a module is deaf after a restart, so ask all through the window.
    for (const auto deadline = session_.now() + command_window; session_.now() < deadline;) {
        send_change(defaults_request(nodes_.to_module(module, Service::configuration)));
        if (session_.dry_run() || session_.await(reply_to(load_defaults, module), 100ms))
            return true;
    }
    return false;
}

Change MaxwellClient::load_factory_settings(Found device) {
    LinkMover link{session_};
    link.require_control_for(factory_rate);
    session_.require_consent(text("this erases the ID, nodes, bit rate and interval of {}", device.name()));
    Change change{device_at(Address{unassigned}), device.serial, "settings", device.name(), "factory"};
    // Only a broadcast would reach it at ID 0, and that would reset all the others too.
    if (device.address() == Address{unassigned}) {
        const Address borrowed{spare_id(roll_call())};
        move(device, borrowed);
        device.device.address = borrowed;
    }

    const unsigned module = device.address().first;
    const auto load_and_activate = [&] {
        link.move_to(link.original_rate().value_or(factory_rate));
        // If a run was cut short, the defaults are stored already, and the first restart brings them in.
        if (succeeds_despite_silence([&] { return order_defaults(module); }))
            restart_and_wait(module);
    };
    const auto is_fresh = [&] {
        const OtherNodes factory{*this, {}};
        link.move_to(factory_rate);
        return answers(device.serial, unassigned);
    };
    if (!until_confirmed(load_and_activate, is_fresh))
        fail(Status::no_answer,
             "maxwell@{} does not answer with its factory settings; cycle its power and scan at 250k",
             device.serial);
    return change;
}

void MaxwellClient::rescue(Duration span, const Report& report) {
    LinkMover link{session_};
    for (const auto rate : family().traits().bitrates)
        link.require_control_for(rate);
    session_.require_consent(
        "this resets EVERY maxwell module on the bus that is powered up meanwhile to its factory "
        "settings, and sends at each bit rate, which disturbs other devices");
    const OtherNodes factory{*this, {}};
    std::vector<Found> before;
    link.move_to(factory_rate);
    despite_silence([&] { before = roll_call(); });
    if (!session_.dry_run())
        session_.notify(
            text("sending LoadDefault for {}: switch the modules off and on, wait 3 s, and do so once more",
                 to_string(span)));

    // A round takes well under the window of 2 s. The defaults take effect at the next restart.
    std::vector<Found> rescued;
    for (const auto deadline = session_.now() + span; rescued.empty() && session_.now() < deadline;) {
        for (const auto rate : family().traits().bitrates) {
            link.move_to(rate);
            despite_silence([&] {
                for (const auto id : rescue_ids)
                    send_change(defaults_request(id));
                session_.listen(50ms);
            });
            if (session_.dry_run())
                return;
        }
        link.move_to(factory_rate);
        despite_silence([&] { rescued = roll_call(); });
        std::erase_if(rescued, [&](const Found& device) {
            return device.address() != Address{unassigned} ||
                   std::ranges::any_of(before, [&](const Found& known) {
                       return known.serial == device.serial && known.address() == device.address();
                   });
        });
    }
    if (rescued.empty())
        fail(Status::no_answer,
             "no further module came up with factory settings; a module takes them in the 2 s after one "
             "power-up and uses them from the next, so cycle its power again and scan at 250k");
    for (const auto& device : rescued)
        report({device.device, device.serial, "settings", std::nullopt, "factory"});
}

} // namespace canvolt::maxwell
