#include "canvolt/logfile/open_log.hpp"

#include "canvolt/logfile/candump_line.hpp"
#include "canvolt/logfile/readers.hpp"
#include "canvolt/support/compression.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/plain_text.hpp"

namespace canvolt {
namespace {

using TextReader = std::unique_ptr<FrameSource> (*)(Lines);

/// Looks no further than the first line that tells, so that a live pipe is not kept waiting.
TextReader reader_for(Input& input) {
    for (std::size_t start = 0;;) {
        auto end = input.window().find('\n', start);
        while (end == std::string_view::npos && input.extend())
            end = input.window().find('\n', start);
        const auto line = trim(input.window().substr(start, end - start));
        std::string colourless;
        if (Frame frame;
            parse_candump_line(without_colour(line, colourless), frame).kind == CandumpLine::Kind::frame)
            return candump_reader;
        const auto words = lower(line);
        if (marks_asc(words))
            return asc_reader;
        if (marks_trc(words))
            return trc_reader;
        if (marks_csv(words))
            return csv_reader;
        if (end == std::string_view::npos)
            return candump_reader;
        start = end + 1;
    }
}

} // namespace

void fail_as_unknown_format(std::string_view name) {
    fail(Status::io,
         "{} is no CAN log that canvolt knows; it reads candump's output and logs, Vector ASC and BLF, "
         "PEAK TRC, SavvyCAN and python-can CSV, pcap and pcapng, and each of them in gzip",
         name);
}

std::unique_ptr<FrameSource> open_log(std::unique_ptr<ByteStream> stream, const std::string& name,
                                      DamageReport& report, const LogOptions& options) {
    auto input = std::make_unique<Input>(std::move(stream));
    if (input->peek(gzip_magic.size()) == gzip_magic)
        input = std::make_unique<Input>(gunzip(std::move(input)));

    const auto start = input->peek(4);
    if (marks_blf(start))
        return blf_reader({std::move(input), name, report, options});
    if (marks_pcap(start))
        return pcap_reader({std::move(input), name, report, options});
    if (marks_pcapng(start))
        return pcapng_reader({std::move(input), name, report, options});

    input = plain_text(std::move(input));
    const auto reader = reader_for(*input);
    if (input->window().size() == Lines::longest && !contains(input->window(), "\n"))
        fail_as_unknown_format(name);
    return reader({std::move(input), name, report, options});
}

} // namespace canvolt
