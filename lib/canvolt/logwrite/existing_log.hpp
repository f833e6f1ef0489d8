#pragma once

#include "canvolt/support/time.hpp"

#include <string>

namespace canvolt {

/// What a writer must know of a file before it appends to it.
struct ExistingLog {
    enum class Ending : std::uint8_t {
        whole,
        /// The last line is complete, but has no line end.
        unended_line,
        /// It ends within a frame's data. Adding a line end would turn that into a valid, shorter frame.
        cut_line,
        /// Whatever was appended could not be read, for example after half a gzip member.
        unusable,
    };

    Ending ending = Ending::whole;
    /// Of its first and last frame; `no_time` if it has none.
    Time first = no_time;
    Time last = no_time;
};

/// Looks at the two ends of a file. Throws unless it is a candump log, packed as `gzip` says.
ExistingLog inspect_existing_log(const std::string& path, std::uint64_t size, bool gzip);

} // namespace canvolt
