#include "canvolt/explain/encode.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/dbc/dbc_files.hpp"
#include "canvolt/decode/selector.hpp"
#include "canvolt/explain/typed_values.hpp"
#include "canvolt/record/printer.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"

namespace canvolt::tools {
namespace {

class Encode final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("DEVICE", device_, "one device, or a family for its broadcast");
        arguments.required("MESSAGE", request_.message, "as decode and explain name it");
        arguments.remaining("VALUE", values_, "KEY=VALUE; other keys get neutral values");
        arguments.flag("--reply", request_.is_reply, "the device's reply to that command");
        arguments.flag("--force", request_.ignores_limits, "allow any value that fits its bits");
        options_.declare_family(arguments);
        options_.declare_dbc(arguments);
        arguments.flag("--json", json_, "JSON Lines");
    }

    Status run() override {
        request_.values = parse_typed_values(values_);
        const auto declared = dbc::load_devices(options_.dbc_files, notify);
        const Families families{options_.families, dbc::make_families(declared)};
        const auto selector = parse_selector(device_, families);
        if (!selector.serial.empty())
            fail(Status::usage, "a frame goes to an address, not to a serial; write {}:ADDRESS",
                 selector.family->name());

        const auto file = std::ranges::find(declared, selector.family->name(), &dbc::DeclaredDevice::name);
        const auto encoded = file != declared.end()
                                 ? encode(file->name, file->description.database, request_, notify)
                                 : encode(*selector.family, selector.address, request_, notify);
        for (const auto& frame : encoded.frames) {
            standard_output().write(
                json_ ? text(R"({{"id":"{}","device":{},"message":{},"data":"{}","frame":"{}"}})"
                             "\n",
                             to_string(frame.id), json_string(to_string(selector)),
                             json_string(encoded.message), hex(frame.bytes()), to_string(frame))
                      : to_string(frame) + '\n');
        }
        return Status::done;
    }

private:
    std::string device_;
    std::vector<std::string> values_;
    EncodeRequest request_;
    BusOptions options_;
    bool json_ = false;
};

} // namespace

extern const Subcommand encode_subcommand{
    "encode", "Build a message's frames from values, for cansend",
    "  canvolt encode maxwell:3 set_interval interval_ms=500 messages=status\n"
    "  canvolt encode sech:2.10 status voltage_V=144 alarms=warning\n"
    "  canvolt encode valence:1 mode_request mode=drive\n",
    make<Encode>};

} // namespace canvolt::tools
