// Automatic sending. One frame sets both what is sent and how often. No request reads either back, so canvolt
// finds both by listening to the module.

#include "canvolt/family/sech/client.hpp"

namespace canvolt::sech {
namespace {

constexpr Steps cycle_steps{Steps::Unit::milliseconds, 10, 5, 1000};
constexpr std::int64_t default_cycle = 50;
/// canvolt listens for a slower cycle only if `set` has to keep that cycle.
constexpr Duration slowest_usual_cycle = 1s;

std::string show_data(std::int64_t data) {
    if (data == 0 || data == all_data)
        return data == 0 ? "off" : "on";
    return read_message(get_data, Frame{{}, {static_cast<std::uint8_t>(data), 0, 0, 0}})["messages"];
}

} // namespace

std::int64_t Sech::parse_setting(std::string_view key, std::string_view value) const {
    if (key == "cycle")
        return cycle_steps.parse(key, value);
    if (equal_ignoring_case(value, "on") || equal_ignoring_case(value, "off"))
        return parse_switch(key, value) ? all_data : 0;
    return parse_flags(key, value, data_flags);
}

void Sech::check_settings(const Settings& settings) const {
    if (find_setting(settings, "automatic") == 0 && settings.contains("cycle"))
        fail(Status::usage, "a cycle makes no sense with automatic=off");
}

std::map<std::string_view, std::string> SechClient::read_settings(const DeviceInfo& device) {
    const auto sending = observe_sending(device.address(), slowest_usual_cycle);
    if (sending.cycle == 0)
        return {};
    return {{"automatic", show_data(sending.data)}, {"cycle", cycle_steps.show(sending.cycle)}};
}

void SechClient::apply(std::span<const DeviceInfo> devices, const Settings& settings,
                       std::optional<Duration> /*hold*/, const OnChange& report) {
    for (const auto& device : devices)
        apply_to(device, settings, report);
}

void SechClient::apply_to(const DeviceInfo& device, const Settings& settings, const OnChange& report) {
    family().check_settings(settings);
    const auto was = sending_before(device, settings);
    const auto wanted = sending_wanted(device, settings, was);
    store_sending(device, was, wanted);

    const auto known = [](std::int64_t count, std::string shown) {
        return count != 0 ? std::optional{std::move(shown)} : std::nullopt;
    };
    report({device.device, device.serial, "automatic", known(was.data, show_data(was.data)),
            show_data(wanted.data)});
    if (wanted.data != 0)
        report({device.device, device.serial, "cycle", known(was.cycle, cycle_steps.show(was.cycle)),
                cycle_steps.show(wanted.cycle)});
}

SechClient::Sending SechClient::sending_before(const DeviceInfo& device, const Settings& settings) {
    const auto require_no_other_host = [&] {
        if (session_.last_heard(identifiers_.of(Protocol::data_request, device.address())) != nullptr)
            fail(Status::refused,
                 "another host is polling {}, so a change could not be confirmed; stop it first",
                 device.name());
    };
    auto was = observe_sending(device.address(), slowest_usual_cycle);
    require_no_other_host();
    const bool replaces_all =
        settings.contains("automatic") && (settings.contains("cycle") || settings.at("automatic") == 0);
    if (was.cycle != 0 || replaces_all)
        return was;

    session_.notify(
        text("listening to {} to find the setting that you did not give; give both keys to skip that",
             device.name()));
    const auto heard_before = was.data;
    was = observe_sending(device.address(), cycle_steps.duration(cycle_steps.most));
    was.data |= heard_before;
    require_no_other_host();
    return was;
}

SechClient::Sending SechClient::sending_wanted(const DeviceInfo& device, const Settings& settings,
                                               Sending was) const {
    const auto data = find_setting(settings, "automatic");
    const auto cycle = find_setting(settings, "cycle");
    if (data == 0)
        return {};
    if (was.data == 0) {
        if (!data)
            session_.notify(
                text("{} sends nothing by itself, so a cycle turns all its messages on", device.name()));
        return {data.value_or(all_data), cycle.value_or(default_cycle)};
    }
    if (!cycle && was.cycle == 0)
        fail(Status::refused, "the cycle of {} could not be measured, so it cannot be kept; give cycle= too",
             device.name());
    return {data.value_or(was.data), cycle.value_or(was.cycle)};
}

void SechClient::store_sending(const DeviceInfo& device, Sending was, Sending wanted) {
    const auto store = [&] {
        for (int count = 0; count < 2; ++count) // twice, since nothing acknowledges it
            send_change(data_request(device.address(), wanted.data | 1, wanted.cycle));
    };
    const auto slowest_before = was.cycle != 0 ? slowest_usual_cycle : cycle_steps.duration(cycle_steps.most);
    if (!until_confirmed(store, [&] { return is_sending(device, wanted, slowest_before); }))
        fail(Status::refused, "{} does not send as it was told to", device.name());
}

SechClient::Sending SechClient::observe_sending(Address address, Duration slowest) {
    session_.listen(session_.timeout() / 4); // answers to a request may still be coming
    const auto is_data = data_from(address);
    Sending sending;
    std::optional<CanId> timed;
    const auto starts_a_cycle = [&](const Frame& frame) {
        if (!is_data(frame))
            return false;
        const auto protocol = identifiers_.protocol_of(frame.id);
        sending.data |= data_bit(protocol);
        if (protocol == Protocol::cells && frame.data[0] != 0)
            return false;
        timed = timed.value_or(frame.id);
        return frame.id == timed;
    };
    if (const auto period = measure_period(starts_a_cycle, slowest))
        sending.cycle = std::clamp(cycle_steps.nearest(*period), cycle_steps.fewest, cycle_steps.most);
    return sending;
}

bool SechClient::is_sending(const DeviceInfo& device, Sending wanted, Duration slowest_before) {
    if (wanted.data == 0)
        return has_period(data_from(device.address()), 0s, {}, slowest_before) && answers(device, tries);
    const auto seen = observe_sending(device.address(), cycle_steps.duration(wanted.cycle));
    return seen.data == wanted.data && std::abs(seen.cycle - wanted.cycle) <= wanted.cycle / 20;
}

} // namespace canvolt::sech
