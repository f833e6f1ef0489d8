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

void Properties::quantity(std::string_view key, std::optional<Decimal>& value, std::string_view unit, int least,
                          int most) {
    custom(key, value ? to_string(*value) : "auto", [&](std::string_view typed) {
        if (equal_ignoring_case(typed, "auto"))
            return value.reset();
        const bool has_unit = upper(typed).ends_with(unit);
        const auto thousandths = to_fixed(typed.substr(0, typed.size() - (has_unit ? unit.size() : 0)), 3);
        if (!thousandths || !within(*thousandths, least * std::int64_t{1000}, most * std::int64_t{1000}))
            fail(Status::usage,
                 "{} cannot be '{}'; it is a number from {} to {} {}, with a decimal point, or auto", key,
                 printable(typed), least, most, unit);
        value = to_decimal(fixed(*thousandths, 3));
    });
}

void Properties::version(std::string_view key, std::array<unsigned, 2>& value, unsigned most, int base) {
    const auto show = [base](unsigned major, unsigned minor) {
        return base == 16 ? text("{:X}.{:X}", major, minor) : text("{}.{}", major, minor);
    };
    custom(key, show(value[0], value[1]), [&](std::string_view typed) {
        const auto [before, after] = cut(typed, '.');
        const auto major = to_unsigned(before, base);
        const auto minor = to_unsigned(after.value_or(""), base);
        if (!major || !minor || std::max(*major, *minor) > most)
            fail(Status::usage, "{} cannot be '{}'; it is 0.0 to {}", key, printable(typed), show(most, most));
        value = {static_cast<unsigned>(*major), static_cast<unsigned>(*minor)};
    });
}

bool Properties::is_given(std::string_view key) const {
    return std::ranges::count(given_, key, &List::value_type::first) > 0;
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
