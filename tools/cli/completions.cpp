// Writes the three shells' completion scripts. Each is a table of subcommands and options, taken from the CLI11
// definitions, around a little shell code that turns an argument's kind into words.

#include "canvolt/family/registry.hpp"
#include "cli/parser.hpp"

#include <set>

namespace canvolt::tools {
namespace {

struct Argument {
    /// Empty for a positional argument.
    std::vector<std::string> spellings;
    /// Empty for a flag.
    std::string kind;
    std::string help;
    bool repeats;
};

std::vector<Argument> arguments_of(const Subcommand& subcommand) {
    const Parser parser{subcommand};
    std::vector<Argument> arguments;
    for (const auto* option : parser.app.get_options()) {
        const bool is_flag = option->get_expected_min() == 0 && !option->get_positional();
        auto& argument = arguments.emplace_back(Argument{{},
                                                         is_flag ? "" : option->get_type_name(),
                                                         option->get_description(),
                                                         option->get_expected_max() > 1});
        for (const auto& name : option->get_snames())
            argument.spellings.push_back("-" + name);
        for (const auto& name : option->get_lnames())
            argument.spellings.push_back("--" + name);
    }
    return arguments;
}

void add_keys(std::vector<std::string>& words, const std::string& prefix, std::span<const KeyHelp> keys) {
    for (const auto& help : keys) {
        if (auto word = text("{}{}{}", prefix, help.key, help.values.empty() ? "" : "=");
            std::ranges::count(words, word) == 0)
            words.push_back(std::move(word));
    }
}

/// The fixed words for each kind of argument.
std::vector<std::pair<std::string, std::string>> vocabulary() {
    std::vector<std::string> names;
    std::vector<std::string> with_options;
    std::vector<std::string> settings;
    std::vector<std::string> chips;
    std::set<std::string> messages;
    std::set<std::string> topics;
    std::set<std::string> values;
    for (const auto& family : make_families()) {
        names.emplace_back(family->name());
        with_options.emplace_back(family->name());
        for (const auto& chip : family->traits().chips)
            chips.emplace_back(chip.name);
        topics.emplace(family->name());
        for (const auto& term : glossary_of(family->name()).terms()) {
            topics.emplace(term.name);
            if (term.kind == Term::Kind::message)
                messages.emplace(term.name);
            else if (term.kind == Term::Kind::key && !contains(term.name, "_N_"))
                values.insert(text("{}=", term.name));
        }
        add_keys(settings, "", family->traits().settings);
        add_keys(with_options, names.back() + ",", family->traits().options);
    }
    return {{"DEVICE", join(names, " ")},
            {"FAMILY", join(with_options, " ")},
            {"CHIP", join(chips, " ")},
            {"SETTING", join(settings, " ")},
            {"TOPIC", join({topics.begin(), topics.end()}, " ")},
            {"MESSAGE", join({messages.begin(), messages.end()}, " ")},
            {"VALUE", join({values.begin(), values.end()}, " ")},
            {"RATE", "125k 250k 500k 1M"},
            {"BUS", "sim"},
            {"SOURCE", "sim"}};
}

/// Defines `_canvolt_words KIND` and `_canvolt_kind SUBCOMMAND OPTION-OR-POSITION`, for bash and zsh.
std::string bourne_tables() {
    std::string words;
    for (const auto& [kind, fixed] : vocabulary())
        words += text("    {}) echo {} ;;\n", kind, fixed);
    std::vector<std::string> names;
    std::string kinds;
    for (const auto* subcommand : subcommands()) {
        names.emplace_back(subcommand->name);
        std::vector<std::string> options;
        int position = 0;
        for (const auto& argument : arguments_of(*subcommand)) {
            std::vector<std::string> patterns;
            for (const auto& spelling : argument.spellings) {
                options.push_back(spelling);
                patterns.push_back(text("{}:{}", subcommand->name, spelling));
            }
            if (patterns.empty())
                patterns.push_back(
                    text("{}:{}", subcommand->name, argument.repeats ? "[0-9]*" : std::to_string(++position)));
            if (!argument.kind.empty())
                kinds += text("    {}) echo '{}' ;;\n", join(patterns, " | "), argument.kind);
        }
        words += text("    {}) echo {} ;;\n", subcommand->name, join(options, " "));
    }
    return text(R"SH(_canvolt_words() {{
    case $1 in
    SUBCOMMAND) echo {} ;;
{}    *'|'*) echo "${{1//|/ }}" ;;
    esac
    case $1 in
    BUS | SOURCE) ip -o link 2>/dev/null | grep link/can | cut -d: -f2 | cut -d@ -f1 ;;
    esac
}}

_canvolt_kind() {{
    case $1:$2 in
{}    esac
}}

