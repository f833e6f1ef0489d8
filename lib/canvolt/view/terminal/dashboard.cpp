#include "canvolt/view/terminal/dashboard.hpp"

#include "canvolt/can/error_frame.hpp"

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
std::string first_of(const Record& reading, std::initializer_list<std::string_view> keys,
                     std::string_view unit = "none") {
    for (const auto key : keys) {
        if (const auto* field = reading.find(key);
            field != nullptr && field->has_number() && !field->key.is_declared())
            return to_string(field->number());
    }
    const auto declared = std::ranges::find_if(reading.fields(), [unit](const Field& field) {
        return field.key.is_declared() && field.key.unit() == unit &&
               field.key.standing() == KeyDeclaration::Standing::only_one_in_its_unit;
    });
    return declared != reading.fields().end() && declared->has_number() ? to_string(declared->number()) : "-";
}

std::string volts_of(const Record& reading) {
    if (const auto counts = reading.number("voltage_counts"); counts && !reading.number("voltage_V"))
        return to_string(*counts) + " cnt";
    const auto cells = cell_voltages(reading);
    if (reading.find("voltage_V") != nullptr || reading.find("cell_spread_V") == nullptr || cells.empty())
        return first_of(reading, {"voltage_V"}, "V");
    Decimal sum;
    for (const auto& cell : cells)
        sum = {sum.count + cell.value_or(Decimal{}).count, cell.value_or(sum).decimals};
    return to_string(sum);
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
    for (const auto name : alarms_.new_in(record))
        add_event(text("{} {}", to_string(record.device), name), pack_.has_times() ? update.time : no_time);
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
                       : reading["stale"].empty()            ? ""
                                                             : text("STALE({}) ", reading["stale"]);
    const auto* list = reading.find("alarms");
    const auto alarms = device.state != DeviceInfo::State::ok ? to_string(device.state)
                        : list != nullptr && list->is_list()  ? reading.text_of(*list)
                                                              : "";
    return {
        columns(device.name(), volts_of(reading), first_of(reading, {"current_A"}, "A"),
                first_of(reading, {"temperature_max_C", "temperature_C", "power_stage_temperature_C"}, "°C"),
                first_of(reading, {"cell_spread_V", "tap_spread_V", "peak_delta_V"}),
                state == nullptr || reading.time == no_time
                    ? "-"
                    : age_of(std::max<Duration>(now() - state->heard().last(), 0s)),
                stale + std::string{alarms}),
        !alarms.empty()  ? Style::alarm
        : !stale.empty() ? Style::stale
                         : Style::plain};
}

ScreenLine Dashboard::total_line(const Row& row) const {
    const bool in_series = pack_.families().named(row.device.device.family).traits().in_strings;
    std::optional<Decimal> sum = in_series ? std::optional{Decimal{}} : std::nullopt;
    std::optional<Decimal> highest;
    std::optional<Decimal> lowest;
    for (const auto& member : row.members) {
        const auto reading = pack_.reading_of(member);
        const auto volts = is_stale(member) ? std::nullopt : reading.number("voltage_V");
        sum = sum && volts ? std::optional{Decimal{sum->count + volts->count, volts->decimals}} : std::nullopt;
        const auto top = reading.number("cell_max_V");
        const auto bottom = reading.number("cell_min_V");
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
        lines.push_back(row.members.empty() ? device_line(row.device) : total_line(row));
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
        lines.push_back(index >= all.size()          ? ScreenLine{}
                        : all[index].members.empty() ? device_line(all[index].device)
                                                     : total_line(all[index]));
        if (index == selected_)
            lines.back() = {all.empty() ? "looking for devices" : lines.back().text, Style::selected};
    }
    const auto first_bar = lines.size() + 1;
    std::ranges::copy(bars, std::back_inserter(lines));
    for (std::size_t index = 0; index < events; ++index)
        lines.push_back(index == 0 ? ScreenLine{"RECENT ALARMS AND NOTES", Style::heading}
                                   : ScreenLine{index <= events_.size() ? events_[index - 1] : ""});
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
