#include "canvolt/can/filter.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>

namespace canvolt {
namespace {

constexpr std::uint32_t remote_flag = 0x4000'0000;

std::optional<std::uint32_t> to_word(std::string_view digits) {
    if (digits.starts_with("0x") || digits.starts_with("0X"))
        digits.remove_prefix(2);
    const auto value = digits.size() <= 8 ? to_unsigned(digits, 16) : std::nullopt;
    return value ? std::optional{static_cast<std::uint32_t>(*value)} : std::nullopt;
}

bool add_filter(std::string_view filter, Filters& filters) {
    if (filter == "j" || filter == "J")
        return filters.joined = true;
    if (filter.starts_with('#')) {
        const auto classes = to_word(filter.substr(1));
        if (classes)
            filters.error_classes = *classes & CanId::largest_extended;
        return classes.has_value();
    }
    const bool inverted = contains(filter, "~");
    const auto [id_digits, mask_digits] = cut(filter, inverted ? '~' : ':');
    const auto id = to_word(id_digits);
    const auto mask = to_word(mask_digits.value_or(""));
    if (!id || !mask)
        return false;
    filters.rules.push_back(
        {*id | (id_digits.size() == 8 ? CanId::extended_flag : 0), *mask & ~Frame::error_flag, inverted});
    return true;
}

} // namespace

bool Filters::pass(const Frame& frame) const {
    if (frame.type == FrameType::error)
        return error_classes == CanId::largest_extended || (frame.id.value & error_classes) != 0;
    const auto id = frame.id.flagged() | (frame.type == FrameType::remote ? remote_flag : 0);
    const auto matches = [id](const Rule& rule) {
        return (((id ^ rule.id) & rule.mask) == 0) != rule.inverted;
    };
    return joined || rules.empty() ? std::ranges::all_of(rules, matches) : std::ranges::any_of(rules, matches);
}

FilteredName split_filters(std::string_view argument) {
    Filters filters;
    for (auto comma = argument.rfind(','); comma != std::string_view::npos; comma = argument.rfind(',')) {
        if (!add_filter(argument.substr(comma + 1), filters))
            break;
        argument = argument.substr(0, comma);
    }
    return {std::string{argument}, filters};
}

} // namespace canvolt
