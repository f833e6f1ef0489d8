#pragma once

#include "canvolt/logwrite/existing_log.hpp"
#include "canvolt/support/io/descriptor.hpp"
#include "canvolt/support/io/output.hpp"

#include <cstdint>
#include <optional>

namespace canvolt {

/// The file that a log goes into. It is only ever appended to, and only if it is a candump log, in whole lines;
/// with gzip each write is a whole member, so that the file is valid whenever the process dies.
class LogFile {
public:
    struct Options {
        /// Empty for standard output.
        std::string path;
        bool gzip = false;
        std::optional<std::uint64_t> rotate_size{};
        /// How many rotated files to keep; all by default.
        std::optional<std::uint64_t> keep{};
        /// Without them, every line is a frame.
        bool comments = true;
        Notify notify = ignore_note;
    };

    explicit LogFile(Options options);

    void write(std::string_view lines);
    /// Renames `pack.log` to `pack.000001.log`, with the next free number, and starts anew.
    void rotate();
    /// Opens the path again, for when another program has moved the file.
    void reopen();

    [[nodiscard]] bool takes_comments() const { return options_.comments; }
    /// What the file held when it was opened.
    [[nodiscard]] const ExistingLog& found() const { return found_; }
    /// The reader of a pipe has gone.
    [[nodiscard]] bool closed() const { return closed_; }

private:
    void append(std::string_view lines);
    void mend_ending();

    Options options_;
    Descriptor file_;
    ExistingLog found_;
    std::uint64_t size_ = 0;
    bool closed_ = false;
};

} // namespace canvolt
