#pragma once

#include "canvolt/logwrite/existing_log.hpp"
#include "canvolt/support/io/descriptor.hpp"
#include "canvolt/support/io/output.hpp"

#include <cstdint>
#include <optional>

namespace canvolt {

/// The file that a log goes into. It only appends whole lines, and only to a candump log. With gzip each write
/// is a whole member, so the file is valid whenever the process dies. A file that rotates has one writer.
class LogFile {
public:
    struct Options {
        /// Empty for standard output.
        std::string path;
        bool gzip = false;
        /// By size or by time. No other logger may then use the file.
        bool rotates = false;
        std::optional<std::uint64_t> rotate_size{};
        /// How many rotated files to keep; all by default.
        std::optional<std::uint64_t> keep{};
        /// Whether lines that start with `#` are allowed. python-can cannot read them.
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
    void open_and_lock();
    void repair_ending();

    Options options_;
    Descriptor file_;
    ExistingLog found_;
    std::uint64_t size_ = 0;
    bool closed_ = false;
};

} // namespace canvolt
