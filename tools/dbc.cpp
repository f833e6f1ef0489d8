#include "canvolt/connect/watch.hpp"
#include "canvolt/dbc/dbc_writer.hpp"
#include "canvolt/poll/poller.hpp"
#include "canvolt/support/io/files.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"

namespace canvolt::tools {
namespace {

/// Every address that the selector covers.
std::vector<Address> addresses_of(const Selector& selector) {
    const auto& traits = selector.family->traits();
    const std::span parts{traits.address};
    if (selector.serial.empty() && selector.address.parts == parts.size())
        return {selector.address};
    const auto count = [](const AddressPart& part) { return part.most - part.least + 1; };
    if (!selector.serial.empty() || count(parts.front()) * (parts.size() == 2 ? count(parts.back()) : 1) > 256)
        fail(Status::usage, "{} does not say which addresses; name them, or find them with --scan SOURCE",
             to_string(selector));

    std::vector<Address> addresses;
    for (auto first = parts.front().least; first <= parts.front().most; ++first) {
        if (parts.size() == 1 || traits.nested)
            addresses.emplace_back(first);
        for (auto second = parts.back().least; parts.size() == 2 && second <= parts.back().most; ++second)
            addresses.emplace_back(first, second);
    }
    std::erase_if(addresses, [&selector](Address address) { return !selector.address.covers(address); });
    return addresses;
}

class Dbc final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.remaining("DEVICE", devices_, "the devices to describe");
        arguments.option("--scan", "SOURCE", source_, "those that are on this bus or in this log");
        arguments.option("-o,--output", "FILE", output_, "by default standard output");
        options_.declare_window(arguments);
        options_.declare(arguments);
    }

    Status run() override {
        const Families families{options_.families};
        const auto selectors = parse_selectors(devices_, families);
        if ((source_.empty() && selectors.empty()) || is_same_file(output_, source_))
            fail(Status::usage,
                 "name devices, or give --scan SOURCE and another file for -o; see canvolt dbc --help");
        const auto status = source_.empty() ? Status::done : scan(families, selectors);
        for (const auto& selector : source_.empty() ? std::span{selectors} : std::span<const Selector>{}) {
            for (const auto address : addresses_of(selector))
                add(*selector.family, address, {});
        }
        write_document(output_, to_dbc(placements_, notify));
        return status;
    }

private:
    void add(const Family& family, Address address, const Record& known) {
        std::ranges::move(family.placements(address, known), std::back_inserter(placements_));
    }

    Status scan(const Families& families, std::span<const Selector> selectors) {
        const auto source = options_.source(source_);
        Pack pack{families};
        const auto ask = [&](Scanner& scanner) {
            // A device's reading can hold its scale.
            Poller{scanner, {}, 0s}.ask_once(select(scanner.search(selectors), selectors));
        };
        const auto status = watch(source, options_.connect_options(), pack, {.on_bus = ask}).status;
        const auto found = select(pack.device_list().devices(), selectors);
        if (found.empty())
            fail_as_empty(source.label(), source.is_live());
        for (const auto& device : found)
            add(families.named(device.device.family), device.address(), pack.reading_of(device));
        return status;
    }

    std::vector<std::string> devices_;
    std::string source_;
    std::string output_;
    BusOptions options_;
    std::vector<Placement> placements_;
};

} // namespace

extern const Subcommand dbc_subcommand{"dbc", "Write a DBC file for other CAN tools",
                                       "  canvolt dbc sech:2.10 brusa:1.1 -o pack.dbc\n"
                                       "  canvolt dbc --scan sim\n",
                                       make<Dbc>};

} // namespace canvolt::tools
