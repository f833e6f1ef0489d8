#pragma once

// What a subcommand sees of the command line. Only parser.cpp and completions.cpp include CLI11, which is slow
// to compile.

#include "canvolt/support/error.hpp"
#include "canvolt/support/io/output_guard.hpp"
#include "canvolt/support/time.hpp"

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace CLI { // NOLINT(readability-identifier-naming)
class App;
} // namespace CLI

namespace canvolt::tools {

/// Declares a subcommand's arguments. `names` is `-f,--family`, or a word in capitals for a positional one.
/// `kind` is shown in the help and chooses the shell's completions.
class Arguments {
public:
    Arguments(CLI::App& app, std::vector<OutputFile>& outputs) : app_{app}, outputs_{outputs} {}

    void flag(const char* names, bool& value, const char* help);
    /// `take` gets the text, and throws a usage error if it is bad.
    void option(const char* names, const char* kind, std::function<void(const std::string&)> take,
                const char* help);
    void option(const char* names, const char* kind, std::string& value, const char* help);
    void option(const char* names, const char* kind, std::optional<Duration>& value, const char* help);
    /// At least 1.
    void option(const char* names, const char* kind, std::optional<std::uint64_t>& value, const char* help);
    void repeatable(const char* names, const char* kind, std::vector<std::string>& values, const char* help);
    /// An option that names a file to write. Before the command runs, `require_safe_outputs` checks it against
    /// every other file on the command line.
    void output(const char* names, Content content, std::string& path, const char* help,
                ExistingFile existing = ExistingFile::replaced);

    void required(const char* name, std::string& value, const char* help);
    void optional(const char* name, std::string& value, const char* help);
    void remaining(const char* name, std::vector<std::string>& values, const char* help);

    /// At most one of these options may be given.
    void exclusive(std::initializer_list<const char*> names);

private:
    CLI::App& app_;
    std::vector<OutputFile>& outputs_;
};

class Command {
public:
    virtual ~Command() = default;
    virtual void declare(Arguments& arguments) = 0;
    virtual Status run() = 0;
};

struct Subcommand {
    const char* name;
    const char* summary;
    const char* examples;
    std::unique_ptr<Command> (*make)();
};

template <typename Implementation>
std::unique_ptr<Command> make() {
    return std::make_unique<Implementation>();
}

/// The subcommands for one kind of work, as the help lists them.
struct Job {
    const char* title;
    std::vector<const Subcommand*> subcommands;
};

std::vector<Job> jobs();
std::vector<const Subcommand*> subcommands();

/// Parses the command line and runs its subcommand.
Status dispatch(int count, const char* const* words);

} // namespace canvolt::tools
