#include "canvolt/dbc/roles/units.hpp"

#include "canvolt/support/text.hpp"

namespace canvolt::dbc {
namespace {

using Quantity = SignalRole::Kind;

struct Unit {
    Quantity quantity;
    /// With blanks between them. Letter case does not count: no battery is measured in megavolts.
    std::string_view spellings;
    Conversion conversion;
};

// "ºC" has the ordinal sign of Spanish keyboards, and "?C" is what a wrong code page leaves of "°C".
constexpr std::array<Unit, 11> units{{
    {Quantity::voltage, "V volt volts Vdc", {}},
    {Quantity::voltage, "mV millivolt millivolts", {1e-3, 0, 3}},
    {Quantity::voltage, "kV", {1e3, 0, -3}},
    {Quantity::current, "A amp amps ampere amperes Adc", {}},
    {Quantity::current, "mA milliamp milliamps", {1e-3, 0, 3}},
    {Quantity::current, "kA", {1e3, 0, -3}},
    {Quantity::temperature, "degC C °C ºC ℃ ?C \uFFFDC celsius °celsius degreeC degreesC degcelsius", {}},
    {Quantity::temperature, "K kelvin °K degK", {1, -273.15, 0}},
    {Quantity::temperature, "degF F °F ℉ fahrenheit", {5.0 / 9, -32 * 5.0 / 9, 1}},
    {Quantity::soc, "% pct percent perc %SOC", {}},
    {Quantity::soc, "‰ permille", {0.1, 0, 1}},
}};

Quantity quantity_of(SignalRole::Kind role) {
    return role == SignalRole::Kind::cell ? Quantity::voltage : role;
}

std::optional<Conversion> find_unit(std::string name, Quantity quantity) {
    // As in "deg C" and "[V]".
    std::erase_if(name, [](char letter) { return contains(" _.[]()", {&letter, 1}); });
    for (const auto& unit : units) {
        for (auto rest = unit.quantity == quantity ? unit.spellings : ""; !rest.empty();) {
            if (equal_ignoring_case(take_word(rest), name))
                return unit.conversion;
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<Conversion> conversion_of(const Signal& signal, SignalRole::Kind role) {
    if (!signal.unit.empty() && signal.unit != "-")
        return find_unit(signal.unit, quantity_of(role));
    const auto ending = signal.name.substr(signal.name.rfind('_') + 1);
    const auto in_name = find_unit(ending, quantity_of(role));
    // Temp_F may be the sixth sensor after Temp_A, so one letter is no reason to convert.
    return in_name && (ending.size() > 1 || in_name->offset == 0) ? in_name : Conversion{.is_assumed = true};
}

std::string units_for(SignalRole::Kind role) {
    std::vector<std::string> names;
    for (const auto& unit : units) {
        if (unit.quantity == quantity_of(role))
            names.emplace_back(cut(unit.spellings, ' ').before);
    }
    return join(names);
}

} // namespace canvolt::dbc
