// Module IDs, which are given by serial, and labels, which only a module with an ID will tell.

#include "canvolt/family/maxwell/client.hpp"

namespace canvolt::maxwell {

void MaxwellClient::require_usable(Address address) const {
    require_identifier(nodes_.to_module(address.first, Service::configuration));
    for (const auto service : {Service::status, Service::taps, Service::deltas, Service::configuration})
        require_identifier(nodes_.from_module(address.first, service));
}

void MaxwellClient::move(const DeviceInfo& device, Address to) {
    const Frame frame =
        request(set_module_id, broadcast).put_bytes(1, to_serial(device.serial)).put(module_byte, to.first);
    const auto set_id = [&] {
        send_change(frame);
        // The acknowledgement names no serial, so it only ends the wait. ID 0 sends none, so it gets a short
        // pause to write its EEPROM.
        if (!session_.dry_run())
            session_.await(reply_to(set_module_id, to.first),
                           to.first == unassigned ? session_.timeout() / 20 : session_.timeout());
    };
    if (!until_confirmed(set_id, [&] { return answers(device.serial, to.first); }))
        fail(Status::no_answer, "maxwell@{} does not answer at ID {}; it may have either ID, so run this again",
             device.serial, to.first);
}

Address MaxwellClient::parking_place(Address /*from*/, const IsFree& /*is_free*/) const {
    return Address{unassigned};
}

std::string MaxwellClient::read_label(unsigned module) {
    std::vector<std::uint8_t> letters;
    for (const auto* command : label_commands) {
        const auto reply = query(*command, module);
        letters.insert(letters.end(), &reply.data[1], &reply.data[7]);
    }
    const auto label = std::span{letters}.first(Label{}.size());
    if (std::ranges::equal(label, Label{})) // a board that is not mounted in a module
        return "";
    Record record;
    describe_as_text(record, "label", label);
    return record["label"];
}

unsigned MaxwellClient::spare_id(std::span<const DeviceInfo> all) const {
    for (unsigned module = last_module; module > unassigned; --module) {
        if (std::ranges::count(all, device_at(Address{module}), &DeviceInfo::device) == 0 &&
            session_.rival_on(nodes_.to_module(module, Service::configuration), family()).empty() &&
            session_.rival_on(nodes_.from_module(module, Service::configuration), family()).empty())
            return module;
    }
    fail(Status::refused, "this needs a free ID for the maxwell module that has none, and all 15 are taken");
}

void MaxwellClient::read_hidden_labels(std::vector<DeviceInfo>& all, std::optional<Address> to_lend) {
    for (auto& device : all) {
        if (device.device.family != family().name())
            continue;
        if (device.state == DeviceInfo::State::ok && device.label.empty())
            device.label = read_label(device.address().first);
        // At a shared ID, nothing tells whose label an answer is.
        const bool shares_id = device.state == DeviceInfo::State::duplicate && !device.serial.empty();
        if (device.state != DeviceInfo::State::unassigned && !shares_id)
            continue;
        const auto borrowed = to_lend ? *to_lend : Address{spare_id(all)};
        const Undo give_back{session_,
                             text("put maxwell@{} back to ID {}", device.serial, device.address().first),
                             [&] { move(device, device.address()); }};
        move(device, borrowed);
        if (session_.dry_run()) {
            session_.notify(text(
                "maxwell@{} reports its label only after it has got an ID, and a dry run does not give it one",
                device.serial));
            continue;
        }
        device.label = read_label(borrowed.first);
        // `set-id` does not need the version, and its traces from canvolt 0.1 hold no answer to this.
        if (const auto version = try_query(get_version, borrowed.first))
            device.firmware = read_message(get_version.reply, *version)["firmware"];
    }
}

} // namespace canvolt::maxwell
