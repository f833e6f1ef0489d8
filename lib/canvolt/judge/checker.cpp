#include "canvolt/judge/checker.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/pack/poller.hpp"

#include "canvolt/support/rounding.hpp"

#include <cmath>
#include <utility>

namespace canvolt {
namespace {

constexpr Duration shortest_silence = 2s;
/// For a device heard too briefly to have a rhythm: longer than any family's slowest setting.
constexpr Duration silence_without_rhythm = 30s;

bool is_part(const Pack& pack, const Found& device) {
    return pack.families().named(device.device.family).traits().nested && device.address().parts == 2;
}

Finding about(const Found& device, std::string_view check, std::string reason, Time time = no_time) {
    return {device.bus, device.device, check, std::move(reason), time};
}

} // namespace

Checker::Checker(Pack& pack, const Criteria& criteria)
    : pack_{pack}, criteria_{criteria}, limits_{pack, criteria.limits} {
    pack_.set_listener(
        {[this](const Record& record, const DeviceState& state) { limits_.before_update(record, state); },
         [this](const Record& record, const DeviceState& state) { note_record(record, state); }});
}

Checker::~Checker() {
    pack_.set_listener({});
}

void Checker::note_frame(const Frame& frame) {
    end_ = std::max(end_, frame.time);
    if (reports_fault(frame))
        ++bus_errors_.try_emplace(frame.bus, frame, 0).first->second.second;
}

Finding* Checker::first_time(const Record& record, std::string_view check, std::string reason,
                             std::string_view key) {
    const auto [entry, is_new] = histories_[{record.bus, record.device}].findings.try_emplace(
        std::string{key}, Finding{record.bus, record.device, check, std::move(reason), record.time});
    return is_new ? &entry->second : nullptr;
}

void Checker::note_alarms(const Record& record, const Field& alarms) {
    for (const auto name : split(record.text_of(alarms), ',')) {
        if (std::ranges::count(criteria_.ignored_alarms, name) > 0)
            continue;
        if (auto* finding = first_time(record, "alarm", text("{} was active", name), name))
            finding->details.add_text("key", "alarms").add_text("value", name);
    }
}

void Checker::note_record(const Record& record, const DeviceState& state) {
    auto& history = histories_[{record.bus, record.device}];
    history.rhythm.note(record.time);
    limits_.after_update(record, state);
    for (const auto& field : record.fields()) {
        if (field.key == "alarms" && field.text_size > 0) {
            note_alarms(record, field);
        } else if (field.key == "present" && field.count == 0) {
            first_time(record, "lost", "its BMS lost it", "lost");
        } else if (field.key == "live_count") {
            // One repeat can be the same frame twice.
            history.repeats =
                std::exchange(history.live_count, field.count) == field.count ? history.repeats + 1 : 0;
            if (auto* finding =
                    history.repeats == 2
                        ? first_time(record, "frozen", "its live count stands still, so its values may be old",
                                     "frozen")
                        : nullptr)
                finding->details.add_text("key", "live_count").add_integer("value", field.count);
        }
    }
    if (const auto last = record.fields().empty() ? 0 : index_in(record.fields().back().key, "cell");
        last > 0) {
        if (const auto& traits = pack_.families().named(record.device.family).traits();
            last == traits.cell_sum.cells)
            compare_cells_with_total(record, state, traits);
    }
}

void Checker::compare_cells_with_total(const Record& record, const DeviceState& state, const Traits& traits) {
    double sum = 0;
    unsigned cells = 0;
    std::optional<Decimal> total;
    for (const auto* part : state.parts()) {
        // Only values of one sweep, since a module that is charging moves by volts between two.
        if (record.time != no_time && part->time < record.time - 250ms)
            continue;
        total = total ? total : part->number("voltage_V");
        for (const auto& field : part->fields()) {
            sum += index_in(field.key, "cell") > 0 ? field.number().value() : 0;
            cells += index_in(field.key, "cell") > 0 ? 1U : 0U;
        }
    }
    const auto tolerance = traits.cell_sum.tolerance;
    if (!total || cells != traits.cell_sum.cells || !state.measures_cells() ||
        std::abs(sum - total->value()) <= tolerance.value())
        return;
    if (auto* finding =
            first_time(record, "cell_sum",
                       text("its cells sum to {:.2f} V, and its total is {} V", sum, to_string(*total)), "sum"))
        finding->details.add_number("value", {rounded(100 * std::abs(sum - total->value())), 2})
            .add_number("limit", tolerance);
}

void Checker::examine(Survey& survey, std::optional<Duration> span) {
    auto& session = survey.session();
    const auto found = select(survey.search(criteria_.devices), criteria_.devices);
    Poller poller{survey, found, criteria_.poll_interval};
    poller.complete_readings();
    for (const auto& device : found) {
        auto& history = histories_[place_of(device)];
        if (const auto missing = poller.missing(device); device.state == Found::State::ok && !missing.empty())
            history.findings.emplace(
                "incomplete", about(device, "no_data", "it did not send " + join(missing), session.now()));
        // Up to here, its pauses were the search's.
        history.rhythm = {};
        history.rhythm.note(session.now());
    }
    longest_round_ = criteria_.poll_interval;
    // Two more rounds are what it takes to see a live count stand still.
    const auto end = session.now() + span.value_or(0s);
    for (int round = 0; !found.empty() && (round < 2 || session.now() < end); ++round) {
        const auto start = session.now();
        despite_silence([&] { poller.ask_all(); }); // a finding, not an error
        longest_round_ = std::max(*longest_round_, session.now() - start);
        survey.listen(std::min(start + criteria_.poll_interval, std::max(end, session.now())) - session.now());
    }
    end_ = session.now();
}

std::vector<Found> Checker::devices() const {
    return select(pack_.roster().devices(), criteria_.devices);
}

void Checker::judge_silence(const Found& device, const Rhythm& rhythm, std::vector<Finding>& findings) const {
    if (rhythm.last() == no_time)
        return;
    const auto cycle =
        is_part(pack_, device) ? pack_.families().named(device.device.family).traits().talk_cycle : 0s;
    const auto least = std::max({shortest_silence, 2 * cycle, longest_round_.value_or(0s) * 5 / 2});
    const auto usual = rhythm.usual();
    const auto limit = criteria_.silence.value_or(usual            ? std::max(least, *usual * 7 / 2)
                                                  : longest_round_ ? least
                                                                   : silence_without_rhythm);
    const bool at_end = end_ - rhythm.last() >= rhythm.longest();
    const auto silence = at_end ? end_ - rhythm.last() : rhythm.longest();
    if (silence <= limit)
        return;
    auto finding = about(device, "silent", text("it fell silent for {:.1f} s", seconds(silence)),
                         at_end ? rhythm.last() : rhythm.longest_from());
    finding.details.add_number("value", {silence / 100ms, 1}).add_number("limit", {limit / 100ms, 1});
    findings.push_back(std::move(finding));
}

void Checker::judge_device(const Found& device, std::vector<Finding>& findings) const {
    const auto history = histories_.find(place_of(device));
    if (history != histories_.end()) {
        for (const auto& entry : history->second.findings)
            findings.push_back(entry.second);
    }
    if (device.state != Found::State::ok) {
        if (device.state != Found::State::lost)
            findings.push_back(about(device, to_string(device.state),
                                     device.state == Found::State::duplicate
                                         ? "several devices share this address"
                                         : "it cannot be read in this state"));
        return;
    }
    const auto* state = pack_.state_of(place_of(device));
    if (state == nullptr || !(state->has("alarms") || (is_part(pack_, device) && state->has("cells"))))
        findings.push_back(about(device, "no_data", "it never said whether it has an alarm"));
    else if (history != histories_.end())
        judge_silence(device, history->second.rhythm, findings);

    // Modules have other firmware than their BMS, so they count only where they are named.
    const bool is_named = std::ranges::any_of(criteria_.devices, [&](const Selector& selector) {
        return matches(selector, device) && (selector.address.parts == 2 || !selector.serial.empty());
    });
    if (criteria_.firmware.empty() || equal_ignoring_case(device.firmware, criteria_.firmware) ||
        (is_part(pack_, device) && !is_named))
        return;
    auto& finding = findings.emplace_back(about(
        device, "firmware",
        device.firmware.empty() ? "it did not state its firmware"
                                : text("its firmware is {}, not {}", device.firmware, criteria_.firmware)));
    finding.details.add_text("value", device.firmware).add_text("limit", criteria_.firmware);
}

void Checker::judge_presence(std::span<const Found> devices, std::vector<Finding>& findings) const {
    for (const auto& selector : criteria_.devices) {
        if (std::ranges::none_of(devices, [&](const Found& device) { return matches(selector, device); }))
            findings.push_back({{},
                                {selector.family->name(), selector.address},
                                "missing",
                                text("there is no {}", to_string(selector)),
                                end_,
                                selector.serial});
    }
    if (devices.empty() && criteria_.devices.empty())
        findings.push_back({{}, {}, "missing", "there is no device", end_});
    // A BMS counts by its modules.
    const auto count = std::ranges::count_if(devices, [&](const Found& device) {
        return device.state != Found::State::lost && std::ranges::none_of(devices, [&](const Found& part) {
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
            end_});
        finding.details.add_integer("value", count)
            .add_integer("limit", static_cast<std::int64_t>(*criteria_.count));
    }
}

std::vector<Finding> Checker::conclude() {
    const auto found = devices();
    std::vector<Finding> findings;
    judge_presence(found, findings);
    for (const Found* previous = nullptr; const auto& device : found) {
        if (previous == nullptr || place_of(*previous) != place_of(device))
            judge_device(device, findings);
        previous = &device;
    }
    limits_.conclude(found, findings);
    for (const auto& [bus, errors] : bus_errors_) {
        std::vector<std::string> names;
        for_each_error_name(errors.first, [&names](std::string_view name) { names.emplace_back(name); });
        auto& finding = findings.emplace_back(
            Finding{bus, {}, "bus_error", "the bus had errors, first " + join(names), errors.first.time});
        finding.details.add_integer("value", errors.second).add_integer("limit", 0);
    }
    for (auto& finding : findings) {
        std::vector<std::string> serials;
        for (const auto& device : found) {
            if (place_of(device) == Place{finding.bus, finding.device})
                serials.push_back(device.serial);
        }
        finding.serial = serials.empty() ? finding.serial : join(serials, " ");
        finding.time = finding.time == no_time ? end_ : finding.time;
    }
    return findings;
}

} // namespace canvolt
