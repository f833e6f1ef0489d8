#include "canvolt/commission/chip_choice.hpp"
#include "canvolt/commission/flash_devices.hpp"
#include "canvolt/commission/version_check.hpp"
#include "canvolt/firmware/image_file.hpp"
#include "canvolt/support/io/files.hpp"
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
        arguments.optional("IMAGE", image_file_, "Intel HEX, S-records, or binary with --base");
        arguments.option("--chip", "CHIP", chip_.name, "the processor; there is no default");
        arguments.option("--page-size", "BYTES", chip_.page_size, "with --app-size, in place of --chip");
        arguments.option("--app-size", "BYTES", chip_.application_size, "the flash below the bootloader");
        arguments.option(
            "--base", "ADDRESS",
            [this](const std::string& typed) { base_ = parse_number("--base", typed, 0, largest_memory); },
            "where a raw binary goes");
        arguments.option("--addressing", "bytes|words", addressing_, "if reading cannot tell");
        arguments.option("--backup", "FILE", request_.backup, "where to save the memory before it changes");
        arguments.flag("--verify", verify_, "compare, and write nothing");
        arguments.option("--read", "FILE", request_.output, "save the application");
        arguments.flag("--eeprom", request_.eeprom, "work on the EEPROM");
        arguments.flag("--leave", leave_, "start the application from the bootloader");
        arguments.flag("--force", request_.force, "write non-firmware; leave an unfinished write");
        arguments.option("--expect-version", "V", request_.expected_version,
                         "fail unless the firmware is this one");
        arguments.exclusive({"--verify", "--read", "--leave"});
        arguments.exclusive({"--chip", "--page-size"});
        arguments.exclusive({"--chip", "--app-size"});
    }

    void prepare(const Families& families) override {
        selector_ = parse_selector(device_, families);
        request_.action = leave_                    ? Action::leave
                          : verify_                 ? Action::verify
                          : request_.output.empty() ? Action::write
                                                    : Action::read;
        if (!changes_devices())
            return selector_.family->require(Operation::tell_version);
        selector_.family->require(Operation::flash);
        if ((request_.action == Action::write || request_.action == Action::verify) == image_file_.empty())
            fail(Status::usage,
                 "give an IMAGE, or else --read, --leave or --expect-version; see canvolt flash --help");
        request_.word_addresses = stated_addressing();
        if (request_.action != Action::leave)
            request_.chip = choose_chip(*selector_.family, chip_, request_.eeprom);
        if (request_.action == Action::write)
            request_.chip = without_bootloader(*selector_.family, request_.chip);
        if (request_.action == Action::read && path_exists(request_.output))
            fail(Status::refused, "{} exists, and may be the only copy of a firmware; name a new file",
                 request_.output);
        if (!image_file_.empty())
            request_.image = load_image();
    }

    [[nodiscard]] std::optional<bool> stated_addressing() const {
        if (addressing_.empty())
            return std::nullopt;
        if (addressing_ != "bytes" && addressing_ != "words")
            fail(Status::usage, "--addressing cannot be '{}'; it is bytes or words", addressing_);
        return addressing_ == "words";
    }

    [[nodiscard]] Image load_image() const {
        const auto memory =
            request_.eeprom
                ? Memory{request_.chip.eeprom_size, "past the end of the EEPROM", true}
                : Memory{request_.chip.application_size, "in the bootloader or past the end of the flash"};
        auto [image, left_out] = parse_image(
            read_all(*open_stream(image_file_), largest_image_file, image_file_), image_file_, memory, base_);
        if (!left_out.empty())
            notify(text("leaving out the {} in {}; the program and the EEPROM (--eeprom) take a run each, and "
                        "the bootloader writes nothing else",
                        join(left_out), image_file_));
        return std::move(image);
    }

    [[nodiscard]] bool changes_devices() const override {
        return request_.action != Action::write || !image_file_.empty() || request_.expected_version.empty();
    }

    void change(Connection& connection, const OnChange& report) override {
        if (!changes_devices()) {
            if (!check_versions(connection.scanner(), selector_, request_.expected_version, results()))
                fail(Status::refused, "the firmware is not the expected one");
            return;
        }
        if (const auto bus = connection.lasting_name(); !bus.empty())
            request_.journal = text("{}/flash-{:016x}", state_folder(), fingerprint(bus));
        request_.progress = Progress{};
        flash_devices(connection.scanner(), selector_, request_, report);
    }

    std::string device_;
    std::string image_file_;
    StatedChip chip_;
    std::string addressing_;
    std::optional<std::size_t> base_;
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
