#include "canvolt/support/io/output_guard.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/plain_text.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <fnmatch.h>

namespace canvolt {
namespace {

struct ContentMark {
    /// A shell pattern for the first line that is not empty and no comment, in lower case.
    const char* first_line;
    Content content;
};

constexpr std::array<ContentMark, 13> content_marks{{
    {"<[?]xml *", Content::report},
    {"<!doctype *", Content::report},
    {"<html*", Content::report},
    {"<svg*", Content::report},
    {"<testsuite*", Content::report},
    {"([0-9]*) * *#*", Content::candump_log},
    {"version \"*", Content::dbc},
    {"bo_ *", Content::dbc},
    {"canvolt-bench*", Content::bench},
    {"canvolt-rack*", Content::rack},
    {"{*", Content::json_lines},
    {":[0-9a-f][0-9a-f]*", Content::firmware},
    {"s[0-3][0-9a-f][0-9a-f]*", Content::firmware},
}};

std::string_view name_of(Content content) {
    constexpr std::array<std::string_view, 9> names{"empty",
                                                    "a report",
                                                    "a log",
                                                    "a DBC file",
                                                    "a bench file",
                                                    "a rack file",
                                                    "a file of JSON records",
                                                    "a firmware image",
                                                    "data, such as a log, a curve, a plan or a firmware image"};
    return names.at(static_cast<std::size_t>(content));
}

/// There are too many formats of logs, curves and plans to list, but each is binary or has several numbers.
bool holds_data(std::string_view start) {
    std::size_t numbers = 0;
    for (char previous = 0; const char byte : start) {
        if (static_cast<unsigned char>(byte) < '\t' || byte == '\xFF')
            return true;
        numbers += is_digit(byte) && !is_digit(previous) ? 1U : 0U;
        previous = byte;
    }
    return numbers > 1;
}

bool is_regular(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(path, ignored);
}

bool is_named_by(const std::string& path, std::string_view input) {
    const bool is_bench = input.starts_with("sim:") && !is_same_file(path, std::string{input});
    input.remove_prefix(is_bench ? 4 : 0);
    // A bench file that does not exist yet is created by the run.
    if (is_bench && !path_exists(path) && absolute_path(path) == absolute_path(std::string{input}))
        return true;
    // A file's name can have commas too, so each comma may be the one that starts the options.
    for (auto end = input.size(); end != std::string_view::npos && end > 0; end = input.rfind(',', end - 1)) {
        if (is_same_file(path, std::string{input.substr(0, end)}))
            return true;
    }
    return false;
}

} // namespace

Content content_of(const std::string& path) {
    if (!is_regular(path))
        return Content::nothing;
    const auto input = plain_text(std::make_unique<Input>(open_stream(path)));
    const auto start = input->peek(Input::capacity / 2);
    for (const auto untrimmed : split(start, '\n')) {
        const auto line = lower(trim(untrimmed));
        if (line.empty() || line.starts_with('#'))
            continue;
        const auto* mark = std::ranges::find_if(content_marks, [&line](const ContentMark& known) {
            return ::fnmatch(known.first_line, line.c_str(), 0) == 0;
        });
        if (mark != content_marks.end())
            return mark->content;
        break;
    }
    return holds_data(start) ? Content::other_data : Content::nothing;
}

void require_safe_output(const OutputFile& output, std::span<const std::string> inputs) {
    const auto& [option, path, content, existing] = output;
    if (is_same_file(path, "/dev/stdin") || std::ranges::any_of(inputs, [&output](const std::string& input) {
            return is_named_by(output.path, input);
        }))
        fail(Status::usage, "{} would overwrite {}, which this run reads; name another file", option, path);
    if (existing == ExistingFile::left_to_writer)
        return;
    if (const auto found = content_of(path); found != Content::nothing && found != content)
        fail(Status::usage,
             "{} would overwrite {}, which is {}; check the order of the arguments, or remove the file first",
             option, path, name_of(found));
}

void require_safe_outputs(std::span<const OutputFile> outputs, std::span<const std::string> inputs) {
    for (std::size_t index = 0; index < outputs.size(); ++index) {
        const auto& output = outputs[index];
        require_safe_output(output, inputs);
        for (const auto& earlier : outputs.first(index)) {
            if (path_exists(output.path) ? is_same_file(output.path, earlier.path)
                                         : absolute_path(output.path) == absolute_path(earlier.path))
                fail(Status::usage, "{} and {} both name {}; give each a file of its own", earlier.option,
                     output.option, output.path);
        }
    }
}

} // namespace canvolt
