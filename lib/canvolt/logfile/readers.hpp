#pragma once

// One reader a format. `open_log` chooses among them.

#include "canvolt/can/frame_source.hpp"
#include "canvolt/logfile/binary_log.hpp"
#include "canvolt/logfile/lines.hpp"

namespace canvolt {

// Each test looks at one trimmed line, in lower case, from the top of a text file.
bool marks_asc(std::string_view line);
bool marks_trc(std::string_view line);
bool marks_csv(std::string_view line);

std::unique_ptr<FrameSource> candump_reader(Lines lines);
std::unique_ptr<FrameSource> asc_reader(Lines lines);
std::unique_ptr<FrameSource> trc_reader(Lines lines);
std::unique_ptr<FrameSource> csv_reader(Lines lines);

// Each test looks at a file's first four bytes.
bool marks_blf(std::string_view start);
bool marks_pcap(std::string_view start);
bool marks_pcapng(std::string_view start);

std::unique_ptr<FrameSource> blf_reader(BinaryLog log);
std::unique_ptr<FrameSource> pcap_reader(BinaryLog log);
std::unique_ptr<FrameSource> pcapng_reader(BinaryLog log);

[[noreturn]] void fail_as_unknown_format(std::string_view name);

} // namespace canvolt
