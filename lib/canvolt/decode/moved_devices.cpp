#include "canvolt/decode/moved_devices.hpp"

#include "canvolt/decode/decoder.hpp"
#include "canvolt/record/keys.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt {
namespace {

/// Bounds the time on a bus whose frames give a family many ideas.
constexpr std::size_t most_guesses = 32;

struct IgnoreRecords final : RecordSink {
    void take(const Record& /*record*/) override {}
};

std::optional<MovedDevices> test_guess(const std::string& option, std::span<const Frame> frames) {
    const Families families{{option}};
    IgnoreRecords records;
    Decoder decoder{families, records};
    decoder.require_evidence(true);
    MovedDevices moved{option};
    std::map<Device, std::set<std::string_view>> good_messages;
    std::set<CanId> other_ids;
    decoder.set_witness([&](const Frame& frame, const Family* family, const Match& match) {
        if (family == nullptr && frame.direction != Direction::sent)
            other_ids.insert(frame.id);
        if (family == nullptr || is_from_host(match.message->role))
            return;
        const Device device{family->name(), match.device};
        moved.devices.insert(device);
        moved.ids.insert(frame.id);
        if (match.evidence >= Evidence::fair)
            good_messages[device].insert(match.message->name);
        moved.has_replied |=
            match.evidence >= Evidence::strong && match.message->name.starts_with(messages::query_prefix);
    });
    for (const auto& frame : frames)
        decoder.take(frame);
    decoder.finish();

    // One frame of a car's bus fits one message by accident, but it neither replies nor has companions.
    const bool has_companions =
        std::ranges::any_of(good_messages, [](const auto& sent) { return sent.second.size() >= 2; });
    const bool is_nearly_alone = other_ids.size() < Detector::heavy_traffic_identifiers;
    if (moved.devices.empty() || !(moved.has_replied || has_companions || is_nearly_alone))
        return std::nullopt;
    return moved;
}

} // namespace

std::vector<MovedDevices> find_moved_devices(const Family& family, std::span<const Frame> frames) {
    auto guesses = family.guess_identifiers(frames);
    guesses.resize(std::min(guesses.size(), most_guesses));
    std::vector<MovedDevices> found;
    for (const auto& option : guesses) {
        if (auto moved = test_guess(option, frames))
            found.push_back(std::move(*moved));
    }
    // Several guesses can explain the same frames. A reply leaves no doubt; after that, more is better.
    std::ranges::stable_sort(found, std::greater{}, [](const MovedDevices& moved) {
        return std::pair{moved.has_replied, moved.ids.size()};
    });
    return found;
}

std::string to_string(const MovedDevices& moved) {
    constexpr std::size_t most_names = 4;
    std::vector<std::string> names;
    for (const auto& device : moved.devices) {
        if (names.size() < most_names)
            names.push_back(to_string(device));
    }
    const auto more = moved.devices.size() - names.size();
    return text("heard {}{} on other identifiers; to read {}, use -f {}", join(names),
                more > 0 ? text(" and {} more", more) : "", names.size() == 1 ? "it" : "them", moved.option);
}

} // namespace canvolt
