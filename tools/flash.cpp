#include "canvolt/commission/flash_devices.hpp"
#include "canvolt/commission/version_check.hpp"
#include "canvolt/firmware/image_file.hpp"
#include "canvolt/support/files.hpp"
#include "cli/changing_command.hpp"
#include "cli/progress.hpp"

#include <bit>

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
        arguments.option("--chip", "CHIP", chip_, "the processor; there is no default");
        arguments.option("--page-size", "BYTES", page_size_, "with --app-size, in place of --chip");
        arguments.option("--app-size", "BYTES", application_size_, "the flash below the bootloader");
        arguments.option(
            "--base", "ADDRESS",
            [this](const std::string& typed) { base_ = parse_number("--base", typed, 0, largest_memory); },
            "where a raw binary goes");
        arguments.option("--addressing", "bytes|words", addressing_, "if reading cannot tell");
        arguments.option("--backup", "FILE", request_.backup, "where to save what will change");
        arguments.flag("--verify", verify_, "compare, and write nothing");
        arguments.option("--read", "FILE", request_.output, "save the application");
        arguments.flag("--eeprom", request_.eeprom, "work on the EEPROM");
        arguments.flag("--leave", leave_, "start the application from the bootloader");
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
        if (!addressing_.empty() && addressing_ != "bytes" && addressing_ != "words")
            fail(Status::usage, "--addressing cannot be '{}'; it is bytes or words", addressing_);
        if (!addressing_.empty())
            request_.word_addresses = addressing_ == "words";
        if (request_.action != Action::leave)
            request_.chip = choose_chip(*selector_.family);
        if (request_.action == Action::read && path_exists(request_.output))
            fail(Status::refused, "{} exists, and may be the only copy of a firmware; name a new file",
                 request_.output);
        if (image_file_.empty())
            return;
        const auto memory = request_.eeprom ? Memory{request_.chip.eeprom_size, "past the end of the EEPROM"}
                                            : Memory{request_.chip.application_size,
                                                     "in the bootloader or past the end of the flash"};
        request_.image = parse_image(read_all(*open_stream(image_file_), largest_image_file, image_file_),
                                     image_file_, memory, base_).image;
    }

    [[nodiscard]] Chip choose_chip(const Family& family) const {
        std::vector<std::string> names;
        for (const auto& chip : family.traits().chips) {
            if (equal_ignoring_case(chip.name, chip_))
                return chip;
            names.emplace_back(chip.name);
        }
        if (!page_size_ || !application_size_ || request_.eeprom)
            fail(Status::usage,
                 "the vendor does not name the chip, so read it off the board and state --chip {}{}",
                 join(names, "|"), request_.eeprom ? "" : ", or --page-size and --app-size");
        if (!std::has_single_bit(*page_size_) || *page_size_ < 16 || *page_size_ > 4096 ||
            *application_size_ % *page_size_ != 0 || *application_size_ > largest_memory)
            fail(Status::usage,
                 "--page-size is a power of two from 16 to 4096, and --app-size whole pages up to 1 MiB");
        return {"", static_cast<std::size_t>(*page_size_), static_cast<std::size_t>(*application_size_), 0};
    }

    [[nodiscard]] bool changes_devices() const override {
        return request_.action != Action::write || !image_file_.empty() || request_.expected_version.empty();
    }

    void change(Connection& connection, const Report& report) override {
        if (!changes_devices()) {
            if (!check_versions(connection.survey(), selector_, request_.expected_version, results()))
                fail(Status::refused, "the firmware is not the expected one");
            return;
        }
        if (const auto bus = connection.lasting_name(); !bus.empty())
            request_.journal = text("{}/flash-{:016x}", state_folder(), fingerprint(bus));
        request_.progress = Progress{};
        flash_devices(connection.survey(), selector_, request_, report);
    }

    std::string device_;
    std::string image_file_;
    std::string chip_;
    std::string addressing_;
    std::optional<std::uint64_t> page_size_;
    std::optional<std::uint64_t> application_size_;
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
