#include "canvolt/commission/reset.hpp"

#include "canvolt/commission/ready_devices.hpp"

namespace canvolt {
namespace {

/// The one kind that is sent blind, to a device whose identifiers and bit rate are unknown.
constexpr std::string_view rescue_kind = "rescue";

} // namespace

ResetRequest plan_reset(const Selector& devices, std::string_view kind) {
    const auto& family = *devices.family;
    family.require(Operation::reset);
    const auto& known = family.traits().resets;
    const auto found = kind.empty() ? known.begin() : std::ranges::find(known, kind);
    if (found == known.end())
        fail(Status::unsupported, "{} has no --{} reset; it has --{}", family.name(), kind,
             join({known.begin(), known.end()}, ", --"));
    if (*found == rescue_kind && !devices.is_bare())
        fail(Status::usage, "--rescue cannot choose a device; give only the family's name, and connect only "
                            "the module to be rescued");
    return {devices, *found};
}

void reset_devices(Scanner& scanner, const ResetRequest& request, Duration patience, const OnChange& report) {
    auto& client = scanner.client_of(request.devices.family->name());
    if (request.kind == rescue_kind)
        return client.rescue(patience, report);
    for (const auto& device : find_ready(scanner, request.devices, DeviceInfo::State::unassigned))
        report(client.reset(device, request.kind));
}

} // namespace canvolt
