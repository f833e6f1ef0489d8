#include "canvolt/family/ioxus/client.hpp"
#include "canvolt/protocol/link_mover.hpp"

namespace canvolt::ioxus {
namespace {

constexpr unsigned level_for_addresses = 1;
constexpr unsigned level_for_rating = 2;

std::string rating_name(std::int64_t code) {
    const auto name = name_of(rating_names, code);
    return name.empty() ? text("unknown_{}", code) : std::string{name};
}

} // namespace

std::int64_t Ioxus::parse_setting(std::string_view key, std::string_view value) const {
    if (key == "module-voltage") {
        // The three highest ratings share one code, which `set` prints as 96V-128V.
        const auto printed = value_of(rating_names, value);
        return printed ? *printed : parse_rating(value).code;
    }
    return (key == "interval" ? interval_steps : sample_steps).parse(key, value);
}

void IoxusClient::require_usable(Address address) const {
    for (const auto* command : {&get_identity, &set_unlock_level})
        session_.require_harmless(request(*command, address), family());
}

bool IoxusClient::is_usable(Address address) const {
    return may_send(request(get_identity, address)) && may_send(request(set_unlock_level, address));
}

void IoxusClient::move(const DeviceInfo& device, Address to) {
    const auto from = device.address();
    // Two modules at one address would both take the new one.
    require_sole_hearer(device);
    require_usable(to);
    require_free(to);

    std::vector<Address> places{to, from};
    const Undo lock{session_, text("lock the ioxus module with serial {}", device.serial),
                    [&] { relock(places); }};
    set_level(from, level_for_addresses);
    const bool regroups = to.first != from.first;
    if (!until_confirmed(
            [&] { configure(regroups ? set_group : set_module_id, from, regroups ? to.first : to.second); },
            [&] { return answers(device, to); }))
        fail(Status::no_answer, "{} does not answer at {}; it may have either address, so run this again",
             device.name(), to_string(to));
    places = {to};
}

Address IoxusClient::next_step(Address from, Address to, const IsFree& is_free) const {
    if (from.first == to.first || from.second == to.second)
        return to;
    // Group and module are separate commands, so the module passes through a third address.
    for (const Address between : {Address{from.first, to.second}, Address{to.first, from.second}}) {
        if (is_free(between) && is_usable(between))
            return between;
    }
    return parking_place(from, [&](Address here) {
        const Address there{to.first, here.second};
        return is_free(here) && is_free(there) && is_usable(there);
    });
}

Address IoxusClient::parking_place(Address from, const IsFree& is_free) const {
    for (unsigned module = last_module; module > factory_address.second; --module) {
        if (is_free({from.first, module}) && is_usable({from.first, module}))
            return {from.first, module};
    }
    fail(Status::refused, "ioxus group {} has no free address for the module to use meanwhile", from.first);
}

void IoxusClient::set_bitrate(std::span<const DeviceInfo> devices, Bitrate rate, Duration wait,
                              const OnChange& report) {
    LinkMover link{session_};
    const auto old_rate = link.original_rate();
    if (wait > 0s)
        link.require_control_for(rate);
    for (const auto& device : devices)
        require_sole_hearer(device);
    for (const auto& device : devices) {
        configure(ioxus::set_bitrate, device.address(),
                  static_cast<unsigned>(std::ranges::find(bitrates, rate) - bitrates.begin()), 3);
        if (!answers(device, device.address()))
            fail_without_answer(device.address());
    }

    std::string doubt =
        "it takes effect at the next power cycle, and cannot be read until then; --wait confirms it";
    if (old_rate == rate) {
        doubt.clear();
    } else if (wait > 0s && !session_.dry_run()) {
        follow_power_cycle({devices.begin(), devices.end()}, link, rate, wait);
        link.stay();
        doubt = old_rate ? "" : "the module came back, but the rate cannot be confirmed on a virtual interface";
    } else if (!session_.dry_run()) {
        session_.notify(text("a power cycle is needed; after it, use --bitrate {}", to_string(rate)));
    }
    // Some drivers do not tell the kernel their rate.
    const auto was = old_rate && *old_rate != Bitrate{} ? std::optional{to_string(*old_rate)} : std::nullopt;
    for (const auto& device : devices)
        report({device.device, device.serial, "bitrate", was, to_string(rate), doubt});
}

void IoxusClient::follow_power_cycle(std::vector<DeviceInfo> devices, LinkMover& link, Bitrate rate,
                                     Duration wait) {
    session_.notify(text("switch the modules off and on; waiting up to {}", to_string(wait)));
    const auto deadline = session_.now() + wait;
    const auto pause = [&](const DeviceInfo& awaited, std::string_view what) {
        if (session_.now() >= deadline)
            fail(Status::no_answer, "{} {}; it is set to take {} at its next power cycle", awaited.name(), what,
                 to_string(rate));
        despite_silence([&] { session_.listen(100ms); });
    };
    while (answers(devices.front(), devices.front().address(), 3))
        pause(devices.front(), "was not switched off");
    link.move_to(rate);
    for (const auto& device : devices) {
        while (!answers(device, device.address(), 1))
            pause(device, "went silent and has not come back at the new rate");
    }
}

Change IoxusClient::unlock(const DeviceInfo& device, std::optional<unsigned> level) {
    const unsigned wanted = level.value_or(level_for_addresses);
    if (wanted >= passwords.size())
        fail(Status::refused,
             "ioxus has no level {}; 1 unlocks the address, 2 the module voltage too, and 0 locks", wanted);
    require_sole_hearer(device);
    const unsigned was = level_in(settings_of(device.address()).data[3]);
    Undo lock{session_, "lock " + device.name(), [&] { set_level(device.address(), 0); }};
    // The two minutes count from a change to a higher level, so only a fresh unlock has a known end.
    if (wanted > 0 && was >= wanted)
        set_level(device.address(), 0);
    const auto start = session_.now();
    set_level(device.address(), wanted);
    lock.dismiss();

    Change change{device.device, device.serial, "unlock-level", std::to_string(was), std::to_string(wanted)};
    change.details.add_integer("unlock_level", wanted);
    if (wanted > 0)
        change.details.add_integer(Key{"expires_in", "s"}, (start + unlock_lasts - session_.now()) / 1s);
    return change;
}

std::optional<std::string> IoxusClient::broadcast_interval(Address device) {
    // Longer intervals, up to 25.5 s, would take too long to tell from none.
    const auto period = measure_period(reply_from(status, device), 1s);
    return period ? std::optional{interval_steps.show(interval_steps.nearest(*period))} : std::nullopt;
}

std::map<std::string_view, std::string> IoxusClient::read_settings(const DeviceInfo& device) {
    std::map<std::string_view, std::string> values{
        {"module-voltage", rating_name(rating_byte(settings_of(device.address())))}};
    if (const auto interval = broadcast_interval(device.address()))
        values["interval"] = *interval;
    return values;
}

void IoxusClient::apply(std::span<const DeviceInfo> devices, const Settings& wanted,
                        std::optional<Duration> /*hold*/, const OnChange& report) {
    for (const auto& device : devices)
        apply_to(device, wanted, report);
}

void IoxusClient::apply_to(const DeviceInfo& device, const Settings& wanted, const OnChange& report) {
    require_sole_hearer(device);
    if (const auto code = find_setting(wanted, "module-voltage"))
        report(change_rating(device, *code));
    if (const auto count = find_setting(wanted, "sample-interval")) {
        configure(set_sample_interval, device.address(), static_cast<unsigned>(*count), 3);
        settings_of(device.address());
        report({device.device, device.serial, "sample-interval", std::nullopt, sample_steps.show(*count),
                "the module neither acknowledges nor reports it"});
    }
    if (const auto count = find_setting(wanted, "interval"))
        report(change_interval(device, *count));
}

Change IoxusClient::change_interval(const DeviceInfo& device, std::int64_t count) {
    const auto address = device.address();
    const auto was = broadcast_interval(address);
    const auto slowest = was ? 1s : interval_steps.duration(interval_steps.most);
    if (!session_.dry_run() && (count == 0 ? !was : count > 20))
        session_.notify(text("listening to {} for long enough to confirm that", device.name()));
    const auto took_effect = [&] {
        // Silence counts only from a module that is still there.
        return has_period(reply_from(status, address), interval_steps.duration(count),
                          interval_steps.duration(1), slowest) &&
               answers(device, address);
    };
    if (!until_confirmed([&] { configure(set_interval, address, static_cast<unsigned>(count), 2); },
                         took_effect))
        fail(Status::refused, "{} is not heard at the interval {}; is another host polling it?", device.name(),
             interval_steps.show(count));
    return {device.device, device.serial, "interval", was, interval_steps.show(count)};
}

Change IoxusClient::change_rating(const DeviceInfo& device, std::int64_t code) {
    const auto address = device.address();
    const auto before = settings_of(address);
    Change change{device.device, device.serial, "module-voltage", rating_name(rating_byte(before)),
                  rating_name(code)};
    if (rating_byte(before) == code && level_in(before.data[3]) == 0)
        return change;

    const Undo lock{session_, "lock " + device.name(), [&] { set_level(address, 0); }};
    set_level(address, level_for_rating);
    if (!until_confirmed([&] { configure(set_module_voltage, address, static_cast<unsigned>(code)); },
                         [&] { return rating_byte(settings_of(address)) == code; }))
        fail(Status::refused, "{} does not take the module voltage {}", device.name(), change.now);
    if (!session_.dry_run())
        session_.notify(text("cycle the power of {} to save this, says the vendor", device.name()));
    return change;
}

} // namespace canvolt::ioxus
