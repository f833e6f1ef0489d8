// The settings that a module takes at once.

#include "canvolt/family/maxwell/client.hpp"

#include <utility>

namespace canvolt::maxwell {
namespace {

constexpr Steps peak_delta_steps{Steps::Unit::millivolts, 50, 0, 200};
constexpr Steps calibration_steps{Steps::Unit::millivolts, 10, 0, 14'000};

/// Throws unless the three keys come together or not at all.
bool calibrates(const Settings& settings) {
    const auto given = settings.count("calibrate-tap") + settings.count("calibrate-voltage") +
                       settings.count("calibration-key");
    if (given % 3 != 0)
        fail(Status::usage,
             "a calibration needs calibrate-tap, calibrate-voltage and calibration-key together");
    return given == 3;
}

} // namespace

std::int64_t Maxwell::parse_setting(std::string_view key, std::string_view value) const {
    if (key == "interval")
        return interval_steps.parse(key, value);
    if (key == "mask")
        return to_number(value) ? parse_number(key, value, 0, all_cyclic_messages)
                                : parse_flags(key, value, interval_mask_flags);
    if (key == "peak-delta-limit")
        return peak_delta_steps.parse(key, value);
    if (key == "master-node" || key == "ucm-node")
        return parse_number(key, value, 0, largest_extended_node);
    if (key == "calibrate-tap")
        return parse_number(key, value, 1, 6);
    if (key == "calibrate-voltage")
        return calibration_steps.parse(key, value);
    if (key != "calibration-key")
        return Family::parse_setting(key, value);
    const auto digits = value.size() == 6 ? to_unsigned(value, 16) : std::nullopt;
    if (!digits)
        fail(Status::usage, "calibration-key cannot be '{}'; it is the vendor's three bytes, as 6 hex digits",
             value);
    return static_cast<std::int64_t>(*digits);
}

std::map<std::string_view, std::string> MaxwellClient::read_settings(const DeviceInfo& device) {
    const auto interval = intervals_.users_setting(device);
    return {{"interval", interval_steps.show(interval.count)},
            {"mask", std::to_string(interval.mask)},
            {"master-node", std::to_string(nodes_.master)},
            {"ucm-node", std::to_string(nodes_.ucm)},
            {"extended", nodes_.extended ? "on" : "off"}};
}

void MaxwellClient::apply(std::span<const DeviceInfo> devices, const Settings& settings,
                          std::optional<Duration> /*hold*/, const OnChange& report) {
    for (const auto& device : devices)
        apply_to(device, settings, report);
}

void MaxwellClient::apply_to(const DeviceInfo& device, const Settings& settings, const OnChange& report) {
    const unsigned module = device.address().first;
    const auto wanted_nodes = nodes_with(settings);
    if (calibrates(settings))
        session_.require_consent(
            text("this overwrites the factory calibration of {}, which cannot be read back", device.name()));
    const bool has_moved = sets_nodes(settings) && !answers(device.serial, module);
    const OtherNodes where{*this, has_moved ? wanted_nodes : nodes_};

    if (settings.contains("interval") || settings.contains("mask"))
        change_interval(device, settings, report);
    if (const auto limit = find_setting(settings, "peak-delta-limit"))
        report(change_peak_delta_limit(device, *limit));
    if (calibrates(settings))
        report(change_calibration(device, settings));
    if (sets_nodes(settings))
        report(change_nodes(device, wanted_nodes));
}

void MaxwellClient::change_interval(const DeviceInfo& device, const Settings& settings,
                                    const OnChange& report) {
    const auto count = find_setting(settings, "interval");
    const auto mask = find_setting(settings, "mask");
    const auto was = intervals_.set(device, count, mask);
    if (count)
        report({device.device, device.serial, "interval", interval_steps.show(was.count),
                interval_steps.show(*count)});
    if (mask)
        report({device.device, device.serial, "mask", std::to_string(was.mask), std::to_string(*mask)});
    else if (count != 0 && was.mask == 0)
        session_.notify(text("{} still sends nothing, since its mask is 0; set mask=7", device.name()));
}

Change MaxwellClient::change_peak_delta_limit(const DeviceInfo& device, std::int64_t limit) {
    order(set_peak_delta_limit,
          request(set_peak_delta_limit, device.address().first).raw("peak_delta_limit_V", limit));
    return {device.device,
            device.serial,
            "peak-delta-limit",
            std::nullopt,
            peak_delta_steps.show(limit),
            "the module acknowledged it, but no command reads it back"};
}

Change MaxwellClient::change_calibration(const DeviceInfo& device, const Settings& settings) {
    const unsigned module = device.address().first;
    const auto tap = settings.at("calibrate-tap");
    const auto reference = settings.at("calibrate-voltage");
    const auto measure = [&] {
        const auto key = tap == 6 ? "voltage_V" : text("tap_{}_V", tap);
        return read_cyclic(module, tap % 3 == 0 ? status : taps).number(key).value_or(Decimal{});
    };
    Change change{device.device, device.serial, "calibrate-voltage", std::nullopt,
                  calibration_steps.show(reference)};
    change.details.add_integer("tap", tap);
    const auto awake = wake_briefly(device);
    if (!session_.dry_run())
        change.was = to_string(measure()) + "V";
    order(calibrate, request(calibrate, module)
                         .raw("channel", 6 - tap)
                         .raw("reference_V", reference)
                         .put(bits(4, 0, 24, ByteOrder::big), settings.at("calibration-key")));
    if (session_.dry_run())
        return change;
    // Both are in hundredths of a volt. A reading has steps of 0.05 V, so two steps are allowed.
    if (const auto measured = measure(); std::abs(measured.count - reference) > 10)
        fail(Status::refused, "{} acknowledged the calibration, but tap {} reads {} V", device.name(), tap,
             to_string(measured));
    return change;
}

} // namespace canvolt::maxwell
