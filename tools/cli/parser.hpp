#pragma once

#include "cli/command.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

namespace canvolt::tools {

/// The CLI11 definition of one subcommand.
struct Parser {
    explicit Parser(const Subcommand& subcommand);

    std::unique_ptr<Command> command;
    /// Those that the command line has named, once it is parsed.
    std::vector<OutputFile> outputs;
    CLI::App app;
};

/// The completion script for `bash`, `zsh` or `fish`, from the CLI11 definitions.
std::string completion_script(std::string_view shell);

} // namespace canvolt::tools
