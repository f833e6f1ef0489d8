#include "canvolt/view/terminal/dashboard.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/pack/active_alarms.hpp"
#include "canvolt/record/keys.hpp"

#include <utility>

namespace canvolt {
namespace {

using Style = ScreenLine::Style;

constexpr std::size_t events_shown = 3;

std::string columns(std::string_view device, std::string_view volts, std::string_view amps,
                    std::string_view celsius, std::string_view spread, std::string_view age,
                    std::string_view remarks) {
    return text("{:<14}{:>9}{:>8}{:>7}{:>9}{:>6}  {}", device, volts, amps, celsius, spread, age, remarks);
}

std::string column_heads() {
    return columns("DEVICE", "VOLTS", "AMPS", "TEMP", "SPREAD", "AGE", "ALARMS");
}

/// The first of these keys that has a number. For a device from a DBC, its signal in this unit, if it has only
/// one.
std::string first_of(const Record& reading, std::initializer_list<std::string_view> wanted,
                     std::initializer_list<std::string_view> units = {}) {
    for (const auto key : wanted) {
        if (const auto* field = reading.find(key);
            field != nullptr && field->has_number() && !field->key.is_declared())
            return to_string(field->number());
    }
    const auto declared = std::ranges::find_if(reading.fields(), [units](const Field& field) {
        return field.key.is_declared() && std::ranges::count(units, field.key.unit()) > 0 &&
               field.key.standing() == KeyDeclaration::Standing::only_one_in_its_unit;
    });
    return declared != reading.fields().end() && declared->has_number() ? to_string(declared->number()) : "-";
}

std::string volts_of(const Record& reading) {
    if (const auto counts = reading.number(keys::voltage_counts); counts && !reading.number(keys::voltage))
        return to_string(*counts) + " cnt";
    const auto cells = cell_voltages(reading);
    if (reading.find(keys::voltage) != nullptr || reading.find(keys::cell_spread) == nullptr || cells.empty())
        return first_of(reading, {keys::voltage}, {"V"});
    Decimal sum;
    for (const auto& cell : cells)
        sum = {sum.count + cell.value_or(Decimal{}).count, cell.value_or(sum).decimals};
    return to_string(sum);
}

/// "charge 53 %, mode drive, discharge contactor closed, charge contactor open"; empty for other devices.
std::string state_of_bms(const Record& reading) {
    constexpr std::string_view closed = "_closed";
    std::vector<std::string> parts;
    if (const auto charge = reading.number(keys::soc))
        parts.push_back(text("charge {} %", to_string(*charge)));
    if (const auto* mode = reading.find("mode");
        mode != nullptr && !mode->key.is_declared() && mode->kind != Field::Kind::null)
        parts.push_back("mode " + reading.value_of(*mode));
    for (const auto& field : reading.fields()) {
        const auto key = field.key.view();
        if (field.kind != Field::Kind::boolean || !key.ends_with("contactor_closed"))
            continue;
        auto& part = parts.emplace_back(key.substr(0, key.size() - closed.size()));
        std::ranges::replace(part, '_', ' ');
        part += field.count != 0 ? " closed" : " open";
    }
    return join(parts);
}

std::string age_of(Duration age) {
    return age < 100s     ? text("{:.1f}s", seconds(age))
           : age < 100min ? text("{}m", age / 1min)
                          : text("{}h", age / 1h);
}

} // namespace

Dashboard::Dashboard(Pack& pack, std::vector<Selector> devices, std::string source)
    : pack_{pack}, selectors_{std::move(devices)}, source_{std::move(source)} {
    pack_.add_listener(*this);
}

Dashboard::~Dashboard() {
    pack_.remove_listener(*this);
}

void Dashboard::set_now(Time logged) {
    pack_.set_now(logged);
}

void Dashboard::note_frame(const Frame& frame) {
    if (frame.type == FrameType::error) {
        errors_ += reports_fault(frame) ? 1U : 0U;
        for_each_error_name(frame, [this](std::string_view name) { last_error_ = name; });
    } else if (frame.time != no_time) {
        if (counting_.start == no_time || frame.time - counting_.start >= 2s ||
            frame.time < counting_.start - 2s) {
            counted_span_ = counting_.start == no_time ? 0s : frame.time - counting_.start;
            counted_ = std::exchange(counting_, {frame.time});
        }
        ++counting_.frames;
        counting_.at_1m += wire_time(frame, 1000_kbps);
    }
}

void Dashboard::add_event(std::string_view words, Time time) {
    events_.push_front(text(
        "{:>9} {}", time == no_time ? "" : text("+{:.1f}s", seconds(time - pack_.decoder().clock().start())),
        printable(words)));
    events_.resize(std::min(events_.size(), events_shown));
}

void Dashboard::on_update(const Pack::Update& update) {
    const auto& record = update.record;
    const auto covers = [&record](const Selector& one) { return one.covers(record.device); };
    if (!selectors_.empty() && std::ranges::none_of(selectors_, covers))
        return;
    auto& history = alarms_[update.device];
    auto active = active_alarms(record, update.family);
    // A fault that came and went between two messages leaves only its code behind.
    for (const auto& check : update.family.traits().self_checks) {
        const auto code =
            check.kind == SelfCheck::Kind::gets_no_new_code ? record.number(check.key) : std::nullopt;
        if (!code)
            continue;
        const auto before = std::exchange(history.fault_code, code->count);
        if (before && code->count != *before && code->count != 0 &&
            std::ranges::count(active, check.alarm_name) == 0)
            active.emplace_back(check.alarm_name);
    }
    history.active.resize(std::max(history.active.size(), update.slot + 1));
    for (const auto& name : active) {
        if (std::ranges::count(history.active[update.slot], name) > 0)
            continue;
        history.ever_active.insert(name);
        add_event(text("{} {}", to_string(record.device), name), pack_.has_times() ? update.time : no_time);
    }
    history.active[update.slot] = std::move(active);
}

void Dashboard::move_selection(std::ptrdiff_t rows) {
    selected_ =
        static_cast<std::size_t>(std::max<std::ptrdiff_t>(static_cast<std::ptrdiff_t>(selected_) + rows, 0));
}

std::vector<Dashboard::Row> Dashboard::rows() const {
    std::vector<Row> all;
    std::vector<DeviceInfo> string;
    const auto devices = select(pack_.device_list().devices(), selectors_);
    for (auto device = devices.begin(); device != devices.end(); ++device) {
        all.push_back({*device});
        const auto& traits = pack_.families().named(device->device.family).traits();
        if (device->address().parts < 2) {
            if (auto state = state_of_bms(pack_.reading_of(*device)); !state.empty())
                all.push_back({*device, {}, std::move(state)});
        }
        if ((traits.in_strings && device->state != DeviceInfo::State::unassigned) ||
            (traits.nested && device->address().parts == 2))
            string.push_back(*device);
        const auto next = device + 1;
        const bool goes_on = next != devices.end() && next->bus == device->bus &&
                             next->device.family == device->device.family &&
                             next->address().first == device->address().first;
        if (!goes_on && !string.empty())
            all.push_back({*device, std::exchange(string, {})});
    }
    return all;
}

std::string Dashboard::title() const {
    auto line = text("canvolt monitor  {}", printable(source_));
    if (rate_)
        line += "  " + to_string(*rate_);
    if (counted_span_ > 0s) {
        const double per_second =
            pack_.decoder().clock().logged(now()) - counting_.start > 5s ? 0 : 1 / seconds(counted_span_);
        line += text("  {:.0f} frames/s", static_cast<double>(counted_.frames) * per_second);
        if (rate_)
            line += text("  load {:.0f}%",
                         100 * seconds(counted_.at_1m) * per_second * 1e6 / rate_->bits_per_second);
    }
    return line + (errors_ == 0 ? "  no bus errors" : text("  {}: {}", counted(errors_, "error"), last_error_));
}

bool Dashboard::is_stale(const DeviceInfo& device) const {
    const auto* state = pack_.state_of(place_of(device));
    return state != nullptr && state->is_silent(pack_.now(place_of(device)));
}

ScreenLine Dashboard::device_line(const DeviceInfo& device) const {
    const auto reading = pack_.reading_of(device);
    const auto* state = pack_.state_of(place_of(device));
    const auto stale = device.state != DeviceInfo::State::ok ? ""
                       : is_stale(device)                    ? "STALE "
                       : reading[keys::stale].empty()        ? ""
                                                             : text("STALE({}) ", reading[keys::stale]);
    auto active = active_alarms(reading, pack_.families().named(device.device.family));
    std::ranges::move(faults_of(device), std::back_inserter(active));
    const auto alarms =
        device.state != DeviceInfo::State::ok ? std::string{to_string(device.state)} : join(active, ",");
    const auto past = device.state != DeviceInfo::State::lost ? past_alarms(device, active) : "";
    return {columns(device.name(), volts_of(reading), first_of(reading, {keys::current}, {"A"}),
                    first_of(reading, {keys::temperature_max, keys::temperature, "power_stage_temperature_C"},
                             {"°C", "degC"}),
                    first_of(reading, {keys::cell_spread, keys::tap_spread, keys::peak_delta}),
                    state == nullptr || reading.time == no_time
                        ? "-"
                        : age_of(std::max<Duration>(now() - state->heard().last(), 0s)),
                    stale + alarms + (alarms.empty() || past.empty() ? "" : " ") + past),
            !alarms.empty()  ? Style::alarm
            : !stale.empty() ? Style::stale
                             : Style::plain};
}

/// What `check` has found so far and no flag says, as "two_senders" or "cell_sum(tap_2_V)".
std::vector<std::string> Dashboard::faults_of(const DeviceInfo& device) const {
    const auto index = pack_.index_of(place_of(device));
    const auto history = index ? alarms_.find(*index) : alarms_.end();
    if (history == alarms_.end())
        return {};
    const auto& shown = history->second.ever_active;
    std::vector<std::string> names;
    for (const auto& finding : checker_.findings_so_far(device)) {
        const std::string check{finding.check};
        const std::string key{finding.details["key"]};
        if (check == "alarm" || check == "silent" || shown.contains(check) || shown.contains("suspect_" + key))
            continue;
        auto name = key.empty() || check == "two_senders" ? check : text("{}({})", check, key);
        if (std::ranges::count(names, name) == 0)
            names.push_back(std::move(name));
    }
    return names;
}

std::string Dashboard::past_alarms(const DeviceInfo& device, std::span<const std::string> active) const {
    const auto index = pack_.index_of(place_of(device));
    const auto history = index ? alarms_.find(*index) : alarms_.end();
    if (history == alarms_.end())
        return {};
    std::vector<std::string> names;
    for (const auto& name : history->second.ever_active) {
        // A value's message can lack the flag that another message has for it.
        const auto flag = cut(name, '(').before;
        if (std::ranges::count(active, name) + std::ranges::count(active, flag) == 0)
            names.push_back(name);
    }
    return names.empty() ? "" : text("(earlier: {})", join(names, ","));
}

ScreenLine Dashboard::line_of(const Row& row) const {
    if (!row.state.empty())
        return {"  " + row.state, is_stale(row.device) ? Style::stale : Style::plain};
    return row.members.empty() ? device_line(row.device) : total_line(row);
}

/// The recent events, or the rest of the selected row if the screen is too narrow for its alarms.
std::vector<ScreenLine> Dashboard::notes_panel(const Row* selected, std::size_t columns) const {
    const auto row = selected != nullptr ? line_of(*selected).text : "";
    const auto alarms_start = column_heads().rfind(' ') + 1;
    const bool is_cut = row.size() > std::max(columns, alarms_start) && selected->state.empty();
    std::vector<ScreenLine> lines{
        {is_cut ? "ALARMS OF " + selected->device.name() : "RECENT ALARMS AND NOTES", Style::heading}};
    for (std::size_t index = 0; index < events_shown; ++index) {
        if (is_cut)
            lines.push_back({row.substr(std::min(alarms_start + index * columns, row.size()), columns)});
        else
            lines.push_back({index < events_.size() ? events_[index] : ""});
    }
    return lines;
}

ScreenLine Dashboard::total_line(const Row& row) const {
    const bool in_series = pack_.families().named(row.device.device.family).traits().in_strings;
    std::optional<Decimal> sum = in_series ? std::optional{Decimal{}} : std::nullopt;
    std::optional<Decimal> highest;
    std::optional<Decimal> lowest;
    for (const auto& member : row.members) {
        const auto reading = pack_.reading_of(member);
        const auto volts = is_stale(member) ? std::nullopt : reading.number(keys::voltage);
        sum = sum && volts ? std::optional{Decimal{sum->count + volts->count, volts->decimals}} : std::nullopt;
        const auto top = reading.number(keys::cell_max);
        const auto bottom = reading.number(keys::cell_min);
        highest = top && (!highest || top->count > highest->count) ? top : highest;
        lowest = bottom && (!lowest || bottom->count < lowest->count) ? bottom : lowest;
    }
    const auto spread =
        highest && lowest ? to_string(Decimal{highest->count - lowest->count, highest->decimals}) : "-";
    return {columns(text("  {} {}", in_series ? "string" : "BMS", row.device.address().first),
                    sum ? to_string(*sum) : "-", "", "", spread, "",
                    text("({})", counted(row.members.size(), "module")))};
}

std::vector<ScreenLine> Dashboard::snapshot() const {
    std::vector<ScreenLine> lines{{title()}, {column_heads()}};
    for (const auto& row : rows())
        lines.push_back(line_of(row));
    for (const auto& event : events_)
        lines.push_back({event});
    return lines;
}

std::vector<ScreenLine> Dashboard::draw(const Screen& screen) {
    const auto all = rows();
    selected_ = std::min(selected_, std::max<std::size_t>(all.size(), 1) - 1);
    const auto reading = all.empty() ? Record{} : pack_.reading_of(all[selected_].device);
    const auto bars =
        screen.rows >= 16 && !all.empty() ? draw_bars(reading, screen) : std::vector<ScreenLine>{};
    const auto events = screen.rows >= 20 ? events_shown + 1 : 0;
    const auto room = std::max<std::size_t>(screen.rows, 4 + bars.size() + events) - 3 - bars.size() - events;
    first_shown_ = std::clamp(first_shown_, std::max(selected_ + 1, room) - room, selected_);
    first_shown_ = std::min(first_shown_, std::max(all.size(), room) - room);

    std::vector<ScreenLine> lines{{title()}, {column_heads(), Style::heading}};
    for (auto index = first_shown_; index < first_shown_ + room; ++index) {
        lines.push_back(index < all.size() ? line_of(all[index]) : ScreenLine{});
        if (index == selected_)
            lines.back() = {all.empty() ? "looking for devices" : lines.back().text, Style::selected};
    }
    const auto first_bar = lines.size() + 1;
    std::ranges::copy(bars, std::back_inserter(lines));
    if (events > 0)
        std::ranges::copy(notes_panel(all.empty() ? nullptr : &all[selected_], screen.columns),
                          std::back_inserter(lines));
    lines.push_back({text("row {} of {}   up, down, page up, page down, home, end: choose   q: quit",
                          std::min(selected_ + 1, all.size()), all.size())});

    // The bars are made to fit, and only they are not one byte a column.
    for (std::size_t index = 0; index < lines.size(); ++index) {
        if (index < first_bar || index + 1 >= first_bar + bars.size())
            lines[index].text.resize(screen.columns, ' ');
    }
    lines.resize(std::min(lines.size(), screen.rows));
    return lines;
}

} // namespace canvolt
