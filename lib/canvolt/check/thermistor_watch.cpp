#include "canvolt/check/thermistor_watch.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace canvolt {
namespace {

/// Degrees a second. It adds to `largest_temperature_step`, since a module can cool down between two frames
/// that are minutes apart.
constexpr double fastest_warming = 1;

bool is_end_of_range(const Traits& traits, Decimal celsius) {
    const auto is_at = [celsius](std::optional<int> end) {
        return end && std::is_eq(compare(celsius, {*end}));
    };
    return std::ranges::any_of(traits.clamps, [&](const Clamp& clamp) {
        return clamp.key == keys::temperature && (is_at(clamp.floor) || is_at(clamp.ceiling));
    });
}

} // namespace

void ThermistorWatch::take(const Pack::Update& update) {
    const auto& record = update.record;
    const auto& traits = update.family.traits();
    // A DBC file does not say what a missing value means.
    const auto* field = traits.declared ? nullptr : record.find(keys::temperature);
    if (update.has_new_keys)
        slots_.choose(update, field != nullptr);
    // A suspect value has a finding of its own.
    if (field == nullptr || record.flaw != nullptr)
        return;
    auto& last = grown_to(last_, update.device);
    if (!field->has_number()) {
        if (last)
            report(record, *field,
                   text("it read {} °C, and then reported no sensor", to_string(last->celsius)));
        return;
    }
    const auto celsius = field->number();
    const auto before = std::exchange(last, Sample{celsius, update.time});
    if (!before || !(is_end_of_range(traits, celsius) || is_end_of_range(traits, before->celsius)))
        return;
    const double possible = largest_temperature_step + fastest_warming * seconds(update.time - before->time);
    if (std::abs(celsius.value() - before->celsius.value()) > possible)
        report(
            record, *field,
            text("its temperature jumped from {} to {} °C, and one of these is the end of its sensor's range",
                 to_string(before->celsius), to_string(celsius)));
}

void ThermistorWatch::report(const Record& record, const Field& field, std::string reason) {
    if (auto* finding = findings_.add(place_of(record), "loose thermistor", "unreadable",
                                      std::move(reason) + "; check the sensor's wire", record.time))
        finding->details.add_text("key", keys::temperature).add_copy("value", record, field);
}

} // namespace canvolt
