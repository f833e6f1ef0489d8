#include "canvolt/commission/rack/file/rack_writer.hpp"

#include "canvolt/commission/rack/file/serials.hpp"
#include "canvolt/commission/rack/rack_bus.hpp"
#include "canvolt/connect/near_misses.hpp"
#include "canvolt/connect/watch.hpp"
#include "canvolt/support/io/files.hpp"

namespace canvolt {
namespace {

/// Neighbouring devices that need the same lines.
struct SavedGroup {
    std::string_view family;
    std::string firmware;
    std::vector<std::string> settings;
    std::vector<std::string> devices{};
    std::vector<std::string> serials{};
};

/// What only a live bus tells.
struct BusFacts {
    /// 0 where it is unknown.
    Bitrate rate{};
    /// Each as `KEY = VALUE`.
    std::map<Device, std::vector<std::string>> settings{};
};

std::string toml_string(std::string_view value) {
    std::string quoted = "\"";
    for (const char character : value)
        quoted += character == '"' || character == '\\' ? std::string{'\\', character} : std::string{character};
    return quoted + '"';
}

/// Short lists stay on one line. Longer ones get a line for each item, which is easier to edit.
std::string toml_list(const std::vector<std::string>& items) {
    constexpr std::size_t widest = 90;
    const auto line = join(items);
    return line.size() <= widest ? text("[{}]", line) : text("[\n    {},\n]", join(items, ",\n    "));
}

/// The label, which a user can read on the module; else the board's serial; else nothing.
std::string serial_to_save(const DeviceInfo& device, const Family& family) {
    for (const auto* serial : {&device.label, &device.serial}) {
        try {
            // Devices that were never given a serial all state zeros.
            if (serial->find_first_not_of('0') != std::string::npos &&
                equal_ignoring_case(parse_serial(*serial, family), *serial))
                return *serial;
        } catch (const Error&) {
            continue; // a garbled label, which no rack file could hold
        }
    }
    return "";
}

std::vector<std::string> settings_to_save(const DeviceInfo& device, const Family& family, Scanner& scanner) {
    if (family.traits().configuration.size() == 0)
        return {};
    const auto values = scanner.client_of(family.name()).configuration().read_settings(device);
    std::vector<std::string> settings;
    for (const auto& [key, kind] : family.traits().configuration) {
        const auto value = values.find(key);
        // Identifiers are the factory's unless the user has stated others with -f.
        if (value == values.end() || (kind == SettingKind::identifier && !scanner.pack().families().stated()))
            continue;
        try {
            static_cast<void>(family.parse_setting(key, value->second));
            settings.push_back(
                text("{} = {}", key, to_unsigned(value->second) ? value->second : toml_string(value->second)));
        } catch (const Error&) {
            scanner.session().notify(
                text("leaving out {}={} of {}, which is not a valid value", key, value->second, device.name()));
        }
    }
    return settings;
}

BusFacts read_facts(Scanner& scanner) {
    BusFacts facts{.rate = scanner.session().bus().link().value_or(Link{}).rate};
    for (const auto& device : scanner.pack().device_list().devices()) {
        if (device.state == DeviceInfo::State::ok && !scanner.is_passive())
            facts.settings[device.device] =
                settings_to_save(device, scanner.pack().families().named(device.device.family), scanner);
    }
    return facts;
}

std::string to_toml(const SavedGroup& group) {
    auto lines = text("\n[[modules]]\ndevices = {}\n", toml_list(group.devices));
    if (std::ranges::count(group.serials, toml_string("")) != std::ssize(group.serials))
        lines += text("serials = {}\n", toml_list(group.serials));
    if (!group.firmware.empty())
        lines += text("firmware = {}\n", toml_string(group.firmware));
    if (!group.settings.empty())
        lines += text("set = {{ {} }}\n", join(group.settings));
    return lines;
}

std::string describe_rack(std::span<const DeviceInfo> devices, const Families& families, BusFacts facts) {
    std::vector<SavedGroup> groups;
    for (const auto& device : devices) {
        const auto& family = families.named(device.device.family);
        if (family.traits().declared)
            continue;
        if (device.state != DeviceInfo::State::ok)
            fail_as_not_ready(device);
        if (device.bus != devices.front().bus)
            fail(Status::refused, "a rack is one bus, and there are devices on {} and on {}; choose one",
                 devices.front().bus, device.bus);
        SavedGroup own{family.name(), device.firmware, std::move(facts.settings[device.device])};
        if (groups.empty() || groups.back().family != own.family || groups.back().firmware != own.firmware ||
            groups.back().settings != own.settings)
            groups.push_back(std::move(own));
        groups.back().devices.push_back(toml_string(device.name()));
        groups.back().serials.push_back(toml_string(serial_to_save(device, family)));
    }
    if (groups.empty())
        fail(Status::refused,
             "there is no device for a rack file; those that a DBC file describes have no slot");

    std::string content = "canvolt-rack = 1\n";
    if (facts.rate != Bitrate{})
        content += text("bitrate = {}\n", toml_string(to_string(facts.rate)));
    for (const auto& group : groups)
        content += to_toml(group);
    return content;
}

} // namespace

Status scan_and_save_rack(const Source& source, const ConnectOptions& connect, const Families& families,
                          const ScanOptions& options, const std::string& path, RecordSink& results) {
    Pack pack{families, only_doubts_about({}, connect.notify)};
    BusFacts facts;
    const auto search = [&](Scanner& scanner) {
        if (options.thorough)
            scanner.be_thorough();
        scanner.search();
        await_identities(scanner);
        facts = read_facts(scanner);
    };
    const auto watched = watch(source, connect, pack, {.passive = options.passive, .on_bus = search});
    const auto found = pack.device_list().devices();
    if (found.empty())
        fail_as_empty(pack, source);
    for (const auto& device : found)
        results.take(to_record(device, "found"));
    replace_file(path, describe_rack(found, families, std::move(facts)));
    return watched.status;
}

} // namespace canvolt
