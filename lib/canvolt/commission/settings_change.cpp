#include "canvolt/commission/settings_change.hpp"

#include "canvolt/commission/ready_devices.hpp"

namespace canvolt {

Settings parse_settings(const Family& family, std::span<const std::string> words) {
    family.require(Operation::set);
    const auto& known = family.traits().settings;
    std::vector<std::string> single_words;
    for (const auto& word : words)
        std::ranges::move(family.split_setting(word), std::back_inserter(single_words));
    Settings settings;
    for (const auto& word : single_words) {
        const auto [typed, value] = cut(word, '=');
        const auto* help = std::ranges::find(known, canonical_key(typed), &KeyHelp::key);
        if (help == known.end()) {
            std::vector<std::string> keys;
            for (const auto& other : known)
                keys.emplace_back(other.key);
            fail(Status::usage, "{} has no setting '{}'; it has {}; set-id and set-baud do the rest",
                 family.name(), typed, join(keys));
        }
        if (value ? trim(*value).empty() : help->values != "on|off")
            fail(Status::usage, "{} needs a value: {}", help->key, help->values);
        if (!settings.emplace(help->key, family.parse_setting(help->key, trim(value.value_or("")))).second)
            fail(Status::usage, "{} is given twice", help->key);
    }
    return settings;
}

void change_settings(Scanner& scanner, const Selector& selector, const Settings& settings,
                     std::optional<Duration> hold, const OnChange& report) {
    change_settings(scanner, {&selector, 1}, settings, hold, report);
}

void change_settings(Scanner& scanner, std::span<const Selector> selectors, const Settings& settings,
                     std::optional<Duration> hold, const OnChange& report) {
    auto& configuration = scanner.client_of(selectors.front().family->name()).configuration();
    const auto everyone = scanner.search(selectors);
    std::vector<DeviceInfo> chosen;
    for (const auto& selector : selectors) {
        const bool is_found = !select(everyone, {&selector, 1}).empty();
        for (auto& device : choose_ready(is_found ? everyone : configuration.find_with(settings), selector,
                                         scanner.session())) {
            if (std::ranges::count(chosen, device.device, &DeviceInfo::device) == 0)
                chosen.push_back(std::move(device));
        }
    }
    configuration.apply(chosen, settings, hold, report);
}

void list_settings(Scanner& scanner, const Selector& selector, RecordSink& results) {
    const auto list = [&](const Device& device, const std::map<std::string_view, std::string>& values) {
        for (const auto& help : selector.family->traits().settings) {
            Record record{device, "setting"};
            record.add_text("setting", help.key);
            if (const auto value = values.find(help.key); value != values.end())
                record.add_text("now", value->second);
            else
                record.add_null("now");
            results.take(record.add_text("range", help.values).add_text("meaning", help.meaning));
        }
    };
    std::vector<DeviceInfo> devices;
    try {
        devices = find_ready(scanner, selector);
    } catch (const Error&) {
        list({selector.family->name(), {}}, {}); // the keys are of use without a device too
        throw;
    }
    for (const auto& device : devices)
        list(device.device, scanner.client_of(device.device.family).configuration().read_settings(device));
}

void unlock_devices(Scanner& scanner, const Selector& selector, std::optional<unsigned> level,
                    const OnChange& report) {
    for (const auto& device : find_ready(scanner, selector))
        report(scanner.client_of(device.device.family).unlock(device, level));
}

} // namespace canvolt
