#include "canvolt/check/checker.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/poll/poller.hpp"

namespace canvolt {
namespace {

Finding about(const DeviceInfo& device, std::string_view check, std::string reason) {
    return {device.bus, device.device, check, std::move(reason)};
}

bool is_forward(const LogClock::Step& step) {
    return step.size > 0s;
}

} // namespace

Checker::Checker(Pack& pack, const Criteria& criteria) : pack_{pack}, criteria_{criteria} {
    pack_.add_listener(*this);
    if (limits_.wants_derived())
        cells_.set_derived_sink(
            [this](std::size_t device, const Record& derived) { limits_.on_derived(device, derived); });
}

Checker::~Checker() {
    pack_.remove_listener(*this);
}

void Checker::note_frame(const Frame& frame) {
    if (frame.type == FrameType::error && reports_fault(frame))
        ++bus_errors_.try_emplace(frame.bus, frame, 0).first->second.second;
}

void Checker::on_update(const Pack::Update& update) {
    timeouts_.on_update(update);
    self_checks_.on_update(update);
    cells_.on_update(update);
    taps_.on_update(update);
    limits_.on_update(update);
}

void Checker::on_doubt(const Doubt& doubt) {
    if (doubt.kind == Doubt::Kind::stranger)
        return;
    const Place place{doubt.bus, doubt.device};
    const std::string_view check = doubt.kind == Doubt::Kind::unreadable ? "unreadable"
                                   : doubt.kind == Doubt::Kind::not_kept ? "incomplete"
                                                                         : "two_senders";
    const auto kind = text("{} {}", check, doubt.message);
    if (findings_.has(place, kind))
        return;
    const auto needs = pack_.families().named(doubt.device.family).required_messages(doubt.device.address);
    if (std::ranges::count(needs, doubt.message, &RequiredMessage::message) > 0)
        findings_.add(place, kind, check, to_string(doubt), doubt.time);
}

void Checker::examine(Scanner& scanner, std::optional<Duration> span) {
    auto& session = scanner.session();
    const auto found = select(scanner.search(criteria_.devices), criteria_.devices);
    asked_nobody_ = scanner.is_passive();
    unasked_ = scanner.unasked();
    for (const auto& device : found)
        unasked_.erase(device.device);
    Poller poller{scanner, found, criteria_.poll_interval};
    poller.complete_readings();
    for (const auto& device : found) {
        if (const auto missing = poller.missing(device);
            device.state == DeviceInfo::State::ok && !missing.empty())
            findings_.add(place_of(device), "incomplete", "no_data", "it did not send " + join(missing),
                          session.now());
    }
    pack_.set_now(session.now());
    pack_.restart_rhythms();

    auto longest_round = criteria_.poll_interval;
    // Two more rounds are what it takes to see a live count stand still.
    const auto end = session.now() + span.value_or(0s);
    for (int round = 0; !found.empty() && (round < 2 || session.now() < end); ++round) {
        const auto start = session.now();
        despite_silence([&] { poller.ask_all(); }); // a finding, not an error
        longest_round = std::max(longest_round, session.now() - start);
        scanner.listen(std::min(start + criteria_.poll_interval, std::max(end, session.now())) - session.now());
    }
    timeouts_.set_polling_round(longest_round);
    pack_.set_now(session.now());
    pack_.stop_clock();
}

std::vector<DeviceInfo> Checker::devices() const {
    return select(pack_.device_list().devices(), criteria_.devices);
}

void Checker::judge_device(const DeviceInfo& device, std::span<const DeviceInfo> everyone,
                           std::vector<Finding>& findings) {
    const auto place = place_of(device);
    if (device.state == DeviceInfo::State::ok) {
        timeouts_.judge(place);
        self_checks_.judge(place, everyone, timeouts_);
        cells_.judge(place, everyone);
    }
    findings_.append_those_of(place, findings);
    if (device.state == DeviceInfo::State::ok)
        judge_firmware(device, findings);
    else if (device.state != DeviceInfo::State::lost)
        findings.push_back(about(device, to_string(device.state),
                                 device.state == DeviceInfo::State::duplicate
                                     ? "several devices share this address"
                                     : "it cannot be read in this state"));
}

void Checker::judge_firmware(const DeviceInfo& device, std::vector<Finding>& findings) const {
    if (pack_.families().named(device.device.family).traits().declared)
        return;
    // Modules have other firmware than their BMS, so they count only where they are named.
    const bool is_named = std::ranges::any_of(criteria_.devices, [&](const Selector& selector) {
        return matches(selector, device) && (selector.address.parts == 2 || !selector.serial.empty());
    });
    if (criteria_.firmware.empty() || equal_ignoring_case(device.firmware, criteria_.firmware) ||
        (is_part(pack_, device.device) && !is_named))
        return;
    auto& finding = findings.emplace_back(about(
        device, "firmware",
        device.firmware.empty() ? "it did not state its firmware"
                                : text("its firmware is {}, not {}", device.firmware, criteria_.firmware)));
    finding.details.add_text("value", device.firmware).add_text("limit", criteria_.firmware);
}

std::string Checker::why_missing(const Selector& selector) const {
    const auto may_be_it = [&selector](const Device& device) {
        return selector.covers(device) ||
               (device.family == selector.family->name() && device.address.covers(selector.address));
    };
    if (asked_nobody_)
        return text("{} was not heard, and nothing was asked", to_string(selector));
    if (std::ranges::any_of(unasked_, may_be_it))
        return text("{} was not heard, and asking for it could have disturbed another device",
                    to_string(selector));
    return text("there is no {}", to_string(selector));
}

void Checker::judge_presence(std::span<const DeviceInfo> devices, std::vector<Finding>& findings) const {
    for (const auto& selector : criteria_.devices) {
        if (std::ranges::none_of(devices, [&](const DeviceInfo& device) { return matches(selector, device); }))
            findings.push_back({{},
                                {selector.family->name(), selector.address},
                                "missing",
                                why_missing(selector),
                                no_time,
                                selector.serial});
    }
    if (devices.empty() && criteria_.devices.empty())
        findings.push_back({{}, {}, "missing", "there is no device", no_time});
    // A module's alarms are in its BMS's status.
    std::set<Place> unheard;
    for (const auto& device : devices) {
        const auto whole = whole_of(place_of(device));
        if (is_part(pack_, device.device) && pack_.state_of(whole) == nullptr &&
            !select({DeviceInfo{whole.second}}, criteria_.devices).empty() && unheard.insert(whole).second)
            findings.push_back({whole.first, whole.second, "no_data",
                                "only its modules were heard, so it never said whether it has an alarm"});
    }
    // A BMS counts by its modules, and what a DBC describes is no part of the pack.
    const auto count = std::ranges::count_if(devices, [&](const DeviceInfo& device) {
        return device.state != DeviceInfo::State::lost &&
               !pack_.families().named(device.device.family).traits().declared &&
               std::ranges::none_of(devices, [&](const DeviceInfo& part) {
                   return part.bus == device.bus && part.device.family == device.device.family &&
                          part.device != device.device && device.address().covers(part.address());
               });
    });
    if (criteria_.count && static_cast<std::uint64_t>(count) != *criteria_.count) {
        auto& finding = findings.emplace_back(Finding{
            {},
            {},
            "count",
            text("found {}, not {}", counted(static_cast<std::uint64_t>(count), "device"), *criteria_.count),
            no_time});
        finding.details.add_integer("value", count)
            .add_integer("limit", static_cast<std::int64_t>(*criteria_.count));
    }
}

void Checker::judge_source(std::vector<Finding>& findings) const {
    for (const auto& [bus, errors] : bus_errors_) {
        std::vector<std::string> names;
        for_each_error_name(errors.first, [&names](std::string_view name) { names.emplace_back(name); });
        auto& finding = findings.emplace_back(
            Finding{bus, {}, "bus_error", "the bus had errors, first " + join(names), errors.first.time});
        finding.details.add_integer("value", errors.second).add_integer("limit", 0);
    }
    const auto steps = pack_.decoder().clock().steps();
    if (const auto step = std::ranges::find_if(steps, is_forward); step != steps.end())
        findings.push_back(
            {{},
             {},
             "clock_step",
             to_string(*step) + ", so nothing shows that the log is whole there; check each side alone",
             step->from});
}

/// Gives each finding its device's serial, and the end as its time if it has none.
void Checker::complete(std::span<const DeviceInfo> devices, std::span<Finding> findings) const {
    std::map<Place, std::vector<std::string>> serials;
    for (const auto& device : devices)
        serials[place_of(device)].push_back(device.serial);
    const auto end = pack_.has_times() ? pack_.decoder().clock().logged(pack_.now({})) : no_time;
    for (auto& finding : findings) {
        if (const auto known = serials.find({finding.bus, finding.device}); known != serials.end())
            finding.serial = join(known->second, " ");
        finding.time = finding.time == no_time ? end : finding.time;
    }
}

std::vector<Finding> Checker::conclude() {
    const auto everyone = pack_.device_list().devices();
    const auto found = select(everyone, criteria_.devices);
    std::vector<Finding> findings;
    judge_presence(found, findings);
    for (const DeviceInfo* previous = nullptr; const auto& device : found) {
        if (previous == nullptr || place_of(*previous) != place_of(device))
            judge_device(device, everyone, findings);
        previous = &device;
    }
    limits_.conclude(found, timeouts_, findings);
    judge_source(findings);
    complete(found, findings);
    return findings;
}

std::string Checker::not_seen() const {
    std::vector<std::string> gaps;
    if (auto messages = timeouts_.not_seen(); !messages.empty())
        gaps.push_back(std::move(messages));
    std::vector<std::string> families;
    for (const auto& device : unasked_) {
        if (families.empty() || families.back() != device.family)
            families.emplace_back(device.family);
    }
    if (!families.empty())
        gaps.push_back(text("any device of {} that could not be asked", join(families)));
    const auto& clock = pack_.decoder().clock();
    if (clock.start() == clock.now() && !devices().empty())
        gaps.emplace_back("times, so a pause of a whole family would not show");
    const auto steps = clock.steps();
    if (const auto step = std::ranges::find_if_not(steps, is_forward); step != steps.end())
        gaps.push_back("how long it was when " + to_string(*step));
    return join(gaps, "; ");
}

} // namespace canvolt
