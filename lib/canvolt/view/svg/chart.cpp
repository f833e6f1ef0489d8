#include "canvolt/view/svg/chart.hpp"

#include "canvolt/pack/device_list.hpp"
#include "canvolt/pack/device_state.hpp"

#include <limits>
#include <utility>

namespace canvolt {
namespace {

constexpr std::size_t most_outliers = 4;

double median(std::vector<double> values) {
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

/// The same for all records of one device that have the same keys.
std::uint64_t shape_of(const Record& record) {
    std::uint64_t hash = record.page;
    const auto mix = [&hash](std::uint64_t part) {
        hash = std::rotl((hash ^ part) * 0x9E37'79B9'7F4A'7C15, 29);
    };
    for (const auto name : {record.bus, record.device.family, record.message})
        mix(reinterpret_cast<std::uintptr_t>(name.data()));
    const auto address = record.device.address;
    mix(std::uint64_t{address.first} << 16 | std::uint64_t{address.second} << 8 | address.parts);
    mix(record.fields().size());
    if (!record.fields().empty()) {
        mix(std::hash<std::string_view>{}(record.fields().front().key.view()));
        mix(std::hash<std::string_view>{}(record.fields().back().key.view()));
    }
    return hash;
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

std::string cells_panel(std::string_view family) {
    return text("5 {}", family);
}

} // namespace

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
    if (!keys_.empty() || field.key.is_suspect())
        return nullptr;
    if (const auto unit = field.key.unit(); field.key.is_declared())
        return unit == "V"                      ? &panel("1", "Voltage", "V")
               : unit == "A"                    ? &panel("3", "Current", "A")
               : unit == "°C" || unit == "degC" ? &panel("4", "Temperature", "°C")
                                                : nullptr;
    if (field.key.stem() == "voltage")
        return field.key.unit() == "V" ? &panel("1", "Voltage", "V")
                                       : &panel("2", "Voltage, scale unknown", "counts");
    if (key == "current_A")
        return &panel("3", "Current", "A");
    if (field.key.unit() == "C")
        return &panel("4", "Temperature", "°C");
    if (const auto cell = index_in(field.key, "cell"); cell > 0 || key == "cell_max_V" || key == "cell_min_V") {
        auto& cells = panel(cells_panel(record.device.family), "Cells", "V");
        cells.is_crowded = cells.holds_cells = true;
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
    const auto name =
        fingerprint(text("{} {} {}", record.bus, to_string(record.device), field.key.unique().view()));
    auto& band = to->bands[{family, to->holds_cells ? 0 : address.parts}];
    const auto [entry, is_new] = sensors_.try_emplace(name, Sensor{to, &band});
    auto& sensor = entry->second;
    if (!is_new)
        return &sensor;
    if (sensors_.size() > 64 * most_devices)
        fail_as_too_many_devices();
    band.label = ++band.sensors == 1 ? label_of(*to, record, field) : "";
    if (sensor.cell = keys_.empty() ? index_in(field.key, "cell") : 0; sensor.cell > 0)
        sensor.sweep = &sweeps_[{record.bus, record.device}];
    if (!to->is_crowded) {
        auto& [label, track] = to->curves[name];
        label = label_of(*to, record, field);
        sensor.curve = &track;
    }
    if (to->curves.size() > most_curves) {
        to->is_crowded = true;
        to->curves.clear();
    }
    return &sensor;
}

void Chart::add(Sensor& sensor, const Record& record, double value, Duration at, Duration allowance) {
    if (const auto last = std::exchange(sensor.last, std::pair{at, value});
        last && at - last->first <= allowance)
        sensor.band->track.add_line(last->first, last->second, at, value);
    else
        sensor.band->track.add(at, value);
    if (!sensor.panel->is_crowded)
        sensor.curve->add(at, value);
    if (sensor.sweep != nullptr)
        note_cell(record.device, *sensor.sweep, sensor.cell, value, at);
}

void Chart::take(const Record& record) {
    if (record.transient || record.device.family.empty())
        return;
    const auto shape = shape_of(record);
    const auto time = clock_.steady(record.time, shape);
    if (records_++ == 0) {
        start_ = time;
        first_bus_ = record.bus;
    }
    const auto offset = start_ == no_time || time == no_time ? length_ + 1s : time - start_;
    if (offset < -1s) {
        ++out_of_order_;
        return;
    }
    const auto at = std::max(offset, 0us);
    length_ = std::max(length_, at);

    auto& route = routes_[shape];
    const auto fields = record.fields();
    if (route.sensors.size() != fields.size()) {
        route.sensors.assign(fields.size(), std::nullopt);
        const auto alarms = std::ranges::find(fields, Key{"alarms"}, &Field::key);
        route.alarms = alarms == fields.end()
                           ? std::nullopt
                           : std::optional{static_cast<std::size_t>(alarms - fields.begin())};
    }
    const bool is_prompt = route.freshness.last() != no_time &&
                           Time{at} - route.freshness.last() <= Freshness::shortest_observed_allowance;
    route.freshness.note(Time{at});
    const auto allowance = is_prompt ? Freshness::shortest_observed_allowance : route.freshness.allowance();
    if (route.alarms && fields[*route.alarms].text_size > 0)
        note_alarms(record, fields[*route.alarms], at);
    for (std::size_t index = 0; index < fields.size(); ++index) {
        auto& sensor = route.sensors[index];
        const bool has_value = fields[index].has_number() || fields[index].kind == Field::Kind::boolean;
        if (has_value && !sensor)
            sensor = sensor_for(record, fields[index]);
        if (sensor.value_or(nullptr) != nullptr && has_value)
            add(**sensor, record, value_of(record, fields[index]), at, allowance);
        else if (sensor.value_or(nullptr) != nullptr)
            (*sensor)->last.reset();
    }
}

void Chart::note_alarms(const Record& record, const Field& field, Duration at) {
    for (const auto name : split(record.text_of(field), ',')) {
        const auto label = text("{} {}", to_string(record.device), name);
        alarms_[alarms_.size() < most_alarm_lanes || alarms_.contains(label) ? label : "~ other alarms"].add(at,
                                                                                                             1);
    }
}

void Chart::note_cell(const Device& device, Sweep& sweep, unsigned cell, double volts, Duration at) {
    if (cell == 1) {
        find_outliers(device, sweep);
        sweep.cells.clear();
    }
    // Only an unbroken sweep compares cells at one moment.
    if (cell == sweep.cells.size() + 1)
        sweep.cells.emplace_back(volts, at);
}

/// An outlier is 20 mV or more from its module's median, and four times as far as its cells usually are.
void Chart::find_outliers(const Device& device, const Sweep& sweep) {
    constexpr double least_deviation = 0.02;
    if (sweep.cells.size() < 4)
        return;
    if (const auto [lowest, highest] = std::ranges::minmax(sweep.cells);
        highest.first - lowest.first < least_deviation)
        return;
    std::vector<double> values(sweep.cells.size());
    std::ranges::transform(sweep.cells, values.begin(), [](const auto& cell) { return cell.first; });
    const double middle = median(values);
    std::ranges::transform(values, values.begin(), [middle](double volts) { return std::abs(volts - middle); });
    const double threshold = std::max(least_deviation, 4 * median(values));

    auto& outliers = panels_.at(cells_panel(device.family)).outliers;
    for (std::size_t index = 0; index < values.size(); ++index) {
        if (values[index] < threshold)
            continue;
        const Outlier found{text("{} cell {}", to_string(device), index + 1), sweep.cells[index].second,
                            sweep.cells[index].first, sweep.cells[index].first - middle};
        const auto known = std::ranges::find(outliers, found.name, &Outlier::name);
        if (known == outliers.end())
            outliers.push_back(found);
        else if (values[index] > std::abs(known->deviation))
            *known = found;
        std::ranges::sort(outliers, {}, [](const Outlier& outlier) { return -std::abs(outlier.deviation); });
        outliers.resize(std::min(outliers.size(), most_outliers));
    }
}

void Chart::finish() {
    for (const auto& [place, sweep] : sweeps_)
        find_outliers(place.second, sweep);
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
