// Single exchanges with a module, and finding, reading and restarting modules.

#include "canvolt/family/sech/client.hpp"

namespace canvolt::sech {
namespace {

constexpr Duration longest_restart = 10s;

} // namespace

FrameBuilder SechClient::request(const Command& command, Address to) const {
    return FrameBuilder{identifiers_.of(Protocol::service_request, to), command.request}
        .put(u8(0), command_type)
        .put(u8(1), command.code);
}

Frame SechClient::data_request(Address to, std::int64_t configuration, std::int64_t cycle) const {
    return FrameBuilder{identifiers_.of(Protocol::data_request, to), get_data}
        .put(u16le(0), configuration)
        .put(u16le(2), cycle);
}

Frame SechClient::roll_call_by_data(Address to) const {
    return data_request(to, data_bit(Protocol::status) | data_bit(Protocol::cell_summary));
}

Accept SechClient::reply_to(const Command& command, Address from) const {
    return [&command, from, id = identifiers_.of(Protocol::service_reply, from)](const Frame& frame) {
        if (frame.id != id || !command.reply.length.allows(frame.length) || frame.data[1] != command.code)
            return false;
        if (frame.data[0] == error_type)
            fail(Status::refused, "sech:{} refused {}: {}", to_string(from), command.request.name,
                 read_message(error_reply, frame)["error"]);
        return frame.data[0] == command_type;
    };
}

Accept SechClient::data_from(Address module) const {
    return [identifiers = identifiers_, module](const Frame& frame) {
        return identifiers.contain(frame.id) && identifiers.address_of(frame.id) == module &&
               frame.length == status.length.most &&
               std::ranges::count(data_protocols, identifiers.protocol_of(frame.id)) > 0;
    };
}

bool SechClient::answers(const DeviceInfo& device, int attempts) {
    const auto address = device.address();
    return succeeds_despite_silence([&] {
        const Frame question = request(get_id, address);
        return (may_send(question) ? ask(question, reply_to(get_id, address), attempts)
                                   : ask(roll_call_by_data(address), data_from(address), attempts))
            .has_value();
    });
}

// A broadcast to one string is answered within 30 ms, and one to all modules within 510 ms. A module takes no
// request while it waits for its turn. So each string is asked first, and the slow broadcast comes afterwards.
Probes SechClient::probes(const Search& search) const {
    Probes probes;
    for (const auto& found : search.found) {
        if (found.state == DeviceInfo::State::ok)
            ask_what_is_lacking(found, search, probes);
    }
    if (search.early) {
        probes.reply_delay = broadcast_delay * last_module;
        for (unsigned string = 1; string <= last_string; ++string)
            ask_string(string, search, probes.frames);
    } else if (search.scope.empty() || std::ranges::count(search.scope, unassigned) > 0) {
        probes.frames.push_back(request(get_id, unassigned));
        probes.latest_reply = broadcast_delay * 255;
    }
    return probes;
}

void SechClient::ask_string(unsigned string, const Search& search, std::vector<Frame>& frames) const {
    const auto in_string = [string](Address address) { return address.first == string; };
    const bool is_full = std::ranges::count_if(search.found, in_string, &DeviceInfo::address) >= last_module;
    if ((!search.scope.empty() && std::ranges::none_of(search.scope, in_string)) ||
        (is_full && search.round > 1))
        return;
    if (const Frame to_all = request(get_id, {string, 0});
        may_send(to_all) && !(search.thorough && search.round % 2 == 1))
        return frames.push_back(to_all);
    for (unsigned module = 1; module <= last_module; ++module) {
        const Address address{string, module};
        const Frame question = request(get_id, address);
        const bool is_wanted = search.scope.empty() || std::ranges::count(search.scope, address) > 0;
        if (is_wanted && question.id.valid())
            frames.push_back(may_send(question) ? question : roll_call_by_data(address));
    }
}

void SechClient::ask_what_is_lacking(const DeviceInfo& module, const Search& search, Probes& probes) const {
    const auto address = module.address();
    if (!module.serial.empty() && !module.firmware.empty())
        return;
    if (const Frame question = request(get_version, address); may_send(question)) {
        if (module.firmware.empty())
            probes.frames.push_back(question);
        return;
    }
    if (search.early)
        return;
    // The gate has refused the request to this module. If it refuses the broadcast too, the user gets a
    // warning.
    const Frame to_all = request(module.serial.empty() ? get_id : get_version, unassigned);
    if (std::ranges::none_of(probes.frames, [&](const Frame& frame) { return frame.id == to_all.id; }))
        probes.frames.push_back(to_all);
    probes.reply_delay = std::max<Duration>(probes.reply_delay, broadcast_delay * id_byte(address));
}

std::vector<Frame> SechClient::polls(Address device) const {
    if (const auto everything = data_request(device, all_data); may_send(everything))
        return {everything};
    // The gate has refused the request for everything. Each kind of data has its own reply identifier, so it
    // may still allow some kinds.
    std::vector<Frame> kinds;
    kinds.reserve(data_protocols.size());
    for (const auto protocol : data_protocols)
        kinds.push_back(data_request(device, data_bit(protocol)));
    return kinds;
}

Change SechClient::reset(const DeviceInfo& device, std::string_view kind) {
    if (device.state == DeviceInfo::State::unassigned)
        fail(Status::refused,
             "sech:0.0 takes no command but GetID; give it an ID with the vendor's ESM Configuration tool");
    const bool into_bootloader = kind == "bootloader";
    order_restart(device, into_bootloader);
    if (into_bootloader)
        return {device.device, device.serial,
                "state",       "running",
                "bootloader",  "the module has gone silent, but its bootloader's protocol is not published"};
    if (!session_.dry_run())
        await_return(device);
    return {device.device, device.serial, "state", "running", "restarted"};
}

void SechClient::order_restart(const DeviceInfo& device, bool into_bootloader) {
    const Frame order = request(restart, device.address()).raise("bootloader", into_bootloader);
    session_.require_harmless(order, family());
    if (into_bootloader)
        session_.require_consent(
            text("this stops {} from monitoring and balancing its cells, and canvolt cannot bring it "
                 "out of its bootloader",
                 device.name()));
    // The document shows no reply to a restart, so going silent counts as well.
    const auto has_restarted = [&] {
        const bool acknowledged =
            session_.await(reply_to(restart, device.address()), session_.timeout() / 4).has_value();
        return into_bootloader ? !answers(device, tries) : acknowledged || !answers(device, 2);
    };
    if (!until_confirmed([&] { send_change(order); }, has_restarted))
        fail(Status::no_answer, "{} shows no sign of restarting; run this again", device.name());
}

void SechClient::await_return(const DeviceInfo& device) {
    for (const auto deadline = session_.now() + longest_restart; !answers(device, 1);) {
        if (session_.now() >= deadline)
            fail(Status::no_answer, "{} has not come back; if its ID or bit rate was changed, scan for it",
                 device.name());
    }
}

std::unique_ptr<Client> Sech::client(Session& session) const {
    return std::make_unique<SechClient>(session, *this, identifiers_);
}

} // namespace canvolt::sech
