#include "cli/console.hpp"

#include "canvolt/record/printer.hpp"
#include "canvolt/support/io/descriptor.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/input.hpp"

#include <array>
#include <atomic>
#include <cstdlib>
#include <unistd.h>

namespace canvolt::tools {

namespace {

constexpr std::string_view erase_line = "\r\033[K";
std::atomic<bool> status_line_shown = false;
Notify diversion;

} // namespace

void divert_notes(Notify elsewhere) {
    diversion = std::move(elsewhere);
}

void show_status_line(std::string_view line) {
    status_line_shown = !line.empty();
    static_cast<void>(write_all(STDERR_FILENO, text("{}{}", erase_line, line)));
}

Output& standard_output() {
    static Output output{STDOUT_FILENO, "standard output"};
    return output;
}

void write_document(const std::string& path, std::string_view content) {
    if (path.empty() || path == "-")
        standard_output().write(content);
    else
        replace_file(path, content);
}

void notify(const Diagnostic& diagnostic) {
    if (diversion)
        return diversion(diagnostic);
    // File names and typed arguments end up here, and may hold anything.
    auto message = text("{}canvolt: ", status_line_shown.exchange(false) ? erase_line : "");
    for (const char character : diagnostic.message) {
        const bool control = static_cast<unsigned char>(character) < ' ' || character == '\x7F';
        message += control ? printable({&character, 1}) : std::string(1, character);
    }
    static_cast<void>(write_all(STDERR_FILENO, message + '\n'));
}

void prompt(const std::string& question) {
    if (status_line_shown)
        show_status_line("");
    static_cast<void>(write_all(STDERR_FILENO, text("canvolt: {}", question)));
}

void ask_consent(const std::string& what_happens) {
    if (::isatty(STDIN_FILENO) != 1)
        fail(Status::refused, "{}; add --yes to go ahead", what_happens);
    prompt(what_happens + ". Go ahead? [y/N] ");
    std::array<char, 80> typed{};
    const auto size = open_stream("-")->read(typed);
    const auto answer = lower(trim(cut({typed.data(), size}, '\n').before));
    if (answer != "y" && answer != "yes")
        fail(Status::refused, "nothing was changed");
}

bool colour_is_welcome() {
    const char* refusal = std::getenv("NO_COLOR");
    const char* terminal = std::getenv("TERM");
    return standard_output().is_terminal() && (refusal == nullptr || *refusal == '\0') &&
           (terminal == nullptr || std::string_view{terminal} != "dumb");
}

void FormatOptions::declare(Arguments& arguments) {
    arguments.flag("--json", json_, "JSON Lines");
    arguments.flag("--csv", csv_, "CSV, one row a value");
    arguments.exclusive({"--json", "--csv"});
}

std::unique_ptr<RecordSink> FormatOptions::printer() const {
    if (json_)
        return json_printer(standard_output());
    return csv_ ? csv_printer(standard_output()) : text_printer(standard_output(), colour_is_welcome());
}

} // namespace canvolt::tools
