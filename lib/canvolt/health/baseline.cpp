#include "canvolt/health/baseline.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/utf8.hpp"

#include <nlohmann/json.hpp>

#include <sstream>

namespace canvolt::health {
namespace {

using JsonObject = nlohmann::json;

/// A number outside these bounds, in its key's own unit, comes from a damaged file.
constexpr double smallest_figure = 1e-9;
constexpr double largest_figure = 1e12;

/// A number or a text, since a spreadsheet or a script may have turned one into the other. Otherwise empty.
std::string text_in(const JsonObject& object, const std::string& key) {
    const auto found = object.find(key);
    if (found == object.end() || found->is_null() || found->is_structured())
        return "";
    return found->is_string() ? found->get<std::string>() : found->dump();
}

std::optional<Estimate> figure_in(const JsonObject& object, const Quantity& quantity) {
    const auto number = [&object](const std::string& key) -> std::optional<double> {
        const auto digits = text_in(object, key);
        const auto decimal = to_decimal(digits);
        if (!digits.empty() && (!decimal || decimal->value() < 0 || decimal->value() > largest_figure))
            fail(Status::io, "{} cannot be '{}'", key, printable(digits.substr(0, 40)));
        return decimal ? std::optional{decimal->value()} : std::nullopt;
    };
    const Estimate figure{number(text("{}_{}", quantity.stem, quantity.unit)).value_or(0),
                          number(text("{}_error_{}", quantity.stem, quantity.unit)).value_or(0)};
    return figure.least() > smallest_figure ? std::optional{figure * (1 / quantity.factor)} : std::nullopt;
}

/// The next record, whether they stand one to a line, indented, or in an array as `jq -s` leaves them.
std::optional<JsonObject> next_object(std::istream& stream) {
    // Old Windows tools end a file with Ctrl-Z.
    constexpr std::string_view between_objects = " \t\r\n[,]\x1A";
    while (between_objects.find(static_cast<char>(stream.peek())) != std::string_view::npos)
        stream.get();
    if (stream.eof())
        return std::nullopt;
    JsonObject object;
    try {
        stream >> object;
    } catch (const JsonObject::exception&) {
        fail(Status::io, "{}",
             stream.rdbuf()->in_avail() <= 0 ? "it ends in the middle of a record" : "this is not JSON");
    }
    if (!object.is_object())
        fail(Status::io, "this is not a JSON object");
    return object;
}

std::string_view family_in(std::string_view device) {
    return cut(device, ':').before;
}

} // namespace

Baseline::Baseline(std::string_view content, const std::string& name) {
    const auto plain = to_utf8(content);
    std::istringstream stream{plain};
    try {
        while (const auto object = next_object(stream)) {
            if (text_in(*object, "message") != "health")
                continue;
            const auto ohms = figure_in(*object, quantities::esr);
            entries_.push_back({text_in(*object, "device"), text_in(*object, "serial"),
                                figure_in(*object, quantities::capacitance),
                                ohms ? ohms : figure_in(*object, quantities::resistance)});
        }
    } catch (const Error& error) {
        const std::streamoff read = stream.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
        const auto line =
            1 + std::count(plain.begin(), plain.begin() + std::max<std::streamoff>(read - 1, 0), '\n');
        fail(Status::io, "{}:{}: {}; a baseline is the output of health --json", name, line, error.what());
    }
    if (entries_.empty())
        fail(Status::io, "{} has no health record; a baseline is the output of health --json", name);
}

std::variant<std::vector<const Baseline::Entry*>, std::string>
Baseline::entries_of(const DeviceInfo& device) const {
    // A curve and a device from a DBC file have no address and no serial, so their name counts.
    const bool goes_by_name = device.address().is_everyone();
    if (device.serial.empty() && !goes_by_name)
        return "its serial was not heard, so it cannot be found in the baseline";
    std::vector<const Entry*> found;
    for (const auto& entry : entries_) {
        if (goes_by_name ? entry.device == device.name()
                         : family_in(entry.device) == device.device.family &&
                               equal_ignoring_case(entry.serial, device.serial))
            found.push_back(&entry);
    }
    if (found.empty())
        return text("the baseline has no {}", goes_by_name ? device.name() : "serial " + device.serial);
    // Where serials can repeat, the address tells the modules apart.
    if (std::ranges::count(found, found.front()->device, &Entry::device) < std::ssize(found))
        std::erase_if(found, [&device](const Entry* entry) { return entry->device != device.name(); });
    if (found.empty())
        return text("several modules of the baseline have the serial {}", device.serial);
    return found;
}

Assessment::Wear Baseline::wear_of(const Assessment& assessment) const {
    const auto entries = entries_of(assessment.device);
    const auto share = [&entries](const Results& now, std::optional<Estimate> Entry::*figure) -> Results {
        if (const auto* reason = std::get_if<std::string>(&entries))
            return {.reason = *reason};
        if (!now.whole)
            return {.reason = now.reason};
        for (const auto* entry : std::get<0>(entries)) {
            if (const auto& earlier = entry->*figure)
                return {*now.whole / *earlier};
        }
        return {.reason = "the baseline has no such figure for it"};
    };
    const bool is_battery = assessment.storage == Storage::battery;
    return {share(assessment.discharge.capacitance, &Entry::capacitance),
            share(is_battery ? assessment.resistance : assessment.discharge.esr, &Entry::resistance)};
}

} // namespace canvolt::health
