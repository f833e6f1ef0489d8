#include "canvolt/sim/bench.hpp"

#include "canvolt/protocol/device_info.hpp"

namespace canvolt {
namespace {

constexpr std::string_view format_name = "canvolt-bench";
constexpr std::uint64_t format_version = 1;

void check_version(std::string_view words) {
    const auto version = to_unsigned(trim(words));
    if (version > format_version)
        fail(Status::io, "this is format version {}, from a newer canvolt; this one reads up to {}", *version,
             format_version);
    if (version.value_or(0) == 0)
        fail(Status::io, "the format version is missing; write '{} {}'", format_name, format_version);
}

void exchange_device(BenchDevice& device, Properties& properties) {
    device.model->exchange_all(properties);
    properties.duration("plug-in", device.plugged_in_after);
}

void exchange_percent(Properties& properties, std::string_view key, unsigned& percent) {
    properties.custom(key, text("{}%", percent), [&](std::string_view typed) {
        percent = parse_number(key, typed.substr(0, typed.size() - (typed.ends_with('%') ? 1 : 0)), 0, 100);
    });
}

/// The keys that the user wrote, and any others that no longer have their usual value.
std::string words_for(const Properties::List& current, const Properties::List& usual,
                      const Properties::List& given) {
    std::string words;
    for (std::size_t index = 0; index < current.size(); ++index) {
        const auto& [key, value] = current[index];
        const bool was_given = std::ranges::count(given, key, &Properties::List::value_type::first) > 0;
        if (value != usual[index].second || (was_given && !value.empty()))
            words += text(" {}={}", key, value);
    }
    return words;
}

/// A value that a host has changed since, as with `set interval=1s`, is kept.
Properties::List without_temporary_values(const BenchDevice& device, Properties::List state) {
    for (auto& [key, value] : state) {
        if (const auto found = device.temporary.find(key);
            found != device.temporary.end() && found->second.after == value)
            value = found->second.before;
    }
    return state;
}

std::string bench_of_all_families(std::string_view bus) {
    auto content = text("{} {}\n# Simulated devices, one a line. See canvolt-bench(5).\nbus {}\n"
                        "faults lose=0% late=0% repeat=0% seed=1\n",
                        format_name, format_version, bus);
    for (const auto& family : make_families())
        content += family->traits().bench;
    return content;
}

} // namespace

Properties::List parse_properties(std::string_view words) {
    Properties::List given;
    for (auto word = take_word(words); !word.empty(); word = take_word(words)) {
        const auto [key, value] = cut(word, '=');
        given.emplace_back(canonical_key(key), value.value_or(""));
    }
    return given;
}

Bench::Bench(std::string_view content, const std::string& name) {
    auto text_lines = split(content, '\n');
    if (text_lines.back().empty())
        text_lines.pop_back();
    std::size_t number = 0;
    try {
        for (const auto text_line : text_lines) {
            ++number;
            add_line(text_line);
        }
        if (std::ranges::count(lines_, format_name, &Line::subject) == 0)
            fail(Status::io, "the line '{} {}' is missing; delete the file to get the default bench",
                 format_name, format_version);
        // Devices take the rate of the bus line, and `at` lines name devices, wherever in the file those are.
        number = 0;
        for (const auto& line : lines_) {
            ++number;
            if (contains(line.subject, ":"))
                add_device(line);
        }
        number = 0;
        for (const auto& line : lines_) {
            ++number;
            if (line.subject == "at")
                changes.push_back(parse_change(line.words));
        }
    } catch (const Error& error) {
        fail(Status::io, "{}:{}: {}", name, std::max<std::size_t>(number, 1), error.what());
    }
    if (std::ranges::count(lines_, "bus", &Line::subject) == 0)
        lines_.push_back({"bus", {}, {}});
}

void Bench::add_line(std::string_view text_line) {
    auto [words, comment] = cut(text_line, '#');
    auto& line = lines_.emplace_back(Line{lower(take_word(words)), {}, comment ? text("#{}", *comment) : ""});
    if (line.subject == format_name)
        return check_version(words);
    if (!line.subject.empty() && std::ranges::count(lines_, format_name, &Line::subject) == 0)
        fail(Status::io, "this is not a bench file, which starts with '{} {}'", format_name, format_version);
    if (line.subject == "at") {
        line.words = text("at {}", trim(words));
        return;
    }
    line.given = parse_properties(words);
    if (line.subject.empty() || contains(line.subject, ":"))
        return;
    Properties properties{line.given};
    if (line.subject == "bus")
        exchange_bus(properties);
    else if (line.subject == "faults")
        exchange_faults(properties);
    else
        fail(Status::io, "'{}' is neither a device such as family:address, nor bus, faults or at",
             printable(line.subject.substr(0, 40)));
    properties.require_all_known();
}

void Bench::add_device(const Line& line) {
    if (devices.size() == most_devices / 4)
        fail(Status::io, "a bench holds up to {} devices", devices.size());
    const auto [family_name, address] = cut(line.subject, ':');
    const auto& family = families_.named(family_name);
    Properties properties{line.given};
    exchange_device(
        devices.emplace_back(BenchDevice{&family, family.model(family.parse_address(*address), rate)}),
        properties);
    properties.require_all_known();
    if (plays_discharge_)
        devices.back().model->play_discharge();
}

void Bench::exchange_bus(Properties& properties) {
    properties.custom("bitrate", to_string(rate),
                      [this](std::string_view typed) { rate = parse_bitrate(typed); });
    properties.time("clock", clock);
    properties.custom("play", plays_discharge_ ? "discharge" : "", [this](std::string_view typed) {
        if (!equal_ignoring_case(typed, "discharge"))
            fail(Status::usage, "play cannot be '{}'; a bench can play discharge", typed);
        plays_discharge_ = true;
    });
}

void Bench::exchange_faults(Properties& properties) {
    exchange_percent(properties, "lose", faults.lose);
    exchange_percent(properties, "late", faults.late);
    exchange_percent(properties, "repeat", faults.repeat);
    properties.duration("delay", faults.delay);
    properties.number("seed", faults.seed, 0, 0xFFFF'FFFF);
    std::vector<std::string> times;
    for (const auto time : faults.power_cycles)
        times.push_back(to_string(time));
    properties.custom("power-cycle", join(times, ","), [this](std::string_view typed) {
        for (const auto time : split(typed, ','))
            faults.power_cycles.push_back(parse_duration(time));
    });
}

std::string Bench::to_text() {
    std::string content;
    auto device = devices.begin();
    auto change = changes.begin();
    for (const auto& line : lines_) {
        Properties current;
        std::string words = line.subject;
        if (line.subject == format_name) {
            words += text(" {}", format_version);
        } else if (line.subject == "bus") {
            exchange_bus(current);
            words += words_for(current.listed(), current.listed(), current.listed());
        } else if (line.subject == "faults") {
            exchange_faults(current);
            words += words_for(current.listed(), current.listed(), line.given);
        } else if (line.subject == "at") {
            words = change_to_text(line.words, *change++);
        } else if (!line.subject.empty()) {
            const auto address = device->model->address();
            BenchDevice fresh{device->family, device->family->model(address, rate)};
            Properties usual;
            exchange_device(fresh, usual);
            exchange_device(*device, current);
            words = to_string(Device{device->family->name(), address}) +
                    words_for(without_temporary_values(*device, current.listed()), usual.listed(), line.given);
            ++device;
        }
        content += text("{}{}{}\n", words, words.empty() || line.comment.empty() ? "" : "  ", line.comment);
    }
    return content;
}

std::string default_bench() {
    return bench_of_all_families("bitrate=250k");
}

std::string discharge_bench() {
    auto content = bench_of_all_families("bitrate=250k play=discharge");
    // Only a rest shows a leak, so the default bench, which users get as a file, has no word for one.
    for (auto at = content.find("weak-cell="); at != std::string::npos; at = content.find("weak-cell=", at + 1))
        content.insert(content.find('\n', at), " leaky-cell=31");
    return content;
}

} // namespace canvolt
