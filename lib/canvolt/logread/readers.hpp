#pragma once

// One reader for each format, and one for all that are a line pattern. `open_log` chooses among them.

#include "canvolt/can/frame_source.hpp"
#include "canvolt/logread/binary_log.hpp"
#include "canvolt/logread/lines.hpp"

namespace canvolt {

// Each test looks at one trimmed line, in lower case, from the top of a text file. It knows the format's
// header, and also its frames, since a log may have been pasted or cut.
bool marks_candump(std::string_view line);
bool marks_asc(std::string_view line);
bool marks_trc(std::string_view line);
bool marks_busmaster(std::string_view line);
bool marks_pattern(std::string_view line);
bool marks_cl2000(std::string_view line);
bool marks_ixxat(std::string_view line);
bool marks_table(std::string_view line);
/// Whether any of those tests but `own` knows the line.
bool marks_another_format(std::string_view line, bool (*own)(std::string_view));

std::unique_ptr<FrameSource> candump_reader(Lines lines);
std::unique_ptr<FrameSource> asc_reader(Lines lines);
std::unique_ptr<FrameSource> trc_reader(Lines lines);
std::unique_ptr<FrameSource> busmaster_reader(Lines lines);
std::unique_ptr<FrameSource> pattern_reader(Lines lines);
std::unique_ptr<FrameSource> cl2000_reader(Lines lines);
std::unique_ptr<FrameSource> ixxat_reader(Lines lines);
std::unique_ptr<FrameSource> table_reader(Lines lines);

// Each test looks at a file's first bytes: eight where the first four could start an MDF file, and else four.
bool marks_blf(std::string_view start);
bool marks_mdf(std::string_view start);
bool marks_pcap(std::string_view start);
bool marks_pcapng(std::string_view start);

std::unique_ptr<FrameSource> blf_reader(BinaryLog log);
std::unique_ptr<FrameSource> mdf_reader(BinaryLog log);
std::unique_ptr<FrameSource> pcap_reader(BinaryLog log);
std::unique_ptr<FrameSource> pcapng_reader(BinaryLog log);

[[noreturn]] void fail_as_unknown_format(std::string_view name);

} // namespace canvolt
