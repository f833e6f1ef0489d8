#include "canvolt/view/svg/chart.hpp"

#include "canvolt/record/keys.hpp"

#include <limits>
#include <utility>

namespace canvolt {
namespace {

constexpr std::size_t most_outliers = 4;

double median(std::vector<double> values) {
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

/// A number that has digits of its own may be far from its `Decimal`.
double value_of(const Record& record, const Field& field) {
    if (field.text_size == 0 || field.kind != Field::Kind::number)
        return field.number().value();
    constexpr double largest = std::numeric_limits<double>::max();
    return std::clamp(to_decimal(record.text_of(field)).value_or(field.number()).value(), -largest, largest);
}

/// A DBC's unit stays as it is, since its C may be coulombs.
std::string_view shown_unit(const Key& key) {
    const auto unit = key.unit();
    return key.is_declared() ? unit : unit == "C" ? "°C" : unit == "pct" ? "%" : unit;
}

/// Signals of one name may differ in their unit, and must not share an axis then.
std::string key_panel(std::size_t key, std::string_view unit) {
    return text("{}{}", static_cast<char>('A' + key), unit);
}

/// Stands for one key of one device.
std::uint64_t name_of(const Record& record, const Field& field) {
    return fingerprint(text("{} {} {}", record.bus, to_string(record.device), field.key.unique().view()));
}

std::string cells_panel(std::string_view family) {
    return text("5 {}", family);
}

} // namespace

Chart::Chart(Pack& pack, RecordSelection selection, std::vector<std::string> keys)
    : pack_{pack}, selection_{std::move(selection)}, keys_{std::move(keys)} {
    pack_.add_listener(*this);
}

Chart::~Chart() {
    pack_.remove_listener(*this);
}

Chart::Panel& Chart::panel(const std::string& order, std::string_view title, std::string_view unit) {
    return panels_.try_emplace(order, Panel{std::string{title}, std::string{unit}}).first->second;
}

Chart::Panel* Chart::panel_for(const Record& record, const Field& field) {
    const auto key = field.key.view();
    for (std::size_t index = 0; index < keys_.size(); ++index) {
        const bool by_name = equal_ignoring_case(keys_[index], key);
        if (by_name || equal_ignoring_case(keys_[index], field.key.unique().view()))
            return &panel(key_panel(index, shown_unit(field.key)),
                          by_name && field.key.is_declared() ? key : field.key.stem(), shown_unit(field.key));
    }
    const bool has_role_instead =
        field.key.is_declared() && field.key.standing() == KeyDeclaration::Standing::replaced_by_roles;
    if (!keys_.empty() || field.key.is_suspect() || has_role_instead)
        return nullptr;
    if (const auto unit = field.key.unit(); field.key.is_declared())
        return unit == "V"                      ? &panel("1", "Voltage", "V")
               : unit == "A"                    ? &panel("3", "Current", "A")
               : unit == "°C" || unit == "degC" ? &panel("4", "Temperature", "°C")
                                                : nullptr;
    if (field.key.stem() == "voltage")
        return field.key.unit() == "V" ? &panel("1", "Voltage", "V")
                                       : &panel("2", "Voltage, scale unknown", "counts");
    if (key == keys::current)
        return &panel("3", "Current", "A");
    if (field.key.unit() == "C")
        return &panel("4", "Temperature", "°C");
    if (index_in(field.key, keys::cell_stem) > 0 || key == keys::cell_max || key == keys::cell_min) {
        auto& cells = panel(cells_panel(record.device.family), "Cells", "V");
        cells.shows_bands = cells.holds_cells = true;
        return &cells;
    }
    return nullptr;
}

std::string Chart::label_of(const Panel& panel, const Record& record, const Field& field) const {
    const auto stem = field.key.stem();
    const bool is_plain = (!keys_.empty() && !field.key.is_declared()) ||
                          equal_ignoring_case(stem, panel.title) || stem == "voltage";
    return text("{}{}{}", record.bus == first_bus_ ? "" : text("{} ", record.bus), to_string(record.device),
                is_plain ? "" : text(" {}", stem));
}

Chart::Sensor* Chart::sensor_for(const Record& record, const Field& field) {
    auto* to = panel_for(record, field);
    if (to == nullptr)
        return nullptr;
    const auto& [family, address] = record.device;
    const auto name = name_of(record, field);
    auto& band = to->bands[{family, to->holds_cells ? 0 : address.parts}];
    const auto [entry, is_new] = sensors_.try_emplace(name, Sensor{to, &band});
    auto& sensor = entry->second;
    if (!is_new)
        return &sensor;
    if (sensors_.size() > 64 * most_devices)
        fail_as_too_many_devices();
    band.label = ++band.sensors == 1 ? label_of(*to, record, field) : "";
    if (!to->shows_bands) {
        auto& [label, track] = to->curves[name];
        label = label_of(*to, record, field);
        sensor.curve = &track;
    }
    if (to->curves.size() > most_curves) {
        to->shows_bands = true;
        to->curves.clear();
    }
    return &sensor;
}

void Chart::add(Sensor& sensor, double value, Duration at, bool follows_gap) {
    const auto last = std::exchange(sensor.last, std::pair{at, value});
    const bool is_joined = last && !follows_gap;
    if (is_joined)
        sensor.band->track.add_line(last->first, last->second, at, value);
    else
        sensor.band->track.add(at, value);
    if (!sensor.panel->shows_bands)
        sensor.curve->add(at, value, !is_joined);
}

void Chart::before_update(const Record& /*record*/, std::size_t device, Time time) {
    if (device >= devices_.size() || time <= devices_[device].first_timeout)
        return;
    auto& [state, routes, first_timeout] = devices_[device];
    first_timeout = never;
    for (std::size_t slot = 0; slot < routes.size(); ++slot) {
        auto& route = routes[slot];
        // The device's later messages can move the limit, as they do for a page of a multiplexed message.
        const auto fresh_until = state->fresh_until(state->slots()[slot]);
        route.has_timed_out = route.has_timed_out || time > fresh_until;
        if (!route.has_timed_out)
            first_timeout = std::min(first_timeout, fresh_until);
    }
}

Chart::Route& Chart::route_for(const Pack::Update& update) {
    if (update.device >= devices_.size())
        devices_.resize(update.device + 1);
    auto& device = devices_[update.device];
    if (update.slot >= device.by_slot.size())
        device.by_slot.resize(update.slot + 1);
    device.state = &update.state;
    device.first_timeout = std::min(device.first_timeout, update.fresh_until());
    auto& route = device.by_slot[update.slot];
    if (const auto fields = update.record.fields(); update.has_new_keys || route.sensors.empty()) {
        route.sensors.assign(fields.size(), std::nullopt);
        const auto alarms = std::ranges::find(fields, Key{keys::alarms}, &Field::key);
        route.alarms = alarms == fields.end()
                           ? std::nullopt
                           : std::optional{static_cast<std::size_t>(alarms - fields.begin())};
    }
    return route;
}

void Chart::on_update(const Pack::Update& update) {
    const auto& record = update.record;
    if (!selection_.includes(record))
        return;
    if (records_++ == 0) {
        start_ = record.steady;
        first_bus_ = record.bus;
    }
    auto& route = route_for(update);
    const auto offset = start_ == no_time ? length_ + 1s : update.time - start_;
    if (offset < -1s) {
        ++out_of_order_;
        return;
    }
    const auto at = std::max(offset, 0us);
    length_ = std::max(length_, at);

    const auto fields = record.fields();
    if (record.flaw != nullptr || (route.alarms && fields[*route.alarms].text_size > 0))
        note_alarms(route, record, at);
    else
        route.active_lanes.clear();
    for (std::size_t index = 0; index < fields.size(); ++index) {
        const auto& field = fields[index];
        const bool has_value = field.has_number() || field.kind == Field::Kind::boolean;
        auto& sensor = route.sensors[index];
        // A value that has just become suspect is null, and must end the curve that it had.
        if (!sensor && (has_value || (record.flaw != nullptr && sensors_.contains(name_of(record, field)))))
            sensor = sensor_for(record, field);
        if (sensor.value_or(nullptr) == nullptr)
            continue;
        if (has_value)
            add(**sensor, value_of(record, field), at, route.has_timed_out);
        else
            (*sensor)->last.reset();
    }
    route.has_timed_out = false;
}

/// A suspect value would squeeze the curves beside it flat, so it has a lane like an alarm.
void Chart::note_alarms(Route& route, const Record& record, Duration at) {
    const auto were_active = std::exchange(route.active_lanes, {});
    const auto light = [&](std::string_view name) {
        const auto label = text("{} {}", to_string(record.device), name);
        const bool has_room = alarms_.size() < most_alarm_lanes || alarms_.contains(label);
        auto& lane = alarms_[has_room ? label : "~ other alarms"];
        const bool goes_on = !route.has_timed_out && std::ranges::count(were_active, &lane) > 0;
        lane.add_line(goes_on ? route.last : at, 1, at, 1);
        route.active_lanes.push_back(&lane);
    };
    if (const auto* alarms = route.alarms ? &record.fields()[*route.alarms] : nullptr;
        alarms != nullptr && alarms->text_size > 0)
        std::ranges::for_each(split(record.text_of(*alarms), ','), light);
    for (const auto& field : record.fields()) {
        if (field.key.is_suspect())
            light(field.key.view());
    }
    route.last = at;
}

/// An outlier is 20 mV or more from its module's median, and four times as far as its cells usually are.
void Chart::on_sweep(const Pack::Sweep& sweep) {
    constexpr double least_deviation = 0.02;
    constexpr std::size_t fewest_cells = 4;
    volts_.clear();
    for (const auto& cell : sweep.cells) {
        if (cell.volts)
            volts_.push_back(cell.volts->value());
    }
    if (volts_.size() < fewest_cells || std::ranges::max(volts_) - std::ranges::min(volts_) < least_deviation)
        return;
    const auto cells_of_family = panels_.find(cells_panel(sweep.record.device.family));
    if (cells_of_family == panels_.end() || !selection_.includes(sweep.record))
        return;
    const double middle = median(volts_);
    std::ranges::transform(volts_, volts_.begin(), [middle](double volts) { return std::abs(volts - middle); });
    const double threshold = std::max(least_deviation, 4 * median(volts_));

    auto& outliers = cells_of_family->second.outliers;
    for (std::size_t index = 0; index < sweep.cells.size(); ++index) {
        const auto& [volts, time] = sweep.cells[index];
        if (!volts || std::abs(volts->value() - middle) < threshold)
            continue;
        const Outlier found{text("{} cell {}", to_string(sweep.record.device), index + 1),
                            start_ == no_time ? length_ : std::max<Duration>(time - start_, 0s), volts->value(),
                            volts->value() - middle};
        const auto known = std::ranges::find(outliers, found.name, &Outlier::name);
        if (known == outliers.end())
            outliers.push_back(found);
        else if (std::abs(found.deviation) > std::abs(known->deviation))
            *known = found;
        std::ranges::sort(outliers, {}, [](const Outlier& outlier) { return -std::abs(outlier.deviation); });
        outliers.resize(std::min(outliers.size(), most_outliers));
    }
}

void Chart::finish() {
    for (auto& [order, one] : panels_) {
        for (auto& [sensor, curve] : one.curves)
            curve.second.cover(length_);
        for (auto& [group, band] : one.bands) {
            band.track.cover(length_);
            const bool is_nested = group.second == 2 && one.bands.contains({group.first, 1});
            if (band.label.empty())
                band.label = text("{}{}: lowest to highest", group.first, is_nested ? " modules" : "");
        }
    }
    for (auto& [label, track] : alarms_)
        track.cover(length_);
}

std::vector<std::string> Chart::keys_without_values() const {
    std::vector<std::string> absent;
    for (std::size_t index = 0; index < keys_.size(); ++index) {
        if (panels_.lower_bound(key_panel(index, "")) == panels_.lower_bound(key_panel(index + 1, "")))
            absent.push_back(keys_[index]);
    }
    return absent;
}

} // namespace canvolt
