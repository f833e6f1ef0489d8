#pragma once

#include "canvolt/record/record.hpp"
#include "canvolt/support/io/output.hpp"
#include "cli/command.hpp"

namespace canvolt::tools {

/// For results. `main` flushes it.
Output& standard_output();
/// To standard output for an empty path or `-`; a file is replaced atomically.
void write_document(const std::string& path, std::string_view content);

/// One line on standard error.
void notify(const Diagnostic& diagnostic);
/// Writes a question to standard error, and leaves the cursor behind it.
void prompt(const std::string& question);
/// Asks on the terminal, and throws unless the answer is yes.
void ask_consent(const std::string& what_happens);

/// From now on `notify` goes there, or to standard error again if that is empty.
void divert_notes(Notify elsewhere);

/// Shows a line on the terminal of standard error, until the next one or a `notify` takes its place.
void show_status_line(std::string_view line);

bool colour_is_welcome();

/// `--json` and `--csv`.
class FormatOptions {
public:
    void declare(Arguments& arguments);
    [[nodiscard]] std::unique_ptr<RecordSink> printer() const;
    [[nodiscard]] bool is_text() const { return !json_ && !csv_; }

private:
    bool json_ = false;
    bool csv_ = false;
};

} // namespace canvolt::tools
