#include "canvolt/connect/readings.hpp"

#include "canvolt/connect/near_misses.hpp"
#include "canvolt/connect/watch.hpp"
#include "canvolt/poll/other_identifiers.hpp"
#include "canvolt/poll/poller.hpp"

namespace canvolt {
namespace {

/// A hint about a scale is of use only beside a reading that is still in counts.
bool applies_to(const Diagnostic& hint, const Record& reading) {
    return reading.device.family == hint.family &&
           (hint.topic != Diagnostic::Topic::scale ||
            (reading.find(keys::voltage_counts) != nullptr && reading.find(keys::voltage) == nullptr));
}

Status read_live(Scanner& scanner, const std::vector<DeviceInfo>& found) {
    Poller poller{scanner, found, 0s};
    poller.complete_readings();
    Status status = Status::done;
    for (const auto& device : found) {
        if (const auto missing = poller.missing(device);
            device.state == DeviceInfo::State::ok && !missing.empty()) {
            scanner.session().notify(text("{} did not send {}", device.name(), join(missing)));
            status = Status::no_answer;
        }
    }
    return status;
}

/// Whether a device has sent more than its identity and its settings.
bool has_measurement(const Pack& pack, const DeviceInfo& device) {
    const auto* state = pack.state_of(place_of(device));
    return device.state == DeviceInfo::State::ok && state != nullptr &&
           std::ranges::any_of(state->slots(), [state](const DeviceState::Slot& slot) {
               const bool is_data =
                   slot.required ? !state->required()[*slot.required].holds_settings : state->traits().declared;
               return is_data && std::ranges::any_of(slot.record.fields(), [state](const Field& field) {
                          return field.has_number() && (state->traits().declared || !field.key.unit().empty());
                      });
           });
}

void require_measurement(const Pack& pack, std::span<const DeviceInfo> devices, const Source& source) {
    if (std::ranges::none_of(devices,
                             [&pack](const DeviceInfo& device) { return has_measurement(pack, device); }))
        fail(Status::no_answer, "there is no measurement of {} {} {}",
             devices.size() == 1 ? devices.front().name() : "the devices", source.is_live() ? "on" : "in",
             source.label());
}

/// A device that was named and cannot be read is an error; one among many shows its state and no values.
void require_all(std::span<const Selector> selectors, const std::vector<DeviceInfo>& found, const Pack& pack,
                 const Source& source) {
    for (const auto& selector : selectors) {
        const auto chosen = select(found, {&selector, 1});
        if (chosen.empty())
            fail_as_not_found(selector, source.label());
        if (!selector.is_bare() && chosen.front().state != DeviceInfo::State::ok)
            fail_as_not_ready(chosen.front());
        require_measurement(pack, chosen, source);
    }
    if (found.empty())
        fail_as_empty(pack, source);
    require_measurement(pack, found, source);
}

/// Every address that the selector covers.
std::vector<Address> addresses_of(const Selector& selector) {
    const auto& traits = selector.family->traits();
    const std::span parts{traits.address};
    if (selector.serial.empty() && selector.address.parts == parts.size())
        return {selector.address};
    const auto count = [](const AddressPart& part) { return part.most - part.least + 1; };
    if (!selector.serial.empty() || count(parts.front()) * (parts.size() == 2 ? count(parts.back()) : 1) > 256)
        fail(Status::usage,
             "canvolt cannot tell which addresses {} means; name them, or find them with --scan SOURCE",
             to_string(selector));

    std::vector<Address> addresses;
    for (auto first = parts.front().least; first <= parts.front().most; ++first) {
        if (parts.size() == 1 || traits.nested)
            addresses.emplace_back(first);
        for (auto second = parts.back().least; parts.size() == 2 && second <= parts.back().most; ++second)
            addresses.emplace_back(first, second);
    }
    std::erase_if(addresses, [&selector](Address address) { return !selector.address.covers(address); });
    return addresses;
}

} // namespace

Status scan_devices(const Source& source, const ConnectOptions& connect, const Families& families,
                    const ScanOptions& options, RecordSink& results) {
    Pack pack{families, only_doubts_about({}, connect.notify)};
    pack.skip_finding_scales();
    std::map<std::string, std::vector<std::string>> hidden;
    const auto search = [&](Scanner& scanner) {
        if (options.thorough)
            scanner.be_thorough();
        else
            scanner.list_left_out_in(hidden);
        scanner.search();
        if (options.thorough)
            ask_on_other_identifiers(scanner);
    };
    const auto watched = watch(source, connect, pack, {.passive = options.passive, .on_bus = search});
    const auto found = pack.device_list().devices();
    if (found.empty())
        fail_as_empty(pack, source);
    for (const auto& device : found) {
        auto record = to_record(device, "found");
        if (const auto questions = hidden.find(device.name()); questions != hidden.end())
            record.add_text("blocks", join(questions->second));
        results.take(record);
    }
    return watched.status;
}

Status read_devices(const Source& source, const ConnectOptions& connect, const Families& families,
                    std::span<const Selector> selectors, bool passive, RecordSink& results) {
    std::vector<Diagnostic> hints;
    Pack pack{families, [&hints](const Diagnostic& hint) { hints.push_back(hint); }};
    Status status = Status::done;
    std::vector<DeviceInfo> found;
    const auto ask = [&](Scanner& scanner) {
        found = select(scanner.search(selectors), selectors);
        status = read_live(scanner, found);
    };
    const auto watched = watch(source, connect, pack, {.passive = passive, .on_bus = ask});
    if (!source.is_live())
        found = select(pack.device_list().devices(), selectors);

    std::vector<Record> readings;
    readings.reserve(found.size());
    for (const auto& device : found)
        results.take(readings.emplace_back(pack.reading_of(device)));
    for (const auto& hint : hints) {
        if (std::ranges::any_of(readings, [&hint](const Record& reading) { return applies_to(hint, reading); }))
            connect.notify(hint);
    }
    if (!selectors.empty())
        report_if_empty(pack, source, connect.notify);
    require_all(selectors, found, pack, source);
    return status != Status::done ? status : watched.status;
}

Status scan_placements(const Source& source, const ConnectOptions& connect, const Families& families,
                       std::span<const Selector> selectors, std::vector<Placement>& placements) {
    Pack pack{families};
    const auto ask = [selectors](Scanner& scanner) {
        // A device's reading can hold its scale.
        Poller{scanner, {}, 0s}.ask_once(select(scanner.search(selectors), selectors));
    };
    const auto watched = watch(source, connect, pack, {.on_bus = ask});
    const auto found = select(pack.device_list().devices(), selectors);
    if (found.empty())
        fail_as_empty(pack, source);
    for (const auto& device : found)
        std::ranges::move(
            families.named(device.device.family).placements(device.address(), pack.reading_of(device)),
            std::back_inserter(placements));
    return watched.status;
}

std::vector<Placement> placements_of(std::span<const Selector> selectors) {
    std::vector<Placement> placements;
    for (const auto& selector : selectors) {
        for (const auto address : addresses_of(selector))
            std::ranges::move(selector.family->placements(address, {}), std::back_inserter(placements));
    }
    return placements;
}

} // namespace canvolt
