#include "canvolt/connect/readings.hpp"

#include "canvolt/connect/near_misses.hpp"
#include "canvolt/connect/watch.hpp"
#include "canvolt/poll/other_identifiers.hpp"
#include "canvolt/poll/poller.hpp"

namespace canvolt {
namespace {

/// Every address that the selector covers.
std::vector<Address> addresses_of(const Selector& selector) {
    const auto& traits = selector.family->traits();
    const std::span parts{traits.address};
    if (selector.serial.empty() && selector.address.parts == parts.size())
        return {selector.address};
    const auto count = [](const AddressPart& part) { return part.most - part.least + 1; };
    if (!selector.serial.empty() || count(parts.front()) * (parts.size() == 2 ? count(parts.back()) : 1) > 256)
        fail(Status::usage,
             "canvolt cannot tell which addresses {} means; name them, or find them with --scan SOURCE",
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

} // namespace

Status scan_devices(const Source& source, const ConnectOptions& connect, const Families& families,
                    const ScanOptions& options, RecordSink& results) {
    Pack pack{families, only_doubts_about({}, connect.notify)};
    pack.skip_finding_scales();
    std::map<std::string, std::vector<std::string>> hidden;
    const auto search = [&](Scanner& scanner) {
        if (options.thorough)
            scanner.be_thorough();
        else
            scanner.list_left_out_in(hidden);
        scanner.search();
        if (options.thorough)
            ask_on_other_identifiers(scanner);
    };
    const auto watched = watch(source, connect, pack, {.passive = options.passive, .on_bus = search});
    const auto found = pack.device_list().devices();
    if (found.empty())
        fail_as_empty(pack, source);
    for (const auto& device : found) {
        auto record = to_record(device, "found");
        if (const auto questions = hidden.find(device.name()); questions != hidden.end())
            record.add_text("blocks", join(questions->second));
        results.take(record);
    }
    return watched.status;
}

Status scan_placements(const Source& source, const ConnectOptions& connect, const Families& families,
                       std::span<const Selector> selectors, std::vector<Placement>& placements) {
    Pack pack{families};
    const auto ask = [selectors](Scanner& scanner) {
        // A device's reading can hold its scale.
        Poller{scanner, {}, 0s}.ask_once(select(scanner.search(selectors), selectors));
    };
    const auto watched = watch(source, connect, pack, {.on_bus = ask});
    const auto found = select(pack.device_list().devices(), selectors);
    if (found.empty())
        fail_as_empty(pack, source);
    for (const auto& device : found)
        std::ranges::move(
            families.named(device.device.family).placements(device.address(), pack.reading_of(device)),
            std::back_inserter(placements));
    return watched.status;
}

std::vector<Placement> placements_of(std::span<const Selector> selectors) {
    std::vector<Placement> placements;
    for (const auto& selector : selectors) {
        for (const auto address : addresses_of(selector))
            std::ranges::move(selector.family->placements(address, {}), std::back_inserter(placements));
    }
    return placements;
}

} // namespace canvolt
