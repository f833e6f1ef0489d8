#include "canvolt/check/checker.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/check/values/limit_scope.hpp"
#include "canvolt/poll/keep_polling.hpp"

namespace canvolt {
namespace {

/// How often timeouts and limits are judged while the run goes on.
constexpr Duration between_looks = 100ms;

/// Whether it only says that something has not come, which it may yet have done in a run that was cut short.
bool is_about_absence(const Finding& finding) {
    return !finding.was_emitted &&
           (finding.check == "no_data" || finding.check == "missing" || finding.check == "count");
}

Finding about(const DeviceInfo& device, std::string_view check, std::string reason) {
    return {device.bus, device.device, check, std::move(reason)};
}

bool is_forward(const LogClock::Step& step) {
    return step.size > 0s;
}

} // namespace

Checker::Checker(Pack& pack, const Criteria& criteria) : pack_{pack}, criteria_{criteria} {
    for (const auto& own : criteria.per_device) {
        if (!own.periods.empty())
            pack_.state_periods(own.device, own.periods);
    }
    pack_.add_listener(*this);
}

Checker::~Checker() {
    pack_.remove_listener(*this);
}

void Checker::note_error_frame(const Frame& frame) {
    if (reports_fault(frame))
        ++bus_errors_.try_emplace(frame.bus, frame, 0).first->second.second;
}

void Checker::on_update(const Pack::Update& update) {
    history_.on_update(update);
    timeouts_.on_update(update);
    alarms_.on_update(update);
    self_checks_.on_update(update);
    cells_.on_update(update);
    taps_.on_update(update);
    thermistors_.on_update(update);
    limits_.on_update(update);
    if (sink_ || criteria_.fail_fast)
        judge_so_far(update.time);
}

void Checker::judge_so_far(Time now) {
    if (alarms_.has_waiting())
        alarms_.report(now);
    if (now >= next_look_) {
        next_look_ = now + between_looks;
        for (const auto& device : devices()) {
            if (device.state != DeviceInfo::State::ok)
                continue;
            if (!is_starting_)
                timeouts_.judge_so_far(place_of(device), now);
            has_failed_fast_ = has_failed_fast_ || (criteria_.fail_fast && limits_.is_broken(place_of(device)));
        }
        has_failed_fast_ = has_failed_fast_ || (criteria_.fail_fast && !bus_errors_.empty());
    }
    emit_new_findings();
}

void Checker::emit_new_findings() {
    findings_.for_each_new([this](Finding& finding) {
        const auto selected = devices();
        if (std::ranges::count(selected, Place{finding.bus, finding.device},
                               [](const DeviceInfo& device) { return place_of(device); }) == 0)
            return;
        has_failed_fast_ = criteria_.fail_fast;
        if (!sink_)
            return;
        complete(selected, {&finding, 1});
        finding.was_emitted = true;
        sink_(finding);
    });
}

void Checker::on_doubt(const Doubt& doubt) {
    using enum Doubt::Kind;
    const Place place{doubt.bus, doubt.device};
    if (doubt.kind == contradiction) {
        findings_.add(place, doubt.why, "contradiction", to_string(doubt), doubt.time);
        return;
    }
    // A suspect value has a finding of its own, which names its key.
    if (doubt.kind == foreign_node || !doubt.suspects.empty())
        return;
    const std::string_view check = doubt.kind == unreadable ? "unreadable"
                                   : doubt.kind == not_kept ? "incomplete"
                                                            : "two_senders";
    const auto kind = text("{} {}", check, doubt.message);
    if (findings_.has(place, kind))
        return;
    const auto required = pack_.families().named(doubt.device.family).required_messages(doubt.device.address);
    if (std::ranges::count(required, doubt.message, &RequiredMessage::message) > 0)
        findings_.add(place, kind, check, to_string(doubt), doubt.time);
}

void Checker::examine(Scanner& scanner, std::optional<Duration> span) {
    is_starting_ = true;
    examine(scanner, select(scanner.search(criteria_.devices), criteria_.devices), span);
}

void Checker::examine(Scanner& scanner, const std::vector<DeviceInfo>& found, std::optional<Duration> span) {
    is_starting_ = true;
    asked_nobody_ = scanner.is_passive();
    unasked_ = scanner.unasked();
    // A device that sends everything by itself is left alone, unless `health` needs more samples or
    // `--fail-fast` must hear of an alarm soon.
    Pace pace{criteria_.poll_interval, criteria_.fail_fast ? 1s : Duration::max()};
    if (criteria_.poll_interval < Criteria{}.poll_interval)
        pace = Pace::at_least(criteria_.poll_interval);
    Poller poller{scanner, found, pace};
    // The clock must stop before the poller restores the devices, since that ends their messages.
    const auto stop_clock = [&] {
        pack_.set_now(scanner.session().now());
        pack_.stop_clock();
        for (const auto& device : devices())
            unasked_.erase(device.device);
    };
    try {
        poll(scanner, poller, span);
    } catch (const Interrupted&) {
        stop_clock();
        throw;
    }
    stop_clock();
}

void Checker::poll(Scanner& scanner, Poller& poller, std::optional<Duration> span) {
    auto& session = scanner.session();
    poller.complete_readings();
    for (const auto& device : poller.devices()) {
        if (const auto missing = poller.missing(device); !missing.empty())
            findings_.add(place_of(device), "incomplete", "no_data", "it did not send " + join(missing),
                          session.now());
    }
    pack_.set_now(session.now());
    pack_.forget_periods();
    is_starting_ = false;

    const auto look = [&] {
        pack_.set_now(session.now());
        if (sink_ || criteria_.fail_fast)
            judge_so_far(pack_.now({}));
    };
    PollingLoop loop{scanner, poller, criteria_.devices, look};
    timeouts_.set_polling_round(criteria_.poll_interval);
    auto end = session.now() + span.value_or(0s);
    // Two more rounds are what it takes to see a live count stand still.
    while (!has_failed_fast_ && (session.now() < end || (loop.rounds() < 2 && !poller.devices().empty()))) {
        loop.step(end);
        timeouts_.set_polling_round(std::max(loop.longest_round(), criteria_.poll_interval));
        if (!loop.newcomers().empty())
            end = std::max(end, loop.last_newcomer() + 3 * criteria_.poll_interval);
    }
    for (const auto& device : loop.newcomers())
        findings_.add_not_seen("the time before it was found, for", device.device);
}

std::vector<DeviceInfo> Checker::devices() const {
    return select(pack_.device_list().devices(), criteria_.devices);
}

std::vector<Finding> Checker::findings_so_far(const DeviceInfo& device) const {
    std::vector<Finding> findings;
    findings_.append_those_of(place_of(device), findings);
    return findings;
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
    const auto* own = criteria_.own_of(device.device);
    const bool has_own = own != nullptr && own->device == device.device && !own->firmware.empty();
    const auto& wanted = has_own ? own->firmware : criteria_.firmware;
    if (wanted.empty() || equal_ignoring_case(device.firmware, wanted) ||
        (is_bms_module(pack_, device.device) && !is_named && !has_own))
        return;
    auto& finding = findings.emplace_back(
        about(device, "firmware",
              device.firmware.empty() ? "it did not state its firmware"
                                      : text("its firmware is {}, not {}", device.firmware, wanted)));
    finding.details.add_text("value", device.firmware).add_text("limit", wanted);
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
        const auto bms = parent_of(place_of(device));
        if (is_bms_module(pack_, device.device) && pack_.state_of(bms) == nullptr &&
            !select({DeviceInfo{bms.second}}, criteria_.devices).empty() && unheard.insert(bms).second)
            findings.push_back({bms.first, bms.second, "no_data",
                                "only its modules were heard, so it never said whether it has an alarm"});
    }
}

