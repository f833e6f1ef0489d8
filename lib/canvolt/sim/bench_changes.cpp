// The changes that happen to a bench during a run.

#include "canvolt/sim/bench.hpp"

namespace canvolt {
namespace {

constexpr std::string_view change_forms = "write KEY=VALUE, unplug, plug-in or power-cycle after the device";

std::string value_in(const Properties::List& state, std::string_view key) {
    const auto found = std::ranges::find(state, key, &Properties::List::value_type::first);
    return found == state.end() ? "" : found->second;
}

std::string address_of(const BenchDevice& device) {
    return to_string(Device{device.family->name(), device.model->address()});
}

bool is_named(const BenchDevice& device, std::string_view name) {
    const auto end = std::min(name.find_first_of(":@"), name.size());
    if (!equal_ignoring_case(name.substr(0, end), device.family->name()))
        return false;
    if (end == name.size())
        return true;
    const auto rest = name.substr(end + 1);
    if (name[end] == ':')
        return device.family->parse_address(rest) == device.model->address();
    const auto state = device.state();
    return !rest.empty() && (equal_ignoring_case(rest, value_in(state, "serial")) ||
                             equal_ignoring_case(rest, value_in(state, "label")));
}

BenchChange::Action action_in(const Properties::List& values) {
    using enum BenchChange::Action;
    if (values.empty())
        fail(Status::usage, "the change is missing; {}", change_forms);
    for (const auto& [word, action] :
         {std::pair{"unplug", unplug}, {"plug-in", plug_in}, {"power-cycle", power_cycle}}) {
        if (std::ranges::count(values, word, &Properties::List::value_type::first) == 0)
            continue;
        if (values.size() > 1 || !values.front().second.empty())
            fail(Status::usage,
                 "{} must be the only word after the device; give other changes a line of their own", word);
        return action;
    }
    return set;
}

/// Tries the values on a copy, so that a bad one is found before the run, and changes nothing.
void require_settable(const BenchDevice& device, const Properties::List& values) {
    const auto copy = device.family->model(device.model->address(), device.model->rate());
    Properties properties{values};
    copy->exchange_all(properties);
    properties.require_all_known();
}

} // namespace

Properties::List BenchDevice::state() const {
    Properties properties;
    model->exchange_all(properties);
    return properties.listed();
}

void BenchDevice::set_for_this_run(const Properties::List& values) {
    Properties properties{values};
    model->exchange_all(properties);
    const auto now = state();
    for (const auto& [key, before] : properties.listed()) {
        if (!properties.is_given(key))
            continue;
        auto& value = temporary.try_emplace(key, TemporaryValue{before, before}).first->second;
        if (value.after != before) // a host has changed it since the last change
            value.before = before;
        value.after = value_in(now, key);
    }
}

std::vector<std::size_t> Bench::devices_named(std::string_view name) const {
    std::vector<std::size_t> named;
    for (std::size_t index = 0; index < devices.size(); ++index) {
        if (is_named(devices[index], name))
            named.push_back(index);
    }
    return named;
}

BenchChange Bench::parse_change(std::string_view words) const {
    BenchChange change;
    auto name = take_word(words);
    if (equal_ignoring_case(name, "at")) {
        change.after = parse_duration(take_word(words));
        name = take_word(words);
    }
    change.devices = devices_named(name);
    if (change.devices.empty())
        fail(Status::usage,
             "the bench has no device '{}'; name it by the address on its own line, or as family@serial",
             printable(name.substr(0, 40)));
    change.values = parse_properties(words);
    change.action = action_in(change.values);
    if (change.action == BenchChange::Action::set)
        require_settable(devices[change.devices.front()], change.values);
    return change;
}

/// After `set-id`, the name in an `at` line may mean another device, or none. Then the line follows its
/// devices.
std::string Bench::change_to_text(std::string_view words, const BenchChange& change) const {
    auto rest = words;
    take_word(rest);
    const auto time = take_word(rest);
    if (devices_named(take_word(rest)) == change.devices)
        return std::string{words};
    std::vector<std::string> lines;
    for (const auto index : change.devices) {
        const auto& device = devices[index];
        const auto serial = value_in(device.state(), "serial");
        const bool needs_serial = devices_named(address_of(device)).size() > 1 && !serial.empty();
        lines.push_back(text("at {} {} {}", time,
                             needs_serial ? text("{}@{}", device.family->name(), serial) : address_of(device),
                             trim(rest)));
    }
    return join(lines, "\n");
}

} // namespace canvolt
