#include "canvolt/logread/pasted_frame.hpp"

#include "canvolt/logread/open_log.hpp"
#include "canvolt/support/error.hpp"

#include <algorithm>

namespace canvolt {
namespace {

std::optional<Frame> read_as_log(const std::string& line, const LogOptions& options = {}) {
    try {
        DamageReport damage{ignore_note};
        Frame frame;
        if (open_log(memory_stream(line + '\n'), "", damage, options)->next(frame))
            return frame;
    } catch (const Error&) { // NOLINT(bugprone-empty-catch): the line is in another format
    }
    return std::nullopt;
}

/// The ways in which people and documents write a frame. They are too loose to recognise a log by.
std::optional<Frame> read_as_notation(const std::string& line, bool may_have_length) {
    // Otherwise a mistyped identifier would be skipped, and `12G 01 00` would be an empty frame on 001.
    std::string_view words = line;
    take_word(words);
    take_word(words);
    const auto third = take_word(words);
    const bool may_have_prefix = third.size() == 1 || !third.starts_with('0');
    const std::initializer_list<std::string_view> patterns{
        may_have_length ? "{id} {len} {data}" : "{id} {data}",
        may_have_length ? "{id} {data}" : "{id} {len} {data}", "{id} #{data}", "{id}#{data}", "{id}:{data}",
        "{id},{data}", "{id}h {data}", "{id}h {len} {data}", "${id} {data}", "{id} [{len}] {data}",
        "{id} [{data}]",
        // candump's line when it is not quoted, and its [8] arrives as 8
        may_have_prefix ? "{skip} {id} {len} {data}" : "{id} {data}", "{skip}id:{id}{skip}data:{data}",
        "{skip}id:{id}{skip}data:{data}={skip}", "{skip}id {id}{skip}data:{data}",
        "{skip}id {id}{skip}data:{data}={skip}", "{skip}id {id}{skip}data {data}",
        "{skip}id={id}{skip}data={data}",
        "{skip}id={id},{skip}data=[{data}]{skip}", // python-can's repr
    };
    for (const auto pattern : patterns) {
        LogOptions options;
        options.base = 16;
        options.line = pattern;
        if (auto frame = read_as_log(line, options))
            return frame;
    }
    return std::nullopt;
}

std::string_view without_hex_mark(std::string_view word) {
    return word.starts_with("0x") || word.starts_with("0X") ? word.substr(2) : word;
}

/// Removes `cansend can0`, with any prompt before it.
std::string_view without_cansend(std::string_view line) {
    for (auto rest = line; !rest.empty();) {
        if (take_word(rest).ends_with("cansend"))
            return take_word(rest), trim(rest);
    }
    return line;
}

} // namespace

std::optional<Frame> read_pasted_frame(std::string_view pasted) {
    std::string line{trim(without_cansend(pasted))};
    if (line.size() > 2 && line.front() == line.back() && contains("'\"`", line.substr(0, 1)))
        line = line.substr(1, line.size() - 2);

    // As in C: 0x12A {0x01, 0x00}
    std::ranges::replace(line, '{', '[');
    std::ranges::replace(line, '}', ']');

    // In `12A 02 00 01` the 02 is data, and in `12A 2 0 1` the 2 is a length.
    std::string_view words = line;
    const auto first = without_hex_mark(take_word(words));
    auto has_whole_bytes = true;
    for (auto word = take_word(words); !word.empty(); word = take_word(words))
        has_whole_bytes = has_whole_bytes && hex_to_bytes(without_hex_mark(word));

    auto frame = has_whole_bytes && !contains(line, "#") ? std::nullopt : read_as_log(line);
    // cansend's form has its own strict rules, so that `12A#010` is refused and not guessed at.
    if (frame || (contains(line, "#") && !contains(line, " ")))
        return frame;
    frame = read_as_notation(line, !has_whole_bytes);
    if (frame && first.size() == 8 && to_unsigned(first, 16))
        frame->id.extended = true;
    return frame;
}

} // namespace canvolt
