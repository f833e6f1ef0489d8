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
        // One part a round, since the document does not say that a module queues commands.
        if (found.label.empty())
            probes.frames.push_back(request(*label_commands[(search.round + 2) % 3], found.address().first));
    }
    return probes;
}

Checklist MaxwellClient::checklist(Address device, std::size_t parts) const {
    auto list = Client::checklist(device, parts);
    list.patience = silent_window + 1s;
    return list;
}

MaxwellClient::Interval MaxwellClient::read_interval(unsigned module) {
    const auto reply = query(get_interval, module);
    return {reply.data[1], reply.data[4] & all_cyclic_messages};
}

void MaxwellClient::write_interval(unsigned module, Interval interval) {
    const Frame frame = request(set_interval, module).put(u8(1), interval.count).put(u8(2), interval.mask);
    if (!until_confirmed([&] { try_order(set_interval, frame); },
                         [&] { return read_interval(module) == interval; }))
        fail(Status::refused, "maxwell:{} does not keep the interval {}", module,
             interval_steps.show(interval.count));
}

std::unique_ptr<Undo> MaxwellClient::wake(Address device, Duration interval) {
    const unsigned module = device.first;
    const auto wanted = std::clamp<std::int64_t>(interval / interval_steps.duration(1), 3, interval_steps.most);
    const auto suffices = [wanted](Interval current) {
        return within(current.count, 1, wanted) && current.mask == all_cyclic_messages;
    };
    if (suffices(read_interval(module)))
        return nullptr;

    const auto lock = session_.lock();
    const auto before = read_interval(module);
    const Interval awake{within(before.count, 1, wanted) ? before.count : wanted, all_cyclic_messages};
    auto undo = std::make_unique<Undo>(session_,
                                       text("put maxwell:{} back to interval={} mask={}", module,
                                            interval_steps.show(before.count), before.mask),
                                       [this, module, before, awake] {
                                           // Anything else is a setting that someone has made since.
                                           if (read_interval(module) == awake)
                                               write_interval(module, before);
                                       });
    write_interval(module, awake);
    return undo;
}

Record MaxwellClient::read_cyclic(unsigned module, const Message& message) {
    const auto awake = wake(Address{module}, 0s);
    const auto service =
        static_cast<Service>(std::ranges::find(cyclic_messages, &message) - cyclic_messages.begin() + 1);
    session_.catch_up();
    const auto frame = session_.await(
        [&](const Frame& heard) {
            return heard.id == nodes_.from_module(module, service) && message.length.allows(heard.length);
        },
        silent_window + 1s);
    if (!frame)
        fail_without_answer(Address{module});
    return read_message(message, *frame, {.swapped = big_endian_});
}

std::unique_ptr<Client> Maxwell::client(Session& session) const {
    return std::make_unique<MaxwellClient>(session, *this, options_);
}

} // namespace canvolt::maxwell
