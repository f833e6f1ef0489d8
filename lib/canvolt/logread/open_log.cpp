#include "canvolt/logread/open_log.hpp"

#include "canvolt/logread/readers.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/io/compression.hpp"
#include "canvolt/support/io/plain_text.hpp"

#include <algorithm>

namespace canvolt {
namespace {

template <typename Content>
struct Format {
    bool (*is_marked_by)(std::string_view);
    std::unique_ptr<FrameSource> (*reader)(Content);
};

constexpr std::array<Format<BinaryLog>, 4> binary_formats{{
    {marks_mdf, mdf_reader},
    {marks_blf, blf_reader},
    {marks_pcap, pcap_reader},
    {marks_pcapng, pcapng_reader},
}};

constexpr std::array<Format<Lines>, 8> text_formats{{
    {marks_candump, candump_reader},
    {marks_asc, asc_reader},
    {marks_trc, trc_reader},
    {marks_busmaster, busmaster_reader},
    {marks_pattern, pattern_reader},
    {marks_cl2000, cl2000_reader},
    {marks_ixxat, ixxat_reader},
    {marks_table, table_reader},
}};

struct Wrapping {
    std::string_view magic;
    std::string_view advice;
};

constexpr std::array<Wrapping, 6> wrappings{{
    {"\xFD\x37zX", "is packed with xz; pipe it through xzcat"},
    {"\x28\xB5\x2F\xFD", "is packed with zstd; pipe it through zstdcat"},
    {"BZh9", "is packed with bzip2; pipe it through bzcat"},
    {"\x04\x22\x4D\x18", "is packed with lz4; pipe it through lz4cat"},
    {"7z\xBC\xAF", "is a 7-Zip archive; unpack it"},
    {"PK\x03\x04", "is a zip archive or a spreadsheet; unpack it, or save it as CSV"},
}};

/// Reads only up to the first line that shows a format, so that a live pipe is not kept waiting.
const Format<Lines>& text_format_of(Input& input) {
    for (std::size_t start = 0;;) {
        auto end = input.window().find('\n', start);
        while (end == std::string_view::npos && input.extend())
            end = input.window().find('\n', start);
        const auto line = lower(trim(input.window().substr(start, end - start)));
        for (const auto& format : text_formats) {
            if (format.is_marked_by(line))
                return format;
        }
        if (end == std::string_view::npos)
            return text_formats.front();
        start = end + 1;
    }
}

} // namespace

bool marks_another_format(std::string_view line, bool (*own)(std::string_view)) {
    return std::ranges::any_of(text_formats, [&](const Format<Lines>& format) {
        return format.is_marked_by != own && format.is_marked_by(line);
    });
}

void fail_as_unknown_format(std::string_view name) {
    fail(Status::io,
         "{} is not a CAN log that canvolt knows; it reads candump, Vector ASC and BLF, PEAK TRC, MDF 4, pcap, "
         "CSV with columns for ID and data, and the others in canvolt-formats(5). For any other text with one "
         "frame on each line, give the line's pattern, as in '{},line={{time}} {{id}} {{data}}'",
         name, name == "stdin" ? "-" : name);
}

std::unique_ptr<FrameSource> open_log(std::unique_ptr<ByteStream> stream, const std::string& name,
                                      DamageReport& report, const LogOptions& options) {
    auto input = std::make_unique<Input>(std::move(stream));
    if (input->peek(gzip_magic.size()) == gzip_magic)
        input = std::make_unique<Input>(gunzip(std::move(input)));

    // A live pipe may pause after as little as `123#` and a line end, so only MDF is given more bytes to show.
    const auto start = input->peek(input->peek(4) == "MDF " || input->peek(4) == "UnFi" ? 8 : 4);
    for (const auto& format : binary_formats) {
        if (format.is_marked_by(start))
            return format.reader({std::move(input), name, report, options});
    }
    for (const auto& [magic, advice] : wrappings) {
        if (start == magic)
            fail(Status::io, "{} {}", name, advice);
    }

    input = plain_text(std::move(input));
    if (options.line)
        return pattern_reader({std::move(input), name, report, options});
    const auto& format = text_format_of(*input);
    if (input->window().size() == Lines::longest && !contains(input->window(), "\n"))
        fail_as_unknown_format(name);
    return format.reader({std::move(input), name, report, options});
}

} // namespace canvolt
