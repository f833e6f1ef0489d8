#include "canvolt/logwrite/existing_log.hpp"

#include "canvolt/logread/text/candump_line.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/io/compression.hpp"
#include "canvolt/support/io/descriptor.hpp"

#include <algorithm>
#include <fcntl.h>
#include <unistd.h>

namespace canvolt {
namespace {

/// How much is read at each end of the file. Any gzip member that canvolt writes fits in it.
constexpr std::size_t inspected_size = 128 << 10;

std::string read_at(const Descriptor& file, std::uint64_t offset) {
    std::string bytes(inspected_size, '\0');
    bytes.resize(static_cast<std::size_t>(
        std::max<ssize_t>(::pread(file.get(), bytes.data(), bytes.size(), static_cast<off_t>(offset)), 0)));
    return bytes;
}

std::string unpacked_start(const std::string& path) {
    Input content{gunzip(std::make_unique<Input>(open_stream(path)))};
    return std::string{content.peek(Input::capacity / 2)};
}

/// Nothing if the file is cut off. Only the last member is unpacked where that is near the end, since the whole
/// file could take minutes.
std::optional<std::string> unpacked_end(const std::string& path, const std::string& packed_end) {
    constexpr std::size_t header_size = 10;
    const auto last = packed_end.rfind(gzip("").substr(0, header_size));
    const auto content = gunzip(std::make_unique<Input>(
        last == std::string::npos ? open_stream(path) : memory_stream(packed_end.substr(last))));
    std::string end;
    std::array<char, 1 << 14> part{};
    for (auto size = content->read(part); size > 0; size = content->read(part))
        end.erase(0, end.size() - std::min(end.size(), part.size())).append(part.data(), size);
    return content->defect().empty() ? std::optional{end} : std::nullopt;
}

struct LineCensus {
    std::size_t logged = 0;
    std::size_t foreign = 0;
    Time first = no_time;
    Time last = no_time;
};

/// candump's screen formats count as foreign: canplayer reads none of them.
LineCensus take_census(std::string_view content) {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    if (content.starts_with(byte_order_mark))
        content.remove_prefix(byte_order_mark.size());
    const auto unended = content.substr(content.rfind('\n') + 1);
    const bool is_cut_in_a_line = unended.size() > 1 && unended[0] == '(' && is_digit(unended[1]);
    LineCensus census;
    for (const auto untrimmed : split(content, '\n')) {
        const auto line = trim(untrimmed);
        Frame frame;
        if (line.starts_with('(') && contains(line, "#") &&
            parse_candump_line(line, frame).kind != CandumpLine::Kind::other) {
            ++census.logged;
            census.first = census.first == no_time ? frame.time : census.first;
            census.last = std::max(census.last, frame.time);
        } else if (!line.empty() && !line.starts_with('#') && !(is_cut_in_a_line && untrimmed == unended)) {
            ++census.foreign;
        }
    }
    return census;
}

ExistingLog::Ending ending_of(std::string_view end) {
    if (end.empty() || end.ends_with('\n'))
        return ExistingLog::Ending::whole;
    Frame frame;
    return parse_candump_line(end.substr(end.rfind('\n') + 1), frame).open_ended
               ? ExistingLog::Ending::cut_line
               : ExistingLog::Ending::unended_line;
}

} // namespace

ExistingLog inspect_existing_log(const std::string& path, std::uint64_t size, bool gzip) {
    const auto file = open_file(path, O_RDONLY);
    const auto start = read_at(file, 0);
    const auto end = read_at(file, size - std::min<std::uint64_t>(size, inspected_size));
    // A power cut can leave a new file at its length, with none of its content.
    if ((start + end).find_first_not_of('\0') == std::string::npos)
        return {ExistingLog::Ending::unusable};

    const bool is_packed = start.starts_with(gzip_magic);
    const auto census = take_census(is_packed ? unpacked_start(path) : start);
    // A log may have a title or a few damaged lines, so the majority decides.
    if (census.foreign > census.logged)
        fail(Status::io, "{} is not a candump log, so appending would ruin it; name another file", path);
    if (is_packed != gzip)
        fail(Status::io, "{} is not a {} log, so appending would ruin it; name another file", path,
             gzip ? "gzip" : "plain");
    const auto last_lines = gzip ? unpacked_end(path, end) : end;
    if (!last_lines)
        return {ExistingLog::Ending::unusable};
    return {ending_of(*last_lines), census.first, std::max(census.last, take_census(*last_lines).last)};
}

} // namespace canvolt
