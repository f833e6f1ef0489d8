#include "canvolt/family/maxwell/client.hpp"

namespace canvolt::maxwell {
namespace {

/// One step for each of the three messages.
constexpr std::int64_t fastest_count = 3;
/// A controller that keeps setting the interval wins. Each round of a contest would wear the module's EEPROM.
constexpr unsigned most_times_woken_again = 10;

std::int64_t count_for(Duration interval) {
    return std::clamp<std::int64_t>(interval / interval_steps.duration(1), fastest_count, interval_steps.most);
}

bool suffices(Interval interval, Pace pace) {
    return interval.mask == all_cyclic_messages &&
           within(interval.count, 1, count_for(std::max(pace.interval, pace.slowest)));
}

std::string to_settings(Interval interval) {
    return text("interval={} mask={}", interval_steps.show(interval.count), interval.mask);
}

/// Runs a step for one module. Its failure is reported, and does not keep the others from being read.
void reporting_failure(Session& session, std::string_view what, const std::function<void()>& step) {
    try {
        step();
    } catch (const Interrupted&) {
        throw;
    } catch (const Error& error) {
        if (error.status() == Status::io)
            throw;
        session.notify(text("could not {}: {}", what, error.what()));
    }
}

} // namespace

IntervalKeeper::IntervalKeeper(MaxwellClient& client, Session& session)
    : client_{client}, session_{session}, journal_{session.state_file("intervals"), session.dry_run(),
                                                   [&session](const Diagnostic& note) {
                                                       session.notify(note.message);
                                                   }} {}

std::string IntervalKeeper::serial_of(const DeviceInfo& device) {
    return device.serial.empty() ? client_.read_serial(device.address().first) : device.serial;
}

bool IntervalKeeper::is_reading(const std::string& board_serial) const {
    return std::ranges::any_of(
        readings_, [&board_serial](const auto& entry) { return entry.second.serial == board_serial; });
}

Interval IntervalKeeper::read(unsigned module) {
    const auto pretended = pretended_.find(module);
    return pretended != pretended_.end() ? pretended->second : client_.read_interval(module);
}

void IntervalKeeper::write(unsigned module, Interval interval, bool read_back) {
    client_.write_interval(module, interval, read_back);
    if (session_.dry_run())
        pretended_[module] = interval;
}

/// Drops an entry that is out of date, because someone else has given the module its `current` setting.
std::optional<WokenModule> IntervalKeeper::entry_in_effect(const std::string& board_serial, Interval current,
                                                           const Reading* reading) {
    auto entry = journal_.find(board_serial);
    // Another reader would have changed the revision. So this was a program that knows no journal, such as the
    // vendor's tool, and its setting counts even if it happens to equal the temporary one.
    const bool was_set_by_other_program =
        entry && reading != nullptr && reading->was_overwritten && reading->revision == entry->revision;
    if (entry && entry->is_temporary(current) && !was_set_by_other_program)
        return entry;
    journal_.remove(board_serial);
    return std::nullopt;
}

std::unique_ptr<Undo> IntervalKeeper::wake(const DeviceInfo& device, Pace pace) {
    const unsigned module = device.address().first;
    const auto [place, is_new] = readings_.try_emplace(module, Reading{serial_of(device), pace});
    auto undo = is_new ? std::make_unique<Undo>(session_, "restore " + device.name(),
                                                [this, module] { end_reading(module); })
                       : nullptr;
    auto& reading = place->second;
    reading.interval = read(module);
    if (!suffices(reading.interval, pace)) {
        const auto bus_lock = session_.lock(); // not in the middle of another process's flash or set-id
        make_sending(module, reading);
    } else if (journal_.find(reading.serial)) {
        make_sending(module, reading);
    }
    return undo;
}

void IntervalKeeper::make_sending(unsigned module, Reading& reading) {
    const auto lock = journal_.lock();
    const auto current = reading.interval = read(module);
    const auto entry = entry_in_effect(reading.serial, current, &reading);
    reading.was_overwritten = false;
    reading.revision = entry ? entry->revision : 0;
    // A reader keeps another's temporary setting too. To `check`, a return to a slower one would be a dropout.
    const bool is_enough = suffices(current, reading.pace);
    journal_.set_reading(reading.serial, entry || !is_enough);
    if (is_enough)
        return;

    const auto wanted = count_for(reading.pace.interval);
    const Interval temporary{within(current.count, 1, wanted) ? current.count : wanted, all_cyclic_messages};
    reading.revision = std::max(session_.now().time_since_epoch().count(), reading.revision + 1);
    journal_.put({reading.serial, module, entry ? entry->original : current, temporary,
                  entry ? current : temporary, reading.revision});
    reading.last_written = session_.now();
    // The cyclic messages confirm it. A read-back would put the temporary setting into everyone's logs.
    write(module, temporary, false);
    reading.interval = temporary;
}

void IntervalKeeper::keep_awake() {
    for (auto& entry : readings_) {
        const unsigned module = entry.first;
        auto& reading = entry.second;
        if (!reading.was_overwritten || reading.times_woken_again > most_times_woken_again)
            continue;
        if (reading.times_woken_again == most_times_woken_again) {
            session_.notify(text(
                "another host keeps changing the interval of maxwell:{}, so it is left to that host", module));
            ++reading.times_woken_again;
            continue;
        }
        const auto last_written = reading.last_written;
        reporting_failure(session_, text("keep maxwell:{} sending", module),
                          [&] { make_sending(module, reading); });
        reading.was_overwritten = false;
        reading.times_woken_again += reading.last_written != last_written ? 1U : 0U;
    }
}

void IntervalKeeper::end_reading(unsigned module) {
    auto& reading = readings_.at(module);
    if (const auto entry = journal_.find(reading.serial)) {
        session_.clean_up(text("put maxwell:{} back to {}{}", module, to_settings(entry->original),
                               journal_.is_shared() ? ", which the next run that finds it will do" : ""),
                          [&] {
                              const auto lock = journal_.lock();
                              journal_.set_reading(reading.serial, false);
                              if (journal_.has_other_readers(reading.serial) || !journal_.find(reading.serial))
                                  return;
                              // Another process may have moved it with set-id, and put another module in its
                              // place.
                              restore(journal_.is_shared() ? client_.locate(reading.serial, module) : module,
                                      reading.serial, &reading);
                          });
    }
    journal_.set_reading(reading.serial, false);
    readings_.erase(module);
}

/// Returns whether the module had to be changed.
bool IntervalKeeper::restore(unsigned module, const std::string& board_serial, const Reading* reading) {
    const auto entry = entry_in_effect(board_serial, read(module), reading);
    if (entry)
        write(module, entry->original, true);
    journal_.remove(board_serial);
    return entry.has_value();
}

void IntervalKeeper::restore_abandoned(std::span<const DeviceInfo> found) {
    for (const auto& entry : journal_.entries()) {
        const auto device = std::ranges::find(found, entry.serial, &DeviceInfo::serial);
        if (device == found.end() || device->state != DeviceInfo::State::ok || is_reading(entry.serial))
            continue;
        const auto back_to = text("{} back to {}", device->name(), to_settings(entry.original));
        reporting_failure(session_, "put " + back_to, [&] {
            const auto lock = journal_.lock();
            if (!journal_.has_other_readers(entry.serial) &&
                restore(device->address().first, entry.serial, nullptr))
                session_.notify(text("{} {}; an earlier run had changed that to read it, and was interrupted",
                                     session_.dry_run() ? "would put" : "put", back_to));
        });
    }
}

std::optional<Frame> IntervalKeeper::hear(const Frame& frame) {
    if (frame.direction != Direction::received || frame.type != FrameType::data ||
        service_of(frame.id) != Service::configuration || frame.length != 8)
        return std::nullopt;
    const unsigned module = module_of(frame.id);
    if (frame.data[0] == set_interval.code && client_.nodes().is_master(frame.id)) {
        for (auto& [id, reading] : readings_) {
            // Some adapters and gateways hand back the frames that this process has sent.
            const bool is_echo = frame.time < reading.last_written + session_.timeout() &&
                                 frame.data[1] <= count_for(reading.pace.interval) &&
                                 frame.data[2] == all_cyclic_messages;
            reading.was_overwritten |= (module == id || module == broadcast) && !is_echo;
        }
    }
    if (frame.data[0] != get_interval.code || !client_.nodes().is_module(frame.id))
        return std::nullopt;
    const auto reading = readings_.find(module);
    for (const auto& entry : journal_.entries()) {
        const bool is_its =
            reading == readings_.end() ? entry.module == module : entry.serial == reading->second.serial;
        if (is_its && entry.is_temporary(interval_in(frame)))
            return with_interval(frame, entry.original);
    }
    return std::nullopt;
}

Interval IntervalKeeper::users_setting(const DeviceInfo& device) {
    const auto board_serial = serial_of(device);
    const auto lock = journal_.lock();
    const auto current = read(device.address().first);
    const auto entry = entry_in_effect(board_serial, current, nullptr);
    return entry ? entry->original : current;
}

Interval IntervalKeeper::set(const DeviceInfo& device, std::optional<std::int64_t> count,
                             std::optional<std::int64_t> mask) {
    const unsigned module = device.address().first;
    const auto board_serial = serial_of(device);
    const auto lock = journal_.lock();
    const auto current = read(module);
    const auto entry = entry_in_effect(board_serial, current, nullptr);
    const auto was = entry ? entry->original : current;
    if (const Interval wanted{count.value_or(was.count), mask.value_or(was.mask)}; wanted != current)
        write(module, wanted, true);
    journal_.remove(board_serial); // so that no reader restores anything
    return was;
}

Duration IntervalKeeper::period_of(unsigned module) const {
    const auto reading = readings_.find(module);
    return reading == readings_.end() ? 0s : interval_steps.duration(reading->second.interval.count);
}

} // namespace canvolt::maxwell
