#include "canvolt/commission/rack/file/serials.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/io/plain_text.hpp"
#include "canvolt/support/utf8.hpp"

#include <algorithm>
#include <unistd.h>

namespace canvolt {
namespace {

std::vector<RackSlot*> slots_with_serials(Rack& rack) {
    std::vector<RackSlot*> slots;
    for (auto& slot : rack.slots) {
        if (rack.family_of(slot).traits().has_serial)
            slots.push_back(&slot);
    }
    return slots;
}

/// The serial on one line; empty if there is none. A scanner can be set to frame each code with control
/// characters such as STX and ETX, and a spreadsheet adds quotes and the separators of empty columns.
std::string_view serial_on(std::string_view line) {
    const auto is_framing = [](char character) {
        return static_cast<unsigned char>(character) <= ' ' || contains("\"',;", {&character, 1});
    };
    while (!line.empty() && is_framing(line.front()))
        line.remove_prefix(1);
    if (line.starts_with('#'))
        return {};
    while (!line.empty() && is_framing(line.back()))
        line.remove_suffix(1);
    return line;
}

/// Reads byte by byte, so that what is typed after the last serial is left for a later question.
std::string read_from_terminal(Rack& rack, const std::function<void(const std::string&)>& prompt) {
    const auto terminal = open_stream("-");
    const auto slots = slots_with_serials(rack);
    std::string content;
    for (std::size_t done = 0; done < slots.size();) {
        if (prompt)
            prompt(text("scan the module in slot {} ({}): ", slots[done] - rack.slots.data() + 1,
                        to_string(slots[done]->device)));
        const auto start = content.size();
        for (char character = 0; character != '\n'; content += character) {
            if (content.size() > largest_serials_file || terminal->read({&character, 1}) == 0)
                return content;
        }
        done += serial_on(std::string_view{content}.substr(start)).empty() ? 0U : 1U;
    }
    return content;
}

} // namespace

std::string parse_serial(std::string_view typed, const Family& family) {
    if (!family.traits().has_serial)
        fail(Status::usage, "{} devices state no serial", family.name());
    if (!std::ranges::all_of(typed, is_printable))
        fail(Status::usage, "'{}' is not a serial; it holds characters that no label has", readable(typed));
    if (!typed.empty() && is_digit(typed.front()) && contains(lower(typed), "e+"))
        fail(Status::usage, "a spreadsheet has turned the serial into the number {}; format its column as text",
             typed);
    return family.canonical_serial(typed);
}

void parse_serials(std::string_view content, const std::string& name, Rack& rack) {
    const auto slots = slots_with_serials(rack);
    std::size_t count = 0;
    std::size_t line_number = 0;
    std::size_t last_line = 1;
    for (const auto line : split(content, '\n')) {
        ++line_number;
        const auto typed = serial_on(line);
        if (typed.empty())
            continue;
        try {
            if (count < slots.size())
                slots[count]->serial = parse_serial(typed, rack.family_of(*slots[count]));
        } catch (const Error& error) {
            fail(Status::usage, "{}:{}: {}", name, line_number, error.what());
        }
        // The line to show is that of the first serial too many, or else that of the last one.
        last_line = count++ <= slots.size() ? line_number : last_line;
    }
    if (count != slots.size())
        fail(Status::usage, "{}:{}: the list has {}, and the rack needs {}; give one for each slot, in order",
             name, last_line, counted(count, "serial"), slots.size());
}

void read_serials(const std::string& path, Rack& rack, const std::function<void(const std::string&)>& prompt) {
    const bool is_typed = path == "-" && ::isatty(STDIN_FILENO) == 1;
    parse_serials(is_typed ? read_from_terminal(rack, prompt) : read_text_file(path, largest_serials_file),
                  path == "-" ? "standard input" : path, rack);
}

} // namespace canvolt
