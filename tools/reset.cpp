#include "canvolt/commission/ready_devices.hpp"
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
        selector_ = parse_selector(device_, families);
        const auto& family = *selector_.family;
        family.require(Operation::reset);
        if (std::ranges::count(kinds_, true, &Kind::chosen) > 1)
            fail(Status::usage, "choose one kind of reset");
        const auto& known = family.traits().resets;
        const auto* chosen = std::ranges::find(kinds_, true, &Kind::chosen);
        kind_ = chosen == kinds_.end() ? *known.begin() : std::string_view{chosen->flag}.substr(2);
        if (std::ranges::count(known, kind_) == 0)
            fail(Status::unsupported, "{} has no --{} reset; it has --{}", family.name(), kind_,
                 join({known.begin(), known.end()}, ", --"));
        if (kind_ == "rescue" && !selector_.is_bare())
            fail(Status::usage, "--rescue cannot choose a device; write the bare family, and connect only the "
                                "one to be rescued");
    }

    void change(Connection& connection, const OnChange& report) override {
        auto& scanner = connection.scanner();
        auto& client = scanner.client_of(selector_.family->name());
        if (kind_ == "rescue")
            return client.rescue(span_.value_or(60s), report);
        for (const auto& device : find_ready(scanner, selector_, DeviceInfo::State::unassigned))
            report(client.reset(device, kind_));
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
    Selector selector_;
    std::string_view kind_;
};

} // namespace

extern const Subcommand reset_subcommand{"reset", "Restart a device, or load its factory settings",
                                         "  canvolt reset sim maxwell:3 --factory --yes\n", make<Reset>};

} // namespace canvolt::tools
