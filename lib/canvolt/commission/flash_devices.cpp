#include "canvolt/commission/flash_devices.hpp"

#include "canvolt/commission/ready_devices.hpp"
#include "canvolt/commission/version_check.hpp"

namespace canvolt {
namespace {

bool is_in_bootloader(const Found& device) {
    return device.state == Found::State::bootloader;
}

} // namespace

void flash_devices(Survey& survey, const Selector& selector, const FlashRequest& request,
                   const Report& report) {
    const auto family = selector.family->name();
    auto& client = survey.client_of(family);
    survey.search(std::array{Selector{selector.family}});
    // A bootloader shows only by its heartbeat, and one or two of those can get lost.
    std::vector<Found> everyone;
    for (int second = 0; second < 2 || (second < 6 && select(everyone, {&selector, 1}).empty()); ++second) {
        survey.listen(1s);
        everyone = survey.pack().roster().devices_of(family);
        client.recall_unfinished(everyone, request);
    }

    auto chosen = choose_ready(everyone, selector, survey.session(), Found::State::bootloader);
    if (request.action == FlashRequest::Action::read && chosen.size() > 1)
        fail(Status::refused, "--read saves one device, and there are {}; name one", chosen.size());
    std::stable_partition(chosen.begin(), chosen.end(), is_in_bootloader);
    // Whether a bootloader ignores commands for other addresses is not known.
    for (const auto& other : everyone) {
        if (is_in_bootloader(other) && other.device != chosen.front().device)
            fail(Status::refused,
                 "{} is in its bootloader and might take the commands for {}; finish or disconnect it first",
                 other.name(), chosen.front().name());
    }
    for (const auto& device : chosen) {
        client.flash(device, request, [&](const Change& change) {
            report(change);
            if (!request.expected_version.empty() && !survey.session().dry_run() &&
                !is_version(change.now, request.expected_version))
                fail(Status::refused, "{} runs version {}, not {}", device.name(), change.now,
                     request.expected_version);
        });
    }
}

} // namespace canvolt
