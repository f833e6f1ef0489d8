#include "canvolt/decode/what_was_heard.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt {
namespace {

constexpr std::size_t most_examples = 4;

std::string errors_in_words(const UnknownTraffic& traffic) {
    const auto names = traffic.error_names().first(std::min(traffic.error_names().size(), most_examples));
    return text("{} ({})", counted(traffic.error_frames(), "error frame"), join({names.begin(), names.end()}));
}

std::string identifiers_in_words(const std::set<CanId>& ids) {
    std::vector<std::string> examples;
    for (auto id = ids.begin(); id != ids.end() && examples.size() < most_examples; ++id)
        examples.push_back(to_string(*id));
    return text("{}{} ({}{})", ids.size() >= UnknownTraffic::most_identifiers ? "at least " : "",
                counted(ids.size(), "identifier"), join(examples), ids.size() > examples.size() ? ", ..." : "");
}

std::string_view advice_on_errors(const UnknownTraffic& traffic) {
    const auto has = [&traffic](std::string_view part) {
        return std::ranges::any_of(traffic.error_names(),
                                   [part](std::string_view name) { return contains(name, part); });
    };
    if (has("transceiver_problem"))
        return "The transceiver reports a fault in the wiring; check CAN-H and CAN-L for a break or a short";
    // A node at another bit rate disturbs the frames. With no node at all, only the acknowledgement is missing.
    if (has("acknowledge") && !has("stuff_error") && !has("form_error") && !has("crc_error"))
        return "No other node acknowledges frames; check that the modules have power and are connected, and "
               "try scan --bitrate auto";
    return "The bit rate is probably wrong; try scan --bitrate auto, and check the two 120 ohm terminators and "
           "that CAN-H and CAN-L are not swapped";
}

std::string silence_in_words(const Decoder& decoder, bool is_live) {
    const auto sent = decoder.tally().sent;
    if (!is_live && sent == 0)
        return "it holds no frame. Check the file, and any filter or time range that you gave";
    if (sent == 0)
        return "heard no frame, and sent none. The bus is dead, or its modules speak only when asked; check "
               "the power, the wiring and the bit rate, or ask them with a scan that is not passive";
    return text("heard no frame, and no reply to {}. The modules may be off or unplugged, or use another bit "
                "rate or other identifiers; check the power, the wiring and the termination, then try scan "
                "--bitrate auto and scan --thorough",
                counted(sent, "question"));
}

std::string advice_on_traffic(const Decoder& decoder, bool is_live) {
    for (const auto& [name, count] : decoder.tally().would_fit) {
        if (!decoder.families().is_in_use(decoder.families().named(name)))
            return text("Some are from a {} device, which -f leaves out; run this without -f", name);
    }
    if (decoder.unknown_traffic().error_frames() > decoder.unknown_traffic().received())
        return std::string{advice_on_errors(decoder.unknown_traffic())};
    if (!decoder.tally().would_fit.empty())
        return "Some look like a known device's, but there are too few to be sure; listen for longer";
    return text("They seem to come from other makers' devices; stats lists them, and --dbc FILE decodes them{}",
                is_live ? ". If your modules are on this bus, check their power and try scan --thorough" : "");
}

} // namespace

std::string what_was_heard(const Decoder& decoder, bool is_live) {
    const auto& traffic = decoder.unknown_traffic();
    const auto* opening = is_live ? "heard" : "it holds";
    const auto errors = traffic.error_frames();
    if (!traffic.moved().empty())
        return text("the modules have been moved to other identifiers, so use -f {}",
                    traffic.moved().front().option);
    if (traffic.received() > 0)
        return text("{} {} on {}{}. {}", opening, counted(traffic.received(), "unknown frame"),
                    identifiers_in_words(traffic.received_ids()),
                    errors > 0 ? " and " + errors_in_words(traffic) : "", advice_on_traffic(decoder, is_live));
    if (errors > 0)
        return text("{} only {}. {}", opening, errors_in_words(traffic), advice_on_errors(traffic));
    if (const auto requests = decoder.tally().frames - decoder.tally().sent; requests > 0)
        return text("{} {} from a host, and no reply. Check the power, the wiring and the addresses of the "
                    "modules",
                    opening, counted(requests, "request"));
    return silence_in_words(decoder, is_live);
}

std::string heard_without_acknowledgement(const Decoder& decoder) {
    if (decoder.tally().frames > decoder.tally().sent)
        return what_was_heard(decoder, true);
    return "heard no frame and no error frame. The modules are probably off or not connected, or they speak "
           "only "
           "when asked and use another bit rate";
}

void report_moved_devices(Decoder& decoder, const Notify& notify) {
    for (const auto& moved : decoder.unknown_traffic().take_moved(decoder.families()))
        notify({moved.devices.begin()->family, to_string(moved), Diagnostic::Topic::senders});
}

} // namespace canvolt
