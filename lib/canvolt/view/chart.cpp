#include "canvolt/view/chart.hpp"

#include "canvolt/pack/device_state.hpp"
#include "canvolt/pack/roster.hpp"

namespace canvolt {
namespace {

constexpr std::size_t most_outliers = 4;

double median(std::vector<double> values) {
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

std::string cells_panel(std::string_view family) {
    return text("5 {}", family);
}

} // namespace

Chart::Panel& Chart::panel(const std::string& order, std::string_view title, std::string_view unit) {
    auto found = panels_.find(order);
    if (found == panels_.end())
        found = panels_
                    .emplace(order, Panel{std::string{title}, unit == "C"     ? "°C"
                                                              : unit == "pct" ? "%"
                                                                              : std::string{unit}})
                    .first;
    return found->second;
}

Chart::Panel* Chart::panel_for(const Record& record, const Field& field) {
    const auto key = field.key.view();
    for (std::size_t index = 0; index < keys_.size(); ++index) {
        if (equal_ignoring_case(keys_[index], key))
            return &panel({static_cast<char>('A' + index)}, field.key.stem(), field.key.unit());
    }
    if (!keys_.empty())
        return nullptr;
    if (field.key.stem() == "voltage")
        return field.key.unit() == "V" ? &panel("1", "Voltage", "V")
                                       : &panel("2", "Voltage, scale unknown", "counts");
    if (key == "current_A")
        return &panel("3", "Current", "A");
    if (field.key.unit() == "C")
        return &panel("4", "Temperature", "C");
    if (const auto cell = index_in(field.key, "cell"); cell > 0 || key == "cell_max_V" || key == "cell_min_V") {
        auto& cells = panel(cells_panel(record.device.family), "Cells", "V");
        cells.is_crowded = cells.holds_cells = true;
        return &cells;
    }
    return nullptr;
}

std::string Chart::label_of(const Panel& panel, const Record& record, const Field& field) const {
    const auto stem = field.key.stem();
    const bool is_plain = !keys_.empty() || equal_ignoring_case(stem, panel.title) || stem == "voltage";
    return text("{}{}{}", record.bus == first_bus_ ? "" : text("{} ", record.bus), to_string(record.device),
                is_plain ? "" : text(" {}", stem));
}

void Chart::add(Panel& to, const Record& record, const Field& field, Duration at) {
    const auto& [family, address] = record.device;
    const auto sensor =
        fingerprint(record.bus) * 31 + fingerprint(family) * 17 + fingerprint(field.key.view()) +
        (std::uint64_t{address.first} << 16 | std::uint64_t{address.second} << 8 | address.parts);
    auto& band = to.bands[{family, to.holds_cells ? 0 : address.parts}];
    if (band.sensors.insert(sensor).second) {
        if (band.sensors.size() > 16 * most_devices)
            fail_as_too_many_devices();
        band.label = band.sensors.size() == 1 ? label_of(to, record, field) : "";
    }
    band.track.add(at, field.number().value(), sensor);
    if (to.is_crowded)
        return;
    const auto [curve, is_new] = to.curves.try_emplace(sensor);
    if (is_new)
        curve->second.first = label_of(to, record, field);
    curve->second.second.add(at, field.number().value());
    if ((to.is_crowded = to.curves.size() > most_curves))
        to.curves.clear();
}

void Chart::take(const Record& record) {
    if (record.transient || record.device.family.empty())
        return;
    if (records_++ == 0) {
        start_ = record.time;
        first_bus_ = record.bus;
    }
    const auto offset = start_ == no_time || record.time == no_time ? length_ + 1s : record.time - start_;
    if (offset < -1s) {
        ++out_of_order_;
        return;
    }
    const auto at = std::max(offset, 0us);
    length_ = std::max(length_, at);
    for (const auto& field : record.fields()) {
        if (field.key == "alarms" && field.text_size > 0)
            note_alarms(record, field, at);
        auto* to = field.kind == Field::Kind::number || field.kind == Field::Kind::boolean
                       ? panel_for(record, field)
                       : nullptr;
        if (to == nullptr)
            continue;
        add(*to, record, field, at);
        if (const auto cell = index_in(field.key, "cell"); cell > 0 && keys_.empty())
            note_cell(record, cell, field.number().value(), at);
    }
}

void Chart::note_alarms(const Record& record, const Field& field, Duration at) {
    for (const auto name : split(record.text_of(field), ',')) {
        const auto label = text("{} {}", to_string(record.device), name);
        alarms_[alarms_.size() < most_alarm_lanes || alarms_.contains(label) ? label : "~ other alarms"].add(at,
                                                                                                             1);
    }
}

void Chart::note_cell(const Record& record, unsigned cell, double volts, Duration at) {
    auto& sweep = sweeps_[{record.bus, record.device}];
    if (cell == 1) {
        find_outliers(record.device, sweep);
        sweep.cells.clear();
    }
    // Only an unbroken sweep compares cells at one moment.
    if (cell == sweep.cells.size() + 1)
        sweep.cells.emplace_back(volts, at);
}

/// An outlier is 20 mV or more from its module's median, and four times as far as its cells usually are.
void Chart::find_outliers(const Device& device, const Sweep& sweep) {
    if (sweep.cells.size() < 4)
        return;
    std::vector<double> values(sweep.cells.size());
    std::ranges::transform(sweep.cells, values.begin(), [](const auto& cell) { return cell.first; });
    const double middle = median(values);
    std::ranges::transform(values, values.begin(), [middle](double volts) { return std::abs(volts - middle); });
    const double threshold = std::max(0.02, 4 * median(values));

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
        if (!panels_.contains({static_cast<char>('A' + index)}))
            absent.push_back(keys_[index]);
    }
    return absent;
}

} // namespace canvolt