# The kind of the last of its arguments, which are the words after "canvolt".
_canvolt_wanted() {{
    local subcommand=$1 position=1 kind=
    (($# > 1)) || {{ echo SUBCOMMAND; return; }}
    shift
    while (($# > 1)); do
        if [[ -n $kind ]]; then
            kind=
        elif [[ $1 == -?* ]]; then
            kind=$(_canvolt_kind "$subcommand" "$1")
        else
            position=$((position + 1))
        fi
        shift
    done
    [[ -z $kind && $1 == -* ]] && kind=$subcommand
    echo "${{kind:-$(_canvolt_kind "$subcommand" "$position")}}"
}}
)SH",
                join(names, " "), words, kinds);
}

constexpr std::string_view file_kinds = "BUS SOURCE FILE IMAGE BENCH";
constexpr std::string_view notice = "# Written by canvolt --completions; do not edit.\n";

std::string bash_script() {
    return text(R"SH({}# shellcheck shell=bash

{}
_canvolt() {{
    # COMP_WORDS is split at colons and equals signs, which devices and settings hold.
    local line=${{COMP_LINE:0:COMP_POINT}} words kind
    read -ra words <<<"$line"
    [[ $line == *' ' ]] && words+=('')
    kind=$(_canvolt_wanted "${{words[@]:1}}")
    mapfile -t COMPREPLY < <(compgen -W "$(_canvolt_words "$kind")" -- "${{words[-1]}}")
    if [[ ' {} ' == *" $kind "* ]]; then
        compopt -o filenames 2>/dev/null
        mapfile -t -O "${{#COMPREPLY[@]}}" COMPREPLY < <(compgen -f -- "$2")
    fi
    [[ ${{COMPREPLY[0]}} != *= ]] || compopt -o nospace 2>/dev/null
}}

complete -F _canvolt canvolt
)SH",
                notice, bourne_tables(), file_kinds);
}

std::string zsh_script() {
    return text(R"SH(#compdef canvolt
{}
{}
local kind=$(_canvolt_wanted "${{(@)words[2,CURRENT]}}")
local -a offered=($(_canvolt_words "$kind"))
compadd -- ${{offered:#*=}}
compadd -S '' -- ${{(M)offered:#*=}}
[[ ' {} ' != *" $kind "* ]] || _files
)SH",
                notice, bourne_tables(), file_kinds);
}

std::string fish_quoted(std::string_view words) {
    std::string result = "'";
    for (const char character : words)
        result += character == '\'' ? "\\'" : std::string(1, character);
    return result + "'";
}

std::string fish_offer(const std::string& kind) {
    auto offer = contains(kind, "|") ? kind : "";
    std::ranges::replace(offer, '|', ' ');
    for (const auto& [known, fixed] : vocabulary())
        offer += known == kind ? fixed : "";
    if (kind == "BUS" || kind == "SOURCE")
        offer += " (__canvolt_interfaces)";
    const bool takes_files = contains(text(" {} ", file_kinds), text(" {} ", kind));
    return (takes_files ? " -F" : " -f") + (offer.empty() ? "" : " -a " + fish_quoted(offer));
}

std::string fish_script() {
    std::string script = text(R"SH({}
function __canvolt_interfaces
    ip -o link 2>/dev/null | string replace -rf '^[0-9]+: ([^:@]+).*link/can.*' '$1'
end

complete -c canvolt -f
)SH",
                              notice);
    for (const auto* subcommand : subcommands()) {
        script += text("\ncomplete -c canvolt -n __fish_use_subcommand -a {} -d {}\n", subcommand->name,
                       fish_quoted(subcommand->summary));
        for (const auto& argument : arguments_of(*subcommand)) {
            script += text("complete -c canvolt -n '__fish_seen_subcommand_from {}'", subcommand->name);
            for (const auto& spelling : argument.spellings)
                script +=
                    spelling.starts_with("--") ? " -l " + spelling.substr(2) : " -s " + spelling.substr(1);
            if (!argument.spellings.empty())
                script += text("{} -d {}", argument.kind.empty() ? "" : " -r", fish_quoted(argument.help));
            // A positional argument without files must not hide the files of another.
            auto offer = argument.kind.empty() ? "" : fish_offer(argument.kind);
            script += (argument.spellings.empty() && offer.starts_with(" -f") ? offer.substr(3) : offer) + "\n";
        }
    }
    return script;
}

} // namespace

std::string completion_script(std::string_view shell) {
    if (shell == "bash")
        return bash_script();
    if (shell == "zsh")
        return zsh_script();
    if (shell == "fish")
        return fish_script();
    fail(Status::usage, "there are no completions for '{}'; choose bash, zsh or fish", shell);
}

} // namespace canvolt::tools
