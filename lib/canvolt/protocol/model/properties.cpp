#include "canvolt/protocol/model/properties.hpp"

#include "canvolt/support/digits.hpp"

namespace canvolt {

void Properties::custom(std::string_view key, std::string current,
                        const std::function<void(std::string_view)>& load) {
    listed_.emplace_back(key, std::move(current));
    for (const auto& [given, value] : given_) {
        if (given == key)
            load(value);
    }
}

void Properties::flag(std::string_view key, bool& value) {
    custom(key, value ? "on" : "off", [&](std::string_view typed) { value = parse_switch(key, typed); });
}

void Properties::rate(std::string_view key, Bitrate& value) {
    custom(key, value == Bitrate{} ? "none" : to_string(value), [&](std::string_view typed) {
        value = equal_ignoring_case(typed, "none") ? Bitrate{} : parse_bitrate(typed);
    });
}

void Properties::duration(std::string_view key, Duration& value) {
    custom(key, to_string(value), [&](std::string_view typed) { value = parse_duration(typed); });
}

void Properties::time(std::string_view key, Time& value) {
    custom(key, fixed(value.time_since_epoch().count(), 6),
           [&](std::string_view typed) { value = Time{parse_duration(typed)}; });
}

void Properties::bytes(std::string_view key, std::span<std::uint8_t> value) {
    custom(key, hex(value), [&](std::string_view typed) {
        const auto read = hex_to_bytes(typed);
        if (!read || read->size() != value.size())
            fail(Status::usage, "{} cannot be '{}'; it is {} hex digits", key, typed, 2 * value.size());
        std::ranges::copy(*read, value.begin());
    });
}

void Properties::require_all_known() const {
    std::vector<std::string> known;
    for (const auto& property : listed_)
        known.push_back(property.first);
    for (const auto& property : given_) {
        if (std::ranges::find(known, property.first) == known.end())
            fail(Status::usage, "there is no key '{}' here; there are {}", property.first, join(known));
    }
}

} // namespace canvolt
