#include "canvolt/commission/settings_change.hpp"
#include "cli/changing_command.hpp"

namespace canvolt::tools {
namespace {

class Unlock final : public ChangingCommand {
public:
    Unlock() : ChangingCommand{"unlock"} {}

private:
    void declare_own(Arguments& arguments) override {
        arguments.required("DEVICE", device_, "one device, or a family for all of it");
        const auto take_level = [this](const std::string& typed) {
            level_ = parse_number("--level", typed, 0, 255);
        };
        arguments.option("--level", "N", take_level, "1 (the default) or 2; 0 locks");
    }

    void prepare(const Families& families) override {
        selector_ = parse_selector(device_, families);
        selector_.family->require(Operation::unlock);
    }

    void change(Connection& connection, const OnChange& report) override {
        unlock_devices(connection.scanner(), selector_, level_, report);
    }

    std::string device_;
    std::optional<unsigned> level_;
    Selector selector_;
};

} // namespace

extern const Subcommand unlock_subcommand{"unlock", "Open a device's protected settings for a while",
                                          "  canvolt unlock sim ioxus:1.50 --level 2\n"
                                          "  canvolt unlock sim maxwell:1\n",
                                          make<Unlock>};

} // namespace canvolt::tools
