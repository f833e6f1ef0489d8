#include "cli/parser.hpp"

#include "canvolt/can/socketcan/interface.hpp"
#include "cli/console.hpp"
#include "cli/verdict_files.hpp"

namespace canvolt::tools {
namespace {

/// One line an argument, without CLI11's marks for counts and exclusions.
class CompactHelp final : public CLI::Formatter {
public:
    CompactHelp() { column_width(26); }

    std::string make_help(const CLI::App* app, std::string /*name*/,
                          CLI::AppFormatMode /*mode*/) const override {
        std::string usage = "Usage: " + app->get_name() + " [OPTIONS]";
        std::string lines;
        for (const auto* option : app->get_options()) {
            if (option->get_positional())
                usage += " " + make_option_usage(option);
            if (option != app->get_help_ptr())
                lines += make_option(option, option->get_positional());
        }
        return text("{}\n{}\n\n{}\nExamples:\n{}", usage, app->get_description(), lines, app->get_footer());
    }

    std::string make_option_opts(const CLI::Option* option) const override {
        return option->get_positional() || option->get_type_size() == 0 ? "" : " " + option->get_type_name();
    }
};

std::string overview() {
    std::string lines;
    for (const auto& job : jobs()) {
        lines += text("\n{}:\n", job.title);
        for (const auto* subcommand : job.subcommands)
            lines += text("  {:10}{}\n", subcommand->name, subcommand->summary);
    }
    return text("Usage: canvolt SUBCOMMAND [ARGUMENTS]\n"
                "       canvolt help SUBCOMMAND\n"
                "       canvolt --version\n{}\n"
                "Examples:\n  canvolt scan sim\n  candump can0 | canvolt decode\n",
                lines);
}

const Subcommand& subcommand_named(std::string_view name) {
    for (const auto* subcommand : subcommands()) {
        if (name == subcommand->name)
            return *subcommand;
    }
    fail(Status::usage, "'{}' is not a subcommand; see canvolt --help", name);
}

/// Every argument that may name a file to read.
std::vector<std::string> inputs_of(const Parser& parser) {
    constexpr std::array input_kinds{"SOURCE", "BUS", "FILE", "FROM", "IMAGE", "BENCH", "RACK"};
    std::vector<std::string> inputs;
    for (const auto* option : parser.app.get_options()) {
        if (std::ranges::count(input_kinds, option->get_type_name()) > 0 &&
            std::ranges::count(parser.outputs, option->get_name(), &OutputFile::option) == 0)
            inputs.insert(inputs.end(), option->results().begin(), option->results().end());
    }
    // An interface wins over a file of the same name.
    std::erase_if(inputs, is_can_interface);
    return inputs;
}

/// Returns false if the help was asked for.
bool parse(Parser& parser, const Subcommand& subcommand, int count, const char* const* words) {
    try {
        parser.app.parse(count, words);
    } catch (const CLI::CallForHelp&) {
        return false;
    } catch (const CLI::ParseError& error) {
        fail(Status::usage, "{}; see canvolt {} --help", error.what(), subcommand.name);
    }
    if (!parser.outputs.empty())
        require_safe_outputs(parser.outputs, inputs_of(parser));
    return true;
}

/// `words` start with the subcommand's name.
Status run(int count, const char* const* words) {
    std::optional<Parser> parser;
    try {
        const auto& subcommand = subcommand_named(words[0]);
        if (!parse(parser.emplace(subcommand), subcommand, count, words)) {
            standard_output().write(parser->app.help());
            return Status::done;
        }
    } catch (const Error& error) {
        const auto is_mistyped = [&parser](std::string_view option) {
            return parser && parser->app.get_option_no_throw(std::string{option}) == nullptr;
        };
        // A script that goes on after a typing error must not find the last module's pass in its report.
        if (!parser || parser->app.get_option_no_throw("--junit") != nullptr)
            VerdictFiles::write_usage_error(std::vector<std::string>{words, words + count}, error, is_mistyped);
        throw;
    }
    return parser->command->run();
}

} // namespace

void Arguments::flag(const char* names, bool& value, const char* help) {
    app_.add_flag_callback(
            names, [&value] { value = true; }, help)
        ->type_size(0);
}

void Arguments::option(const char* names, const char* kind, std::function<void(const std::string&)> take,
                       const char* help) {
    const auto take_each = [take = std::move(take)](const CLI::results_t& values) {
        std::ranges::for_each(values, take);
        return true;
    };
    app_.add_option(names, take_each, help)
        ->type_name(kind)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
}

void Arguments::option(const char* names, const char* kind, std::string& value, const char* help) {
    const auto take = [&value, names](const std::string& typed) {
        // An unset shell variable must not pass for leaving the argument out.
        if (typed.empty())
            fail(Status::usage, "{} is empty", names);
        value = typed;
    };
    option(names, kind, take, help);
}

void Arguments::option(const char* names, const char* kind, std::optional<Duration>& value, const char* help) {
    option(
        names, kind, [&value](const std::string& typed) { value = parse_duration(typed); }, help);
}

void Arguments::option(const char* names, const char* kind, std::optional<std::uint64_t>& value,
                       const char* help) {
    const auto take = [&value, names](const std::string& typed) {
        value = to_number(typed);
        if (value.value_or(0) == 0)
            fail(Status::usage, "{} cannot be '{}'; it is a whole number from 1", names, typed);
    };
    option(names, kind, take, help);
}

void Arguments::repeatable(const char* names, const char* kind, std::vector<std::string>& values,
                           const char* help) {
    option(
        names, kind, [&values](const std::string& typed) { values.push_back(typed); }, help);
    app_.get_options().back()->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void Arguments::output(const char* names, Content content, std::string& path, const char* help,
                       ExistingFile existing) {
    const auto take = [&outputs = outputs_, &path, names, content, existing](const std::string& typed) {
        const std::string name{split(names, ',').back()};
        if (typed.empty())
            fail(Status::usage, "{} is empty", name);
        path = typed;
        outputs.push_back({name, typed, content, existing});
    };
    option(names, "FILE", take, help);
}

void Arguments::optional(const char* name, std::string& value, const char* help) {
    option(name, name, value, help);
}

void Arguments::required(const char* name, std::string& value, const char* help) {
    optional(name, value, help);
    app_.get_options().back()->required();
}

void Arguments::remaining(const char* name, std::vector<std::string>& values, const char* help) {
    repeatable(name, name, values, help);
    app_.get_options().back()->expected(1, -1)->allow_extra_args();
}

void Arguments::exclusive(std::initializer_list<const char*> names) {
    std::vector<CLI::Option*> earlier;
    for (const auto* name : names) {
        auto* option = app_.get_option(name); // once, since the search is slow
        for (auto* other : earlier)
            other->excludes(option);
        earlier.push_back(option);
    }
}

Parser::Parser(const Subcommand& subcommand)
    : command{subcommand.make()}, app{subcommand.summary, std::string{"canvolt "} + subcommand.name} {
    app.formatter(std::make_shared<CompactHelp>());
    app.footer(subcommand.examples);
    Arguments arguments{app, outputs};
    command->declare(arguments);
}

Status dispatch(int count, const char* const* words) {
    const std::string_view first = count > 1 ? words[1] : "";
    if (first == "help" && count > 2 && words[2][0] != '-')
        standard_output().write(Parser{subcommand_named(words[2])}.app.help());
    else if (first == "--help" || first == "-h" || first == "help")
        standard_output().write(overview());
    else if (first == "--version")
        standard_output().write("canvolt " CANVOLT_VERSION "\n");
    else if (first == "--completions" && count == 3)
        standard_output().write(completion_script(words[2]));
    else if (first.empty())
        fail(Status::usage, "name a subcommand; see canvolt --help");
    else
        return run(count - 1, words + 1);
    return Status::done;
}

} // namespace canvolt::tools
