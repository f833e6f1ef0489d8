#include "canvolt/protocol/family.hpp"

#include "canvolt/support/error.hpp"

#include <algorithm>

namespace canvolt {

std::string Family::canonical_serial(std::string_view typed) const {
    const auto number = to_number(typed);
    if (!number)
        fail(Status::usage, "'{}' is not a valid {} serial, which is a number; scan shows them", typed, name());
    return text("{}", *number);
}

std::vector<BlankFrame> Family::blank_frames(Address address) const {
    std::vector<BlankFrame> all;
    for (const auto& placement : address.is_everyone() ? std::vector<Placement>{} : placements(address, {}))
        all.emplace_back(placement);
    return all;
}

std::int64_t Family::parse_setting(std::string_view key, std::string_view value) const {
    return parse_switch(key, value) ? 1 : 0;
}

bool Family::can(Operation operation) const {
    return std::ranges::count(traits_.cannot, operation, &Inability::operation) == 0;
}

void Family::require(Operation operation) const {
    for (const auto& inability : traits_.cannot) {
        if (inability.operation == operation)
            fail(Status::unsupported, "{}: {}", name(), inability.why);
    }
}

Address Family::parse_address(std::string_view typed) const {
    const auto parts = split(typed, '.');
    const std::span expected{traits_.address};
    std::array<unsigned, 2> numbers{};
    bool valid = parts.size() == expected.size() || (traits_.nested && parts.size() == 1);
    for (std::size_t index = 0; valid && index < parts.size(); ++index) {
        const auto number = to_number(parts[index]);
        valid = number && *number >= expected[index].least && *number <= expected[index].most;
        numbers.at(index) = static_cast<unsigned>(number.value_or(0));
    }
    if (valid)
        return parts.size() == 1 ? Address{numbers[0]} : Address{numbers[0], numbers[1]};

    std::vector<std::string> names;
    std::vector<std::string> ranges;
    for (const auto& [part, least, most] : expected) {
        names.emplace_back(part);
        ranges.push_back(text("{} from {} to {}", part, least, most));
    }
    fail(Status::usage, "'{}' is not a valid {} address; write {}, with {}", typed, name(), join(names, "."),
         join(ranges, " and "));
}

} // namespace canvolt
