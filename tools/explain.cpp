#include "canvolt/logread/pasted_frame.hpp"
#include "canvolt/support/io/input.hpp"
#include "canvolt/support/io/plain_text.hpp"
#include "canvolt/view/explanation/explanation.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"

#include <utility>

namespace canvolt::tools {
namespace {

class Explain final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.remaining("TOPIC", words_, "a frame, - for standard input, or FAMILY [NAME]");
        options_.declare_family(arguments);
        options_.declare_dbc(arguments);
        arguments.flag("--json", json_, "JSON Lines");
    }

    Status run() override {
        if (words_.empty())
            fail(Status::usage, "give a frame such as 509#00000041C409E204, or a family such as maxwell");
        declared_ = dbc::load_devices(options_.dbc_files, notify);
        const Families families{options_.families, dbc::make_families(declared_)};

        const auto typed = join(words_, " ");
        if (typed == "-")
            return explain_lines(families);
        if (const auto* family = built_in_family(families))
            return explain_terms(*family);
        // A word such as `fee` is a name, although it could be an identifier.
        const auto is_word =
            words_.size() == 1 && !is_digit(typed[0]) && typed.find_first_of("# :") == typed.npos;
        if (const auto frame = is_word ? std::nullopt : read_pasted_frame(typed))
            return explain_frame(*frame, families);
        if (!is_word)
            fail_as_no_frame(typed);
        auto built_in = families.in_use();
        std::erase_if(built_in, [](const Family* one) { return one->traits().declared; });
        return print(find_entries(built_in, typed));
    }

private:
    /// The first word may be a device, as records print it.
    [[nodiscard]] const Family* built_in_family(const Families& families) const {
        const auto name = std::string_view{words_.front()}.substr(0, words_.front().find_first_of(":@"));
        for (const auto& family : families.all()) {
            if (equal_ignoring_case(family->name(), name))
                return family.get();
        }
        return nullptr;
    }

    [[nodiscard]] Status explain_terms(const Family& family) const {
        if (words_.size() == 1) {
            const auto entries = entries_of(family);
            standard_output().write(json_ ? terms_as_json(entries) : terms_as_list(entries));
            return Status::done;
        }
        // Records list alarms with commas between them.
        std::vector<TermEntry> entries;
        for (const auto& word : std::span{words_}.subspan(1)) {
            for (const auto name : split(word, ','))
                std::ranges::move(find_entries(std::array{&family}, name), std::back_inserter(entries));
        }
        return print(entries);
    }

    [[nodiscard]] Status print(std::span<const TermEntry> entries) const {
        standard_output().write(json_ ? terms_as_json(entries) : terms_as_text(entries));
        return Status::done;
    }

    [[nodiscard]] Status explain_frame(const Frame& frame, const Families& families) const {
        const auto readings = readings_of(frame, families, declared_);
        standard_output().write(json_ ? readings_as_json(frame, readings) : readings_as_text(frame, readings));
        standard_output().flush();
        if (!readings.empty() && readings.front().likelihood != FrameReading::Likelihood::ruled_out)
            return Status::done;
        notify(text("no family {} {}; give -f for a module on other identifiers, or --dbc for another maker's",
                    readings.empty() ? "has a message on the identifier of" : "can read", to_string(frame)));
        return Status::no_answer;
    }

    [[nodiscard]] Status explain_lines(const Families& families) const {
        constexpr std::size_t most_bytes = 1 << 20;
        const auto content = read_text_file("-", most_bytes);
        auto status = Status::no_answer;
        auto is_first = true;
        for (const auto line : split(content, '\n')) {
            const auto frame = read_pasted_frame(line);
            if (!frame && !trim(line).empty())
                notify(text("'{}' holds no frame", printable(line)));
            if (!frame)
                continue;
            standard_output().write(std::exchange(is_first, false) || json_ ? "" : "\n");
            status = explain_frame(*frame, families) == Status::done ? Status::done : status;
        }
        if (is_first)
            fail(Status::usage, "standard input holds no frame");
        return status;
    }

    [[noreturn]] static void fail_as_no_frame(std::string_view typed) {
        fail(Status::usage,
             "'{}' is neither a frame nor a family; write a frame in hex with all its bytes, as 12A#0100 or "
             "0x12A 01 00",
             printable(typed));
    }

    std::vector<std::string> words_;
    BusOptions options_;
    bool json_ = false;
    std::vector<dbc::DeclaredDevice> declared_;
};

} // namespace

extern const Subcommand explain_subcommand{"explain", "Say what a frame, an alarm, a key or a message means",
                                           "  canvolt explain 509#00100041C409E204\n"
                                           "  canvolt explain 0x12A 01 00 A0 05 19 17 00 2C\n"
                                           "  canvolt explain maxwell peak_delta\n"
                                           "  canvolt explain sech\n",
                                           make<Explain>};

} // namespace canvolt::tools
