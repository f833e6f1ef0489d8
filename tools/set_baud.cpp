#include "canvolt/commission/bitrate_change.hpp"
#include "cli/changing_command.hpp"

namespace canvolt::tools {
namespace {

class SetBaud final : public ChangingCommand {
public:
    SetBaud() : ChangingCommand{"set_baud"} {}

private:
    void declare_own(Arguments& arguments) override {
        arguments.required("DEVICE", device_, "one device, or a family for all of it");
        arguments.required("RATE", rate_, "250000 or 250k");
        arguments.flag("--force", change_.force, "even if other devices stay at the old rate");
        arguments.flag("--wait", wait_, "follow a needed power cycle, and confirm");
        arguments.option("--for", "TIME", patience_, "how long --wait waits (2min)");
    }

    void prepare(const Families& families) override {
        selector_ = parse_selector(device_, families);
        change_.rate = parse_bitrate(rate_);
        change_.wait = wait_ ? patience_.value_or(2min) : 0s;
        require_bitrate(*selector_.family, change_.rate);
    }

    void change(Connection& connection, const OnChange& report) override {
        change_bitrate(connection.scanner(), selector_, change_, report);
    }

    std::string device_;
    std::string rate_;
    bool wait_ = false;
    std::optional<Duration> patience_;
    Selector selector_;
    BitrateChange change_;
};

} // namespace

extern const Subcommand set_baud_subcommand{"set-baud", "Change devices' bit rate",
                                            "  canvolt set-baud sim maxwell 500k --force\n"
                                            "  canvolt set-baud sim ioxus 125k --force\n",
                                            make<SetBaud>};

} // namespace canvolt::tools