void Checker::judge_count(std::span<const DeviceInfo> devices, std::vector<Finding>& findings) const {
    const auto count = count_modules(pack_, devices);
    if (criteria_.count && count != *criteria_.count) {
        auto& finding = findings.emplace_back(Finding{
            {}, {}, "count", text("found {}, not {}", counted(count, "device"), *criteria_.count), no_time});
        finding.details.add_integer("value", static_cast<std::int64_t>(count))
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
             to_string(*step) +
                 ", so frames may be missing there; check the parts before and after it separately",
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
    pack_.finish();
    taps_.finish();
    alarms_.report(never);
    judge_presence(found, findings);
    judge_count(found, findings);
    for (const DeviceInfo* previous = nullptr; const auto& device : found) {
        if (previous == nullptr || place_of(*previous) != place_of(device))
            judge_device(device, everyone, findings);
        previous = &device;
    }
    limits_.conclude(found, findings);
    judge_source(findings);
    if (was_stopped_ || (has_failed_fast_ && !std::ranges::all_of(findings, is_about_absence)))
        std::erase_if(findings, is_about_absence);
    if (was_stopped_)
        findings.push_back({{}, {}, "stopped", "the check was stopped before its end"});
    complete(found, findings);
    return findings;
}

std::string Checker::not_seen() const {
    auto gaps = timeouts_.not_seen();
    std::ranges::move(findings_.not_seen(), std::back_inserter(gaps));
    std::set<std::string_view> without_alarms;
    for (const auto& device : devices()) {
        if (const auto& traits = pack_.families().named(device.device.family).traits();
            traits.declared && !traits.has_alarm_signals && without_alarms.insert(traits.name).second)
            gaps.push_back(text("the alarms of {}, since no signal has that role (--dbc FILE,alarms=PATTERN)",
                                traits.name));
    }
    if (has_failed_fast_)
        gaps.emplace_back("the time after the first finding");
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
