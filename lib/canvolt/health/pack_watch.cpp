#include "canvolt/health/pack_watch.hpp"

#include "canvolt/record/keys.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/table/numbers.hpp"

namespace canvolt::health {
namespace {

/// N of `STEM_N_V`, up to 9999; 0 for any other key. This runs for every value of a log.
unsigned numbered_volts(std::string_view key, std::string_view stem_and_line) {
    if (!key.starts_with(stem_and_line) || !key.ends_with("_V") || key.size() > stem_and_line.size() + 6)
        return 0;
    unsigned number = 0;
    for (std::size_t index = stem_and_line.size(); index + 2 < key.size(); ++index) {
        if (!is_digit(key[index]))
            return 0;
        number = 10 * number + static_cast<unsigned>(key[index] - '0');
    }
    return number;
}

/// What one count of a key is worth, from the family's tables, or else from the digits that it came with.
double step_of(std::span<const Placement> placements, const Record& reading, std::string_view key) {
    for (const auto& placement : placements) {
        for (const auto& signal : placement.message->signals) {
            if (signal.kind == Signal::Kind::number && signal.key.view() == key)
                return signal.scale.factor();
            if (signal.kind == Signal::Kind::counts && placement.count_scale && key == keys::voltage)
                return placement.count_scale->factor();
        }
    }
    const auto number = reading.number(key);
    return number ? Decimal{1, number->decimals}.value() : 0;
}

/// Amperes for one of the key's units. A DBC file may give the unit only as the end of a name.
std::optional<double> amps_per_unit(const Key& key) {
    const auto name = key.view();
    return worth_of(key.unit().empty() ? name.substr(name.rfind('_') + 1) : key.unit(), Dimension::current);
}

/// Without roles, a DBC signal counts by its name. With them, the record has the common keys as well.
bool is_replaced(const Key& key) {
    return key.is_declared() && key.standing() == KeyDeclaration::Standing::replaced_by_roles;
}

bool is_current(const Key& key) {
    if (!key.is_declared())
        return key.view() == keys::current;
    return amps_per_unit(key) || (key.unit().empty() && contains(lower(key.view()), "current"));
}

void give_reason(Assessment& assessment, const std::string& reason) {
    for (auto* figures : {&assessment.discharge.capacitance, &assessment.discharge.esr, &assessment.resistance,
                          &assessment.drift})
        figures->reason = reason;
    if (const Results absent{.reason = reason}; assessment.storage == Storage::battery)
        assessment.throughput = Throughput{absent, absent, absent, absent};
}

} // namespace

PackWatch::PackWatch(Pack& pack, Setup setup) : pack_{pack}, setup_{std::move(setup)} {
    setup_.supply.is_sensed = setup_.sensor.has_value();
    pack_.add_listener(*this);
}

void PackWatch::note_start(Time time) {
    setup_.supply.log_start = seconds(time.time_since_epoch());
}

Storage PackWatch::storage_of(const Device& device) const {
    const auto& traits = pack_.families().named(device.family).traits();
    const auto covers = [&device](const Selector& selector) { return selector.covers(device); };
    const bool is_named = std::ranges::any_of(setup_.devices, covers);
    if ((!is_named && !setup_.devices.empty()) || (traits.nested && device.address.parts == 1))
        return Storage::none;
    // A DBC file without roles does not say what its device is. Naming it with a rated voltage does.
    const bool is_stated_capacitor =
        traits.storage == Storage::none && is_named && setup_.rated_volts && device.address.is_everyone();
    if (is_stated_capacitor)
        return Storage::capacitor;
    // Charge and energy are counted alike for both kinds. `assess` withholds the rest.
    const bool is_sensor = setup_.sensor && setup_.sensor->device.covers(device);
    return traits.storage == Storage::none && traits.is_declared_module && !is_sensor ? Storage::battery
                                                                                      : traits.storage;
}

bool PackWatch::concerns(const Device& device) const {
    return device.family.empty() || !setup_.devices.empty() ||
           pack_.families().named(device.family).traits().storage != Storage::none ||
           storage_of(device) != Storage::none;
}

ModuleSpec PackWatch::spec_of(const Place& place, Storage storage) const {
    const auto& family = pack_.families().named(place.second.family);
    DeviceInfo device{place.second};
    device.bus = place.first;
    const auto reading = pack_.reading_of(device);
    const auto placements = family.placements(place.second.address, reading);

    return {.storage = storage,
            .rated_volts = setup_.rated_volts ? setup_.rated_volts : family.rated_voltage(reading),
            .cells = family.traits().cell_sum.cells,
            .volts_step = step_of(placements, reading, keys::voltage),
            .cell_step = step_of(placements, reading, "cell_1_V"),
            .amps_step = step_of(placements, reading, keys::current),
            .taps = family.traits().taps,
            .is_storage_known = family.traits().storage != Storage::none};
}

PackWatch::Module& PackWatch::module_at(std::size_t index, const Record& record) {
    modules_.resize(std::max(modules_.size(), index + 1));
    auto& module = modules_[index];
    return module ? *module : module.emplace(Module{storage_of(record.device)});
}

void PackWatch::on_update(const Pack::Update& update) {
    const auto& record = update.record;
    if (setup_.sensor && setup_.sensor->device.covers(record.device))
        take_current(record);
    auto& module = module_at(update.device, record);
    if (module.storage == Storage::none)
        return;
    if (record.time == no_time) {
        module.lacks_times = true;
        return;
    }
    if (!module.watch)
        module.watch.emplace([this, place = Place{record.bus, record.device},
                              storage = module.storage] { return spec_of(place, storage); },
                             setup_.supply);
    // A new message may state the module's rating.
    if (std::exchange(module.slots, std::max(module.slots, update.slot + 1)) <= update.slot &&
        !pack_.sweeps_of({record.bus, record.device})->has_cells(update.slot))
        module.watch->update_spec();
    module.watch->advance(seconds(record.time.time_since_epoch()));
    for (const auto& field : record.fields()) {
        if (!is_replaced(field.key))
            take_field(module, field);
    }
}

void PackWatch::on_sweep(const Pack::Sweep& sweep) {
    auto& module = module_at(sweep.device, sweep.record);
    if (!module.watch || !module.measures_cells || sweep.record.time == no_time)
        return;
    double volts = 0;
    // The cells' times are on the pack's steady clock, and health reports the log's own times.
    Duration lead{};
    for (const auto& cell : sweep.cells) {
        if (!cell.volts)
            return;
        volts += cell.volts->value();
        lead += cell.time - sweep.record.steady;
    }
    module.watch->add_sweep(seconds(sweep.record.time.time_since_epoch()) +
                                seconds(lead) / static_cast<double>(sweep.cells.size()),
                            volts);
}

void PackWatch::take_field(Module& module, const Field& field) {
    auto& watch = *module.watch;
    const auto key = field.key.view();
    if (field.kind != Field::Kind::number) {
        if (field.kind == Field::Kind::null || field.key.is_declared())
            return;
        if (key == keys::balancing || key == keys::balancing_cells)
            watch.set_balancing(field.count != 0 || field.text_size > 0);
        else if (key == "inter_balancing" && field.count != 0)
            watch.note_transfer();
        else if (key == keys::cells_measured)
            module.measures_cells = field.count != 0;
    } else if (const auto cell = numbered_volts(key, "cell_"); cell > 0) {
        if (module.measures_cells)
            watch.add_cell(cell, field.number().value());
    } else if (key == keys::voltage) {
        watch.add_total(field.number().value());
    } else if (const auto tap = numbered_volts(key, "tap_"); tap > 0) {
        watch.add_tap(tap, field.number().value());
    } else if (key == keys::current) {
        watch.add_own_current(field.number().value());
    } else if (key == keys::voltage_counts) {
        module.lacks_scale = true;
    }
}

void PackWatch::take_current(const Record& record) {
    const auto& [device, key] = *setup_.sensor;
    // The selector valence:1 covers the BMS and its modules, but means the BMS's own current.
    const bool is_nested = device.family->traits().nested;
    if (record.time == no_time ||
        (is_nested && record.device.address.parts > std::max<int>(device.address.parts, 1)))
        return;
    for (const auto& field : record.fields()) {
        const auto name = field.key.unique().view();
        const bool is_wanted =
            key.empty() ? is_current(field.key) && !is_replaced(field.key)
                        : equal_ignoring_case(field.key.view(), key) || equal_ignoring_case(name, key);
        if (!is_wanted || field.kind != Field::Kind::number)
            continue;
        const Place place{record.bus, record.device};
        if (!sensor_place_) {
            sensor_place_ = place;
            sensor_key_ = name;
            amps_per_unit_ = amps_per_unit(field.key).value_or(1);
            if (!amps_per_unit(field.key) && !field.key.unit().empty())
                fail(Status::usage, "--current needs a current, and {} is in {}", name, field.key.unit());
        } else if (*sensor_place_ != place || sensor_key_ != name) {
            fail(Status::usage, "--current fits both {}/{} on {} and {}/{} on {}; name one device and key",
                 to_string(sensor_place_->second), sensor_key_, sensor_place_->first, to_string(record.device),
                 name, record.bus);
        }

        setup_.supply.step = Decimal{1, field.decimals}.value() * amps_per_unit_;
        for (auto& module : modules_) {
            if (module && module->watch)
                module->watch->add_current(seconds(record.time.time_since_epoch()),
                                           field.number().value() * amps_per_unit_);
        }
    }
}

std::string PackWatch::sensor_fault() const {
    if (!setup_.sensor || sensor_place_)
        return {};
    return text("{} never gave {}; decode shows the keys", to_string(setup_.sensor->device),
                setup_.sensor->key.empty() ? "a current" : setup_.sensor->key);
}

std::optional<Assessment> PackWatch::assess(const DeviceInfo& device) {
    const auto storage = storage_of(device.device);
    if (storage == Storage::none)
        return std::nullopt;
    Module unheard{storage};
    const auto index = pack_.index_of(place_of(device));
    auto& module = index && *index < modules_.size() && modules_[*index] ? *modules_[*index] : unheard;
    Assessment assessment{device, storage};
    if (device.state != DeviceInfo::State::ok) {
        give_reason(assessment, text("it cannot be read, being {}", to_string(device.state)));
    } else if (module.watch && module.watch->has_heard_voltage()) {
        assessment = module.watch->conclude();
        assessment.device = device;
        if (storage == Storage::battery &&
            pack_.families().named(device.device.family).traits().storage == Storage::none) {
            assessment.resistance = {
                .reason = "its kind is not known; add storage=capacitor or storage=battery to --dbc"};
            assessment.resistance_plot = {};
            assessment.weak.reset();
        }
        if (module.lacks_scale && storage == Storage::capacitor && !assessment.discharge.has_figure())
            assessment.discharge.capacitance.reason = assessment.discharge.esr.reason =
                "its voltages came as counts for a time; state their scale with -f";
    } else {
        give_reason(assessment, module.lacks_times ? "the log has no times"
                                : module.lacks_scale
                                    ? "its voltages came only as counts; state their scale with -f"
                                    : "none of its voltages was heard");
    }
    return assessment;
}

} // namespace canvolt::health
