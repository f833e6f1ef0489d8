#include "canvolt/support/text.hpp"
#include "canvolt/view/report/html_figures.hpp"
#include "canvolt/view/report/report_parts.hpp"

namespace canvolt::html {
namespace {

using health::Assessment;
using health::Quantity;

struct Wording {
    Quantity quantity;
    std::string_view name;
    std::string_view unit;
    /// Empty where another quantity's says it.
    std::string_view method;
};

constexpr std::array<Wording, 11> wordings{{
    {health::quantities::capacitance, "Capacitance", "F",
     "The charge drawn while the voltage falls from 80 to 40 % of the rated voltage, over that fall."},
    {health::quantities::esr, "ESR", "mΩ",
     "A line is fitted from 90 to 70 % and extended back to the start of the discharge. Its distance from the "
     "voltage held before, over the current."},
    {health::quantities::resistance, "Resistance", "mΩ",
     "The voltage is fitted to the current and to time, a minute at a time, while the load changes."},
    {health::quantities::capacitance_left, "C of baseline", "%", ""},
    {health::quantities::esr_grown, "ESR of baseline", "%", ""},
    {health::quantities::resistance_grown, "R of baseline", "%", ""},
    {health::quantities::drift, "Drift", "mV/h", "The slope of the voltage during a rest without balancing."},
    {health::quantities::charge_in, "Charge in", "Ah",
     "The current is added up over time, separately for each direction. For the energy it is multiplied by the "
     "voltage."},
    {health::quantities::charge_out, "Charge out", "Ah", ""},
    {health::quantities::energy_in, "Energy in", "Wh", ""},
    {health::quantities::energy_out, "Energy out", "Wh", ""},
}};

/// Null if this kind of module has no such quantity.
const health::Results* figures_for(const Assessment& assessment, const Wording& wording) {
    for (const auto& [quantity, figures] : figures_of(assessment)) {
        if (quantity.stem == wording.quantity.stem && quantity.unit == wording.quantity.unit)
            return figures;
    }
    return nullptr;
}

std::string with_error(health::Estimate estimate, const Wording& wording) {
    const auto [value, error] = round_off(estimate, wording.quantity);
    return text("{} ± {}", to_string(value), to_string(error));
}

Html listed(const health::Suspects& suspects) {
    if (!suspects || suspects->empty())
        return suspects ? "none" : "–";
    std::vector<std::string> numbers;
    for (const auto number : *suspects)
        numbers.push_back(std::to_string(number));
    return element(R"(b class="bad")", join(numbers));
}

/// Those that any module has a figure for.
std::vector<Wording> measured_in(const Outcome& outcome) {
    std::vector<Wording> measured;
    std::ranges::copy_if(wordings, std::back_inserter(measured), [&outcome](const Wording& wording) {
        return std::ranges::any_of(outcome.assessments, [&wording](const Assessment& assessment) {
            const auto* figures = figures_for(assessment, wording);
            return figures != nullptr && figures->whole;
        });
    });
    return measured;
}

Html summary_of(const Outcome& outcome, std::span<const Wording> measured) {
    Row headings{"Module", "Serial"};
    for (const auto& wording : measured)
        headings.emplace_back(text("{}, {}", wording.name, wording.unit));
    headings.insert(headings.end(), {"Weak", "Leaking", "Result"});
    std::vector<Row> rows;
    for (const auto& assessment : outcome.assessments) {
        const auto& device = assessment.device;
        auto& row = rows.emplace_back(Row{name_in(outcome, device.bus, device.device), serials_of(device)});
        for (const auto& wording : measured) {
            const auto* figures = figures_for(assessment, wording);
            const bool is_known = figures != nullptr && figures->whole;
            row.push_back(
                element(R"(span class="number")", is_known ? with_error(*figures->whole, wording) : "–"));
        }
        row.insert(row.end(),
                   {listed(assessment.weak), listed(assessment.leaking), result_of(outcome, device)});
    }
    return rows.empty() ? Html{} : element("h2", "Modules") + table(headings, rows);
}

/// The figures of the module, or of the part with this number.
std::string figures_in_words(const Assessment& assessment, std::optional<unsigned> part = {}) {
    std::vector<std::string> words;
    for (const auto& wording : wordings) {
        const auto* figures = figures_for(assessment, wording);
        if (figures == nullptr || (part && *part > figures->parts.size()))
            continue;
        if (const auto& estimate = part ? figures->parts[*part - 1] : figures->whole)
            words.push_back(text("{} {} {}", wording.name, with_error(*estimate, wording), wording.unit));
    }
    if (part && std::ranges::count(assessment.discharge.capacitance.idle_parts, *part) > 0)
        words.emplace_back("Its voltage does not follow the load");
    return join(words, " · ");
}

Html basis_of(const Assessment& assessment) {
    using health::to_time;
    std::vector<std::pair<std::string, std::string>> facts;
    if (const auto words = figures_in_words(assessment); !words.empty())
        facts.emplace_back("Module", words);
    for (const auto& [what, suspects] :
         {std::pair{"Weak", &assessment.weak}, {"Leaking", &assessment.leaking}}) {
        for (const auto number : suspects->value_or(std::vector<unsigned>{}))
            facts.emplace_back(text("{} {} {}", what, assessment.in_sections ? "section" : "cell", number),
                               figures_in_words(assessment, number));
    }
    if (const auto& discharge = assessment.discharge; discharge.has_figure()) {
        auto words =
            text("{}, {:.4g} A, rated {:.4g} V", to_words(to_time(discharge.start), to_time(discharge.end)),
                 discharge.mean_amps, assessment.rated_volts.value_or(0));
        if (discharge.start_error)
            words += text(", start known to ± {:.3g} ms", 1000 * *discharge.start_error);
        if (assessment.discharges > 1)
            words += text("; the last of those with the most figures, out of {}", assessment.discharges);
        facts.emplace_back("Discharge", words);
    }
    if (const auto& shift = assessment.current_shift)
        facts.emplace_back("Clock of the current",
                           text("moved by {:.3f} ± {:.3f} s", shift->seconds.value, shift->seconds.error));
    if (assessment.drift.whole)
        facts.emplace_back("Rest", to_words(to_time(assessment.rest_start), to_time(assessment.rest_end)));
    if (const auto reason = reason_of(assessment); !reason.empty())
        facts.emplace_back("Not measured", reason);
    return fact_table(facts);
}

Html drawings_of(const Assessment& assessment) {
    auto curves =
        curve_figure({"Discharge", "V over s; dashed: ESR line; dotted: 80, 40 %"},
                     assessment.discharge.plot_data, Stroke::curve) +
        curve_figure({"Load", "V over A; dashed: the fitted line"}, assessment.resistance_plot, Stroke::dots) +
        curve_figure({"Rest", "V over min; dashed: the fitted line"}, assessment.rest_plot, Stroke::dots);
    Html bars;
    for (const auto& wording : wordings) {
        if (const auto* figures = figures_for(assessment, wording))
            bars +=
                bar_figure({text("{} of each {}", wording.name, assessment.in_sections ? "section" : "cell"),
                            std::string{wording.unit}},
                           figures->parts, wording.quantity.factor,
                           figures == &assessment.drift ? assessment.leaking : assessment.weak, Foot::zero);
    }
    return element(R"(div class="figures")", element("div", curves) + element("div", bars));
}

Html methods_of(std::span<const Wording> measured) {
    Html methods;
    for (const auto& wording : measured) {
        if (!wording.method.empty())
            methods += element("p", element("b", text("{}. ", wording.name)) + wording.method);
    }
    return methods +
           element("p", element("b", "Cells. ") +
                            "A weak one has under 90 % of the median capacitance or over 150 % of the median "
                            "resistance, or does not follow the load. A leaking one falls clearly faster than "
                            "its neighbours.") +
           element("p",
                   element("b", "Errors. ") +
                       "The true value is within each ± in 95 of 100 cases. It covers resolution, noise, the "
                       "sample period and the start of the discharge, but not the calibration of the sensors "
                       "or of a stated current. A limit is passed only with all of the error inside it.");
}

} // namespace

ReportParts parts_of_health(const Outcome& outcome) {
    const auto measured = measured_in(outcome);
    ReportParts parts{summary_of(outcome, measured), {}, methods_of(measured)};
    for (const auto& assessment : outcome.assessments)
        parts.details += element("section", heading_of(outcome, assessment.device) + basis_of(assessment) +
                                                drawings_of(assessment)) +
                         Html::trusted("\n");
    return parts;
}

} // namespace canvolt::html
