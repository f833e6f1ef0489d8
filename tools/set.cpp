#include "canvolt/commission/settings_change.hpp"
#include "cli/changing_command.hpp"

namespace canvolt::tools {
namespace {

bool names_a_device(const std::string& word) {
    return !contains(word, "=") && word.find_first_of(":@") != std::string::npos;
}

class Set final : public ChangingCommand {
public:
    Set() : ChangingCommand{"set"} {}

private:
    void declare_own(Arguments& arguments) override {
        arguments.required("DEVICE", device_, "one device, or a family for all of it");
        arguments.remaining("SETTING", words_, "KEY=VALUE, after any more devices; none lists the keys");
        arguments.option("--for", "TIME", hold_, "how long to keep a BMS in a mode");
    }

    void prepare(const Families& families) override {
        const auto first_setting = std::ranges::find_if_not(words_, names_a_device);
        std::vector devices{device_};
        devices.insert(devices.end(), words_.begin(), first_setting);
        selectors_ = parse_selectors(devices, families);
        if (std::ranges::count(selectors_, &family(), &Selector::family) != std::ssize(selectors_))
            fail(Status::usage, "set takes devices of one family at a time");
        settings_ = parse_settings(family(), {first_setting, words_.end()});
    }

    [[nodiscard]] const Family& family() const { return *selectors_.front().family; }

    [[nodiscard]] bool changes_devices() const override { return !settings_.empty(); }
    [[nodiscard]] bool is_open_ended() const override { return !hold_ && family().is_held(settings_); }

    void change(Connection& connection, const OnChange& report) override {
        if (!settings_.empty())
            return change_settings(connection.scanner(), selectors_, settings_, hold_, report);
        for (const auto& selector : selectors_)
            list_settings(connection.scanner(), selector, results());
    }

    std::string device_;
    std::vector<std::string> words_;
    std::optional<Duration> hold_;
    std::vector<Selector> selectors_;
    Settings settings_;
};

} // namespace

extern const Subcommand set_subcommand{"set", "Show or change any other setting",
                                       "  canvolt set sim maxwell:1\n"
                                       "  canvolt set sim maxwell:1 interval=500ms mask=7\n"
                                       "  canvolt set sim valence:1 mode=drive --for 30s --yes\n",
                                       make<Set>};

} // namespace canvolt::tools
