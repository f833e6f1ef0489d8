#pragma once

// The one check before any option writes a file. `check --junit a.log result.xml`, with its arguments swapped,
// must not replace the only recording of a fault.

#include <cstdint>
#include <span>
#include <string>

namespace canvolt {

/// What a file holds, judged by its first bytes and never by its name.
enum class Content : std::uint8_t {
    /// The file is absent, empty, no regular file, or a note without data.
    nothing,
    /// JUnit XML, an HTML page or an SVG plot. It can be made again.
    report,
    candump_log,
    dbc,
    bench,
    rack,
    json_lines,
    firmware,
    /// Another log, a curve, a plan, or anything else that holds data.
    other_data,
};

Content content_of(const std::string& path);

enum class ExistingFile : std::uint8_t {
    replaced,
    /// The writer inspects it and never replaces it, as `log -o` and `flash --backup` do.
    left_to_writer,
};

/// A file that a run is about to write.
struct OutputFile {
    /// For messages: `--trace`.
    std::string option;
    std::string path;
    Content content;
    ExistingFile existing = ExistingFile::replaced;
};

/// Throws a usage error if the output is one of `inputs`, under any name, or holds data of another kind than it
/// is to get. Standard input is always an input. An input may be typed as a SOURCE: `sim:FILE`, `FILE,OPTION`.
void require_safe_output(const OutputFile& output, std::span<const std::string> inputs);
/// The same for each, and no two may be the same file.
void require_safe_outputs(std::span<const OutputFile> outputs, std::span<const std::string> inputs);

} // namespace canvolt
