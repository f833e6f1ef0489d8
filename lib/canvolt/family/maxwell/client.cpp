// Single exchanges with a module, and finding and reading modules.

#include "canvolt/family/maxwell/client.hpp"

namespace canvolt::maxwell {

FrameBuilder exchange_frame(CanId id, std::uint8_t code, const Message& message) {
    FrameBuilder frame{id, message, unused_byte};
    frame.put(u8(0), code);
    if (message.length.most == 8)
        frame.put(module_byte, is_rescue(id) ? broadcast : module_of(id));
    return frame;
}

Serial to_serial(const std::string& digits) {
    Serial bytes{};
    const auto read = hex_to_bytes(digits);
    if (!read || read->size() != bytes.size())
        fail(Status::no_answer,
             "a maxwell module did not state its serial; check the wiring and run this again");
    std::ranges::copy(*read, bytes.begin());
    return bytes;
}

std::string serial_in(const Frame& reply) {
    return hex(std::span{reply.data}.subspan(1, Serial{}.size()));
}

Interval interval_in(const Frame& reply) {
    return {reply.data[1], reply.data[4] & all_cyclic_messages};
}

Frame with_interval(Frame reply, Interval interval) {
    // Bytes 2 and 3 hold the same time in a unit that the document does not give, so they are scaled.
    const auto period = u16le(2)(reply) * interval.count / std::max<std::int64_t>(reply.data[1], 1);
    reply.data[1] = static_cast<std::uint8_t>(interval.count);
    reply.data[2] = static_cast<std::uint8_t>(period);
    reply.data[3] = static_cast<std::uint8_t>(period >> 8);
    reply.data[4] = static_cast<std::uint8_t>(interval.mask);
    return reply;
}

FrameBuilder MaxwellClient::request(const Command& command, unsigned module) const {
    return exchange_frame(nodes_.to_module(module, command.service), command.code, command.request);
}

Accept MaxwellClient::reply_to(const Command& command, unsigned module) const {
    return [&command, module, id = nodes_.from_module(module, command.service)](const Frame& frame) {
        if (frame.id != id)
            return false;
        if (frame.data[0] == error_code && frame.data[1] == command.code &&
            error_reply.length.allows(frame.length))
            fail(Status::refused, "maxwell:{} refused {}: {}", module, command.request.name,
                 read_message(error_reply, frame)["error"]);
        return frame.data[0] == command.code && command.reply.length.allows(frame.length);
    };
}

std::optional<Frame> MaxwellClient::try_query(const Command& command, unsigned module) {
    return ask(request(command, module), reply_to(command, module));
}

Frame MaxwellClient::query(const Command& command, unsigned module) {
    const auto reply = try_query(command, module);
    if (!reply)
        fail_without_answer(Address{module});
    return *reply;
}

bool MaxwellClient::try_order(const Command& command, const Frame& frame) {
    const auto acknowledgement = reply_to(command, module_of(frame.id));
    return until_confirmed([&] { send_change(frame); },
                           [&] { return session_.await(acknowledgement, session_.timeout()).has_value(); });
}

void MaxwellClient::order(const Command& command, const Frame& frame) {
    if (!try_order(command, frame))
        fail_without_answer(Address{module_of(frame.id)});
}

bool MaxwellClient::answers(const std::string& board_serial, unsigned module) {
    const auto is_reply = reply_to(get_serial, module);
    return succeeds_despite_silence([&] {
        return ask(request(get_serial, module),
                   [&](const Frame& frame) { return is_reply(frame) && serial_in(frame) == board_serial; })
            .has_value();
    });
}

std::vector<DeviceInfo> MaxwellClient::roll_call() {
    std::vector<DeviceInfo> found;
    for (int quiet = 0; quiet < tries && found.size() < most_devices; ++quiet) {
        const auto take_note = [&](const Frame& frame) {
            const unsigned module = module_of(frame.id);
            if (reply_to(get_serial, module)(frame) &&
                std::ranges::count(found, serial_in(frame), &DeviceInfo::serial) == 0) {
                found.push_back({device_at(Address{module}), serial_in(frame)});
                quiet = -1;
            }
            return false;
        };
        send(request(get_serial, broadcast));
        session_.await(take_note, session_.timeout() / 4);
    }
    return found;
}

Probes MaxwellClient::probes(const Search& search) const {
    Probes probes;
    if (search.early)
        return probes;
    probes.frames.push_back(request(get_serial, broadcast));
    if (search.thorough && search.round % 2 == 1) {
        probes.frames.clear();
        for (unsigned module = 1; module <= last_module; ++module)
            probes.frames.push_back(request(get_serial, module));
    }
    for (const auto& found : search.found) {
        if (found.state != DeviceInfo::State::ok)
            continue;
        if (found.firmware.empty())
            probes.frames.push_back(request(get_version, found.address().first));
        // The label comes in three parts. One is asked in each round, since the document does not say that a
        // module queues commands.
        if (found.label.empty())
            probes.frames.push_back(request(*label_commands[(search.round + 2) % 3], found.address().first));
    }
    return probes;
}

Checklist MaxwellClient::checklist(Address device, std::size_t parts) const {
    auto list = Client::checklist(device, parts);
    list.patience = silent_window + 1s + 2 * intervals_.period_of(device.first); // one frame may get lost
    // A status from before the module was woken may be 10 s old, and its total then does not fit the new taps.
    list.round = intervals_.period_of(device.first);
    return list;
}

std::string MaxwellClient::read_serial(unsigned module) {
    return serial_in(query(get_serial, module));
}

unsigned MaxwellClient::locate(const std::string& board_serial, unsigned last_id) {
    if (answers(board_serial, last_id))
        return last_id;
    for (const auto& found : roll_call()) {
        if (found.serial == board_serial && found.address() != Address{unassigned})
            return found.address().first;
    }
    fail_without_answer(Address{last_id});
}

Interval MaxwellClient::read_interval(unsigned module) {
    return interval_in(query(get_interval, module));
}

void MaxwellClient::write_interval(unsigned module, Interval interval, bool read_back) {
    const Frame frame = request(set_interval, module).put(u8(1), interval.count).put(u8(2), interval.mask);
    if (!read_back)
        return order(set_interval, frame);
    if (!until_confirmed([&] { try_order(set_interval, frame); },
                         [&] { return read_interval(module) == interval; }))
        fail(Status::refused, "maxwell:{} does not keep the interval {}", module,
             interval_steps.show(interval.count));
}

std::unique_ptr<Undo> MaxwellClient::wake_briefly(const DeviceInfo& device) {
    return intervals_.wake(device, 0s);
}

Record MaxwellClient::read_cyclic(unsigned module, const Message& message) {
    const auto service =
        static_cast<Service>(std::ranges::find(cyclic_messages, &message) - cyclic_messages.begin() + 1);
    session_.catch_up();
    const auto frame = session_.await(
        [&](const Frame& heard) {
            return heard.id == nodes_.from_module(module, service) && message.length.allows(heard.length);
        },
        checklist(Address{module}, 0).patience);
    if (!frame)
        fail_without_answer(Address{module});
    return read_message(message, *frame, {.swapped = big_endian_});
}

std::unique_ptr<Client> Maxwell::client(Session& session) const {
    return std::make_unique<MaxwellClient>(session, *this, options_);
}

} // namespace canvolt::maxwell
