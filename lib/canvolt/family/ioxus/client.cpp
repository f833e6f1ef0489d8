// Single exchanges with a module, and finding and reading modules.

#include "canvolt/family/ioxus/client.hpp"

namespace canvolt::ioxus {

Frame IoxusClient::request(const Command& command, Address to, unsigned argument) {
    return FrameBuilder{make_id(0, to.first, command.type), command.message}
        .put(u8(0), to.second)
        .put(u8(1), command.code)
        .put(u16le(2), argument);
}

Accept IoxusClient::reply_from(const Message& message, Address from) {
    const auto& reply = *std::ranges::find(replies, &message, &Reply::message);
    return [&reply, from](const Frame& frame) {
        return frame.id == make_id(reply.data_id, from.first, Type::reply) &&
               reply.message->length.allows(frame.length) && frame.data[0] == from.second &&
               frame.data[1] == reply.echo(from.first);
    };
}

Probes IoxusClient::probes(const Search& search) const {
    Probes probes;
    for (unsigned group = 0; group <= last_group && !search.early; ++group) {
        if (search.scope.empty() || std::ranges::count(search.scope, group, &Address::first) > 0)
            ask_group(group, search, probes.frames);
    }
    return probes;
}

void IoxusClient::ask_group(unsigned group, const Search& search, std::vector<Frame>& frames) const {
    const auto to_all = request(get_identity, {group, whole_group});
    if (search.thorough && search.round == 1) {
        for (unsigned module = 1; module <= last_module; ++module)
            frames.push_back(request(get_identity, {group, module}));
    } else if (search.scope.empty() || may_send(to_all)) {
        frames.push_back(to_all);
    } else {
        for (const auto address : search.scope) {
            if (address.first == group)
                frames.push_back(request(get_identity, address));
        }
    }
}

std::string_view IoxusClient::way_around(const Frame& left_out) const {
    // On this identifier, another family reads bit 0 of the first byte as a command. That byte is the module's
    // number, so a request to an even number is harmless.
    const bool is_for_all = left_out.data[0] == whole_group;
    return is_for_all && may_send(request(get_identity, {group_of(left_out.id), 2}))
               ? "name a module with an even number"
               : "";
}

std::vector<Frame> IoxusClient::polls(Address device) const {
    // The scale first, so that the rest is in volts.
    return {request(get_settings, device), request(get_status, device), request(get_taps, device)};
}

Checklist IoxusClient::checklist(Address device, std::size_t parts) const {
    auto list = Client::checklist(device, parts);
    list.wanted = {"tap_1_V", "tap_4_V", "delta_max_V"}; // in volts, which needs the scale to come first
    return list;
}

void IoxusClient::configure(const Command& command, Address to, unsigned argument, int times) {
    for (int count = 0; count < times; ++count) {
        send_change(request(command, to, argument));
        session_.listen(session_.timeout() / 10); // it may be writing its EEPROM
    }
}

std::optional<Frame> IoxusClient::try_read_settings(Address device) {
    return ask(request(get_settings, device), reply_from(settings, device));
}

Frame IoxusClient::settings_of(Address device) {
    const auto reply = try_read_settings(device);
    if (!reply)
        fail_without_answer(device);
    return *reply;
}

bool IoxusClient::answers(const DeviceInfo& device, Address at, int attempts) {
    const auto is_reply = reply_from(identity, at);
    const auto is_its = [&](const Frame& frame) {
        return is_reply(frame) && std::to_string(frame.data[2]) == device.serial;
    };
    return succeeds_despite_silence(
        [&] { return ask(request(get_identity, at), is_its, attempts).has_value(); });
}

std::vector<std::string> IoxusClient::call(Address at) {
    const auto is_reply = reply_from(identity, at);
    std::vector<std::string> serials;
    session_.catch_up();
    send(request(get_identity, at));
    session_.await(
        [&](const Frame& frame) {
            if (is_reply(frame))
                serials.push_back(std::to_string(frame.data[2]));
            return false;
        },
        session_.timeout() / 5);
    return serials;
}

void IoxusClient::require_sole_hearer(const DeviceInfo& device) {
    require_usable(device.address());
    // A serial is one byte, so two modules may share it: count replies too. Equal replies can merge on the
    // wire, and one can be repeated, so no single round decides.
    int doubled = 0;
    bool has_other_serial = false;
    for (int round = 0; round < 2 * tries; ++round) {
        const auto serials = call(device.address());
        doubled += serials.size() > 1 ? 1 : 0;
        has_other_serial =
            has_other_serial || std::ranges::count(serials, device.serial) != std::ssize(serials);
    }
    if (doubled >= 2 || has_other_serial)
        fail_as_not_ready({.device = device.device, .state = DeviceInfo::State::duplicate});
}

void IoxusClient::require_free(Address address) {
    for (int round = 0; round < tries; ++round) {
        if (const auto serials = call(address); !serials.empty() && !session_.dry_run())
            fail(Status::refused, "{} is taken, by serial {}; choose another address",
                 to_string(device_at(address)), serials.front());
    }
}

void IoxusClient::set_level(Address device, unsigned level) {
    if (!until_confirmed([&] { configure(set_unlock_level, device, passwords.at(level)); },
                         [&] { return level_in(settings_of(device).data[3]) == level; }))
        fail(Status::refused, "{} does not go to unlock level {}", to_string(device_at(device)), level);
}

void IoxusClient::relock(std::span<const Address> places) {
    for (const auto place : places) {
        if (places.size() == 1 || try_read_settings(place))
            return set_level(place, 0);
    }
    fail(Status::no_answer, "it does not answer; it locks itself within 2 minutes");
}

std::unique_ptr<Client> Ioxus::client(Session& session) const {
    return std::make_unique<IoxusClient>(session, *this);
}

} // namespace canvolt::ioxus
