#include "canvolt/commission/flash/flash_devices.hpp"
#include "canvolt/commission/flash/flash_options.hpp"
#include "canvolt/commission/flash/version_check.hpp"
#include "canvolt/firmware/image_file.hpp"
#include "cli/changing_command.hpp"
#include "cli/progress.hpp"

namespace canvolt::tools {
namespace {

using Action = FlashRequest::Action;

class Flash final : public ChangingCommand {
public:
    Flash() : ChangingCommand{"flash"} {}

private:
    void declare_own(Arguments& arguments) override {
        arguments.required("DEVICE", device_, "one device, or a family for each in turn");
        arguments.optional("IMAGE", stated_.image_file, "Intel HEX, S-records, or binary with --base");
        arguments.option("--chip", "CHIP", stated_.chip.name, "the processor; there is no default");
        arguments.option("--page-size", "BYTES", stated_.chip.page_size, "with --app-size, in place of --chip");
        arguments.option("--app-size", "BYTES", stated_.chip.application_size,
                         "the flash below the bootloader");
        arguments.option(
            "--base", "ADDRESS",
            [this](const std::string& typed) {
                stated_.base = parse_number("--base", typed, 0, largest_memory);
            },
            "where a raw binary goes");
        arguments.option("--addressing", "bytes|words", stated_.addressing, "if reading cannot tell");
        arguments.option("--backup", "FILE", stated_.request.backup,
                         "or a folder, for the old content; /dev/null: none");
        arguments.flag("--verify", verify_, "compare, and write nothing");
        arguments.output("--read", Content::firmware, stated_.request.output, "save the application",
                         ExistingFile::left_to_writer);
        arguments.flag("--eeprom", stated_.request.eeprom, "work on the EEPROM");
        arguments.flag("--leave", leave_, "start the application from the bootloader");
        arguments.flag("--force", stated_.request.force, "write non-firmware; leave an unfinished write");
        arguments.option("--expect-version", "V", stated_.request.expected_version,
                         "fail unless the firmware is this one");
        arguments.exclusive({"--verify", "--read", "--leave"});
        arguments.exclusive({"--chip", "--page-size"});
        arguments.exclusive({"--chip", "--app-size"});
    }

    void prepare(const Families& families) override {
        selector_ = parse_selector(device_, families);
        stated_.request.action = leave_                           ? Action::leave
                                 : verify_                        ? Action::verify
                                 : stated_.request.output.empty() ? Action::write
                                                                  : Action::read;
        if (!changes_devices())
            return selector_.family->require(Operation::tell_version);
        request_ = prepare_flash(*selector_.family, stated_, notify);
    }

    [[nodiscard]] bool changes_devices() const override {
        return stated_.request.action != Action::write || !stated_.image_file.empty() ||
               stated_.request.expected_version.empty();
    }

    void change(Connection& connection, const OnChange& report) override {
        if (!changes_devices()) {
            if (!check_versions(connection.scanner(), selector_, stated_.request.expected_version, results()))
                fail(Status::refused, "the firmware is not the expected one");
            return;
        }
        request_.progress = Progress{};
        flash_devices(connection.scanner(), selector_, request_, report);
    }

    std::string device_;
    FlashOptions stated_;
    bool verify_ = false;
    bool leave_ = false;
    Selector selector_;
    FlashRequest request_;
};

} // namespace

extern const Subcommand flash_subcommand{"flash", "Load, compare or save firmware (never yet run on hardware)",
                                         "  canvolt flash sim maxwell:1 --read ucm.hex --chip at90can128\n"
                                         "  canvolt flash sim maxwell:3 ucm.hex --chip at90can128 --yes\n",
                                         make<Flash>};

} // namespace canvolt::tools
