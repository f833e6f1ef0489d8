#include "canvolt/check/read_devices.hpp"

#include "canvolt/check/checker.hpp"
#include "canvolt/connect/near_misses.hpp"
#include "canvolt/connect/watch.hpp"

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

void warn_of_second_senders(const Checker& checker, std::span<const DeviceInfo> devices, const Notify& notify) {
    for (const auto& device : devices) {
        const auto findings = checker.findings_so_far(device);
        const auto found = std::ranges::find(findings, std::string_view{"two_senders"}, &Finding::check);
        if (found != findings.end() && device.state == DeviceInfo::State::ok)
            notify(text("the reading of {} may mix the values of several devices: {}", device.name(),
                        found->reason));
    }
}

} // namespace

Status read_devices(const Source& source, const ConnectOptions& connect, const Families& families,
                    std::span<const Selector> selectors, bool passive, RecordSink& results) {
    std::vector<Diagnostic> hints;
    Pack pack{families, [&hints](const Diagnostic& hint) { hints.push_back(hint); }};
    const Criteria no_criteria;
    Checker checker{pack, no_criteria};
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
    warn_of_second_senders(checker, found, connect.notify);
    if (!selectors.empty())
        report_if_empty(pack, source, connect.notify);
    require_all(selectors, found, pack, source);
    return status != Status::done ? status : watched.status;
}

} // namespace canvolt
