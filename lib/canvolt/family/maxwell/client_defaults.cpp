// Factory settings: for one module that answers, or for all whose settings are unknown.

#include "canvolt/family/maxwell/client.hpp"

namespace canvolt::maxwell {
namespace {

constexpr Bitrate factory_rate = 250_kbps;

Frame defaults_request(CanId id) {
    return exchange_frame(id, load_defaults.code, load_defaults.request)
        .put(key_bytes, restart_key)
        .put(u8(6), 0);
}

/// This comes before the change, so that the user also sees it if the run fails halfway.
void warn_of_second_rate(const Session& session, const LinkMover& link, std::string_view who) {
    if (const auto rate = link.original_rate(); rate && rate != factory_rate)
        session.notify(
            text("this leaves two bit rates on {0}, which disturb each other: {1} goes to {2}, while the "
                 "link stays at {3}, as does any device that is not reset; disconnect it, or bring it back "
                 "with set-id and set-baud at --bitrate {2}",
                 session.bus().name(), who, to_string(factory_rate), to_string(*rate)));
}

} // namespace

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

Change MaxwellClient::load_factory_settings(DeviceInfo device) {
    LinkMover link{session_};
    link.require_control_for(factory_rate);
    session_.require_consent(text("this erases the ID, nodes, bit rate and interval of {}", device.name()));
    warn_of_second_rate(session_, link, device.name());
    Change change{device_at(Address{unassigned}), device.serial, "settings", device.name(), "factory"};
    // At ID 0 only a broadcast reaches the module, and that would reset all the others too. So it borrows an
    // ID.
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

std::vector<DeviceInfo> MaxwellClient::find_fresh(LinkMover& link) {
    std::vector<DeviceInfo> found;
    link.move_to(factory_rate);
    despite_silence([&] { found = roll_call(); });
    std::erase_if(found, [](const DeviceInfo& device) { return device.address() != Address{unassigned}; });
    return found;
}

/// A round takes well under the 2 s in which a module takes LoadDefault.
void MaxwellClient::offer_defaults_at_each_rate(LinkMover& link) {
    constexpr Duration time_to_send = 50ms;
    for (const auto rate : family().traits().bitrates) {
        link.move_to(rate);
        despite_silence([&] {
            for (const auto id : rescue_ids)
                send_change(defaults_request(id));
            session_.listen(time_to_send);
        });
        if (session_.dry_run()) // the frames are the same at each rate
            return;
    }
}

std::vector<DeviceInfo> MaxwellClient::await_rescued(LinkMover& link, std::span<const DeviceInfo> fresh_before,
                                                     Duration span) {
    session_.notify(
        text("sending LoadDefault for {}: switch the modules off and on, wait 3 s, and do so once more",
             to_string(span)));
    for (const auto deadline = session_.now() + span; session_.now() < deadline;) {
        offer_defaults_at_each_rate(link);
        auto rescued = find_fresh(link);
        std::erase_if(rescued, [&](const DeviceInfo& device) {
            return std::ranges::count(fresh_before, device.serial, &DeviceInfo::serial) > 0;
        });
        if (!rescued.empty())
            return rescued;
    }
    fail(Status::no_answer,
         "no further module came up with factory settings; a module stores them in the first 2 s after "
         "power-up and uses them after the next power-up, so cycle its power again and scan at 250k");
}

void MaxwellClient::rescue(Duration span, const OnChange& report) {
    LinkMover link{session_};
    for (const auto rate : family().traits().bitrates)
        link.require_control_for(rate);
    session_.require_consent(
        "this resets EVERY maxwell module on the bus that is powered up meanwhile to its factory "
        "settings, and sends at each bit rate, which disturbs other devices");
    warn_of_second_rate(session_, link, "a rescued module");

    const OtherNodes factory{*this, {}};
    const auto fresh_before = find_fresh(link);
    if (session_.dry_run()) {
        offer_defaults_at_each_rate(link);
        return session_.notify(
            "a real run repeats these frames at each bit rate, until a module has taken them");
    }
    for (const auto& device : await_rescued(link, fresh_before, span))
        report({device.device, device.serial, "settings", std::nullopt, "factory"});
}

} // namespace canvolt::maxwell
