#include "canvolt/commission/settings_change.hpp"
#include "cli/changing_command.hpp"

namespace canvolt::tools {
namespace {

class Set final : public ChangingCommand {
public:
    Set() : ChangingCommand{"set"} {}

private:
    void declare_own(Arguments& arguments) override {
        arguments.required("DEVICE", device_, "one device, or a family for all of it");
        arguments.remaining("SETTING", words_, "KEY=VALUE; with none, the keys are listed");
        arguments.option("--for", "TIME", hold_, "how long to keep up a mode");
    }

    void prepare(const Families& families) override {
        selector_ = parse_selector(device_, families);
        settings_ = parse_settings(*selector_.family, words_);
    }

    [[nodiscard]] bool changes_devices() const override { return !settings_.empty(); }
    [[nodiscard]] bool is_open_ended() const override { return !hold_ && selector_.family->is_held(settings_); }

    void change(Connection& connection, const OnChange& report) override {
        if (settings_.empty())
            list_settings(connection.scanner(), selector_, results());
        else
            change_settings(connection.scanner(), selector_, settings_, hold_, report);
    }

    std::string device_;
    std::vector<std::string> words_;
    std::optional<Duration> hold_;
    Selector selector_;
    Settings settings_;
};

} // namespace

extern const Subcommand set_subcommand{"set", "Show or change any other setting",
                                       "  canvolt set sim maxwell:1\n"
                                       "  canvolt set sim maxwell:1 interval=500ms mask=7\n"
                                       "  canvolt set sim valence:1 mode=drive --for 30s --yes\n",
                                       make<Set>};

} // namespace canvolt::tools
