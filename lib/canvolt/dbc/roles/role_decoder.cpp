#include "canvolt/dbc/roles/role_decoder.hpp"

#include "canvolt/support/error.hpp"

#include <cctype>
#include <cmath>
#include <utility>

namespace canvolt::dbc {
namespace {

using RoleKind = SignalRole::Kind;

/// As for the built-in families.
constexpr int most_decimals = 6;
/// A float has no fixed resolution. This is 0.1 mV, which is finer than the accuracy of a cell monitor.
constexpr int decimals_of_a_float = 4;
/// No module measures this much, and the sum of all cells at `most_decimals` still fits a count.
constexpr double largest_value = 1e9;
/// A field's text holds 64 KiB.
constexpr std::size_t longest_alarm_list = 60'000;

Key key_of(RoleKind role) {
    switch (role) {
    case RoleKind::voltage:
        return Key{"voltage", "V"};
    case RoleKind::current:
        return Key{"current", "A"};
    case RoleKind::temperature:
        return Key{"temperature", "C"};
    case RoleKind::soc:
        return Key{"soc", "pct"};
    default:
        return Key{"alarms"};
    }
}

/// {2, 10} for Module2_Cell10.
std::vector<std::uint64_t> numbers_in(std::string_view name) {
    std::vector<std::uint64_t> numbers;
    for (bool is_in_number = false; const char letter : name) {
        if (is_digit(letter) && !is_in_number)
            numbers.push_back(0);
        is_in_number = is_digit(letter);
        if (is_in_number)
            numbers.back() = 10 * numbers.back() + static_cast<std::uint64_t>(letter - '0');
    }
    return numbers;
}

struct Cell {
    const Message* message;
    const Signal* signal;
    std::optional<Key>* key;
    std::vector<std::uint64_t> numbers{};
};

/// Returns the first of two cells that have the same numbers, if there are such.
const Cell* sort_cells(std::vector<Cell>& cells, bool with_message_names) {
    for (auto& cell : cells)
        cell.numbers = numbers_in((with_message_names ? cell.message->name + '.' : "") + cell.signal->name);
    std::ranges::sort(cells, {}, &Cell::numbers);
    const auto twin = std::ranges::adjacent_find(cells, {}, &Cell::numbers);
    return twin == cells.end() ? nullptr : &*twin;
}

void number_cells(std::vector<Cell>& cells) {
    // Some files repeat Cell1 to Cell4 in the messages Block1, Block2 and so on.
    if (const auto* twin = sort_cells(cells, false) != nullptr ? sort_cells(cells, true) : nullptr)
        fail(Status::usage,
             "the names {}.{} and {}.{} do not show which cell comes first; each cell needs a "
             "number of its own, in its name or in the name of its message",
             twin[0].message->name, twin[0].signal->name, twin[1].message->name, twin[1].signal->name);
    for (unsigned number = 0; const auto& cell : cells)
        *cell.key = Key{"cell", ++number, "V"};
}

int decimals_of(const Signal& signal, const Conversion& conversion) {
    if (signal.is_float)
        return decimals_of_a_float;
    const int own = std::max({signal.factor.decimals, signal.offset.decimals, 0});
    const bool is_kelvin = conversion.factor == 1 && conversion.offset != 0;
    return std::clamp(own + conversion.more_decimals, is_kelvin ? 2 : 0, most_decimals);
}

/// J1939 and many BMSs send FFFF for a value that they do not have, and few DBC files say so. No sensor needs
/// the last count of 16 bits, but a signal of 8 bits or a state of charge may use its whole range.
std::optional<double> highest_measurement(const Signal& signal) {
    const auto& position = signal.position;
    if (signal.is_float || position.is_signed || position.width < 16 || signal.factor.count < 0 ||
        signal.role.kind == RoleKind::soc)
        return std::nullopt;
    return (std::ldexp(1, static_cast<int>(position.width)) - 1.5) * signal.factor.value() +
           signal.offset.value();
}

/// A list holds only letters, digits and underscores.
std::string as_word(std::string name) {
    std::ranges::replace_if(
        name, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
    return name;
}

std::optional<std::string> name_of_zero(const Signal& signal) {
    std::optional<std::string> found;
    for (const auto& name : signal.value_names) {
        if (static_cast<double>(name.raw) * signal.factor.value() + signal.offset.value() == 0)
            found = name.text;
    }
    return found;
}

} // namespace

CommonKeys common_keys(const Database& database) {
    CommonKeys keys;
    keys.reserve(database.size());
    std::vector<Cell> cells;
    for (const auto& message : database) {
        auto& own = keys.emplace_back(message.has_roles() ? message.signals.size() : 0);
        for (std::size_t index = 0; index < own.size(); ++index) {
            const auto& signal = message.signals[index];
            if (signal.role.kind == RoleKind::cell)
                cells.push_back({&message, &signal, &own[index]});
            else if (signal.role.kind != RoleKind::none)
                own[index] = key_of(signal.role.kind);
        }
    }
    number_cells(cells);
    return keys;
}

RoleDecoder::RoleDecoder(const Database& database, const CommonKeys& common,
                         const std::vector<std::vector<KeyDeclaration>>& declared) {
    std::vector<Target*> cells;
    for (std::size_t message = 0; message < database.size(); ++message) {
        std::size_t alarm_list_size = 0;
        for (std::size_t index = 0; index < common[message].size(); ++index) {
            if (!common[message][index])
                continue;
            const auto& signal = database[message].signals[index];
            auto& target = targets_[&declared[message][index].name] = {*common[message][index]};
            target.may_be_null = signal.is_float || signal.role.kind == RoleKind::cell;
            if (signal.role.kind == RoleKind::alarm) {
                target.alarm_name = as_word(declared[message][index].unique_name.text);
                target.name_of_zero = name_of_zero(signal);
                alarm_list_size += target.alarm_name.size() + 1;
                continue;
            }
            auto conversion = conversion_of(signal, signal.role.kind).value();
            target.decimals = decimals_of(signal, conversion);
            conversion.factor *= signal.role.is_reversed ? -1 : 1;
            target.conversion = conversion;
            target.highest = highest_measurement(signal).value_or(target.highest);
            if (signal.role.kind == RoleKind::cell)
                cells.push_back(&target);
        }
        if (alarm_list_size > longest_alarm_list)
            fail(Status::usage, "the names of the alarms in {} have more than {} letters together",
                 database[message].name, longest_alarm_list);
    }
    // Sums and spreads of cells are worked out in counts, so all cells need the same resolution.
    const auto finest = std::ranges::max_element(cells, {}, &Target::decimals);
    for (auto* cell : cells)
        cell->decimals = (*finest)->decimals;
}

const RoleDecoder::Target* RoleDecoder::target_of(const Field& field) const {
    const auto found = targets_.find(&field.key.declared_name());
    return found == targets_.end() ? nullptr : &found->second;
}

void RoleDecoder::add_common_keys(Record& record) const {
    const auto signal_count = record.fields().size();
    bool has_alarms = false;
    for (std::size_t index = 0; index < signal_count; ++index) {
        const auto* target = target_of(record.fields()[index]);
        if (target == nullptr)
            continue;
        if (record.fields()[index].kind == Field::Kind::null && !target->may_be_null)
            record.flaw = "the frame is shorter than the DBC file says";
        if (target->conversion)
            add_converted(record, record.fields()[index], *target);
        else
            has_alarms = true;
    }
    if (has_alarms)
        add_alarms(record, signal_count);
}

void RoleDecoder::add_converted(Record& record, const Field& source, const Target& target) {
    const double value = source.number().value() * target.conversion->factor + target.conversion->offset;
    // A value that the file names, such as 255 "not available", is a code and no measurement.
    if (source.has_number() && source.number().value() <= target.highest && std::abs(value) < largest_value)
        record.add_number(target.key,
                          {std::llround(value * Decimal{1, -target.decimals}.value()), target.decimals});
    else
        record.add_null(target.key);
}

void RoleDecoder::add_alarms(Record& record, std::size_t signal_count) const {
    bool is_started = false;
    bool is_whole = true;
    for (std::size_t index = 0; index < signal_count; ++index) {
        const auto field = record.fields()[index];
        const auto* target = target_of(field);
        if (target == nullptr || target->conversion)
            continue;
        is_whole = is_whole && field.kind != Field::Kind::null;
        const bool is_active =
            field.kind == Field::Kind::text ? record.text_of(field) != target->name_of_zero : field.count != 0;
        if (is_active && !std::exchange(is_started, true))
            record.add_names(key_of(RoleKind::alarm));
        if (is_active)
            record.add_item(target->alarm_name);
    }
    // A frame that is too short for one of its alarms cannot show that there is none.
    if (!is_started && is_whole)
        record.add_names(key_of(RoleKind::alarm));
    else if (!is_started)
        record.add_null(key_of(RoleKind::alarm));
}

} // namespace canvolt::dbc
