#include "canvolt/commission/reset.hpp"
#include "cli/changing_command.hpp"

namespace canvolt::tools {
namespace {

class Reset final : public ChangingCommand {
public:
    Reset() : ChangingCommand{"reset"} {}

private:
    struct Kind {
        const char* flag;
        const char* help;
        bool chosen = false;
    };

    void declare_own(Arguments& arguments) override {
        arguments.required("DEVICE", device_, "one device, or a family for all of it");
        for (auto& kind : kinds_)
            arguments.flag(kind.flag, kind.chosen, kind.help);
        arguments.option("--for", "TIME", span_, "how long --rescue tries (60s)");
    }

    void prepare(const Families& families) override {
        const auto selector = parse_selector(device_, families);
        if (std::ranges::count(kinds_, true, &Kind::chosen) > 1)
            fail(Status::usage, "choose one kind of reset");
        const auto* chosen = std::ranges::find(kinds_, true, &Kind::chosen);
        request_ = plan_reset(selector, chosen == kinds_.end() ? "" : std::string_view{chosen->flag}.substr(2));
    }

    void change(Connection& connection, const OnChange& report) override {
        reset_devices(connection.scanner(), request_, span_.value_or(60s), report);
    }

    std::array<Kind, 6> kinds_{{
        {"--warm", "restart the application (the default)"},
        {"--cold", "restart through the bootloader"},
        {"--clear-latches", "clear the latched alarms"},
        {"--factory", "load the factory settings"},
        {"--rescue", "the same, for unknown identifiers and rate"},
        {"--bootloader", "restart into the bootloader"},
    }};
    std::string device_;
    std::optional<Duration> span_;
    ResetRequest request_;
};

} // namespace

extern const Subcommand reset_subcommand{"reset", "Restart a device, or load its factory settings",
                                         "  canvolt reset sim maxwell:3 --factory --yes\n", make<Reset>};

} // namespace canvolt::tools
