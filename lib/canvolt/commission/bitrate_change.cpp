#include "canvolt/commission/bitrate_change.hpp"

#include "canvolt/commission/ready_devices.hpp"
#include "canvolt/protocol/link_mover.hpp"

namespace canvolt {
namespace {

/// Who would be left behind at the old rate, in words.
std::vector<std::string> others_than(std::span<const DeviceInfo> chosen, std::span<const DeviceInfo> everyone,
                                     bool strangers_talk) {
    std::vector<std::string> others;
    for (const auto& device : everyone) {
        const auto covers = [&device](const DeviceInfo& whole) {
            return whole.device.family == device.device.family && whole.address().covers(device.address());
        };
        const auto is_its_parent = [&](const DeviceInfo& whole) {
            return covers(whole) && whole.device != device.device;
        };
        if (std::ranges::none_of(chosen, covers) && std::ranges::none_of(everyone, is_its_parent))
            others.push_back(device.name());
    }
    if (strangers_talk)
        others.emplace_back("a device that canvolt does not know");
    return others;
}

void warn_of_two_rates(Session& session, const std::vector<std::string>& others, Bitrate rate) {
    const auto link = session.bus().link();
    session.notify(
        text("leaving {} at the old rate{}; the bus then has two bit rates, which disturb each other",
             join(others), link ? text(", {}, beside {}", to_string(link->rate), to_string(rate)) : ""));
}

/// A run that was cut short may have left the devices at the new rate and the link at the old.
void find_at_new_rate(Scanner& scanner, const Selector& selector, Bitrate rate, const OnChange& report) {
    LinkMover link{scanner.session()};
    link.move_to(rate);
    const auto found = find_ready(scanner, selector);
    link.stay();
    for (const auto& device : found)
        report({device.device, device.serial, "bitrate", to_string(rate), to_string(rate)});
}

} // namespace

void require_bitrate(const Family& family, Bitrate rate) {
    family.require(Operation::set_baud);
    std::vector<std::string> rates;
    for (const auto known : family.traits().bitrates) {
        if (known == rate)
            return;
        rates.push_back(to_string(known));
    }
    fail(Status::refused, "{} cannot run at {}; it has {}", family.name(), to_string(rate), join(rates));
}

void change_bitrate(Scanner& scanner, const Selector& selector, const BitrateChange& change,
                    const OnChange& report) {
    auto& session = scanner.session();
    const auto link = session.bus().link();
    if (!link)
        session.notify(
            text("{} is virtual and has no bit rate; going on without moving the link", session.bus().name()));
    const bool moves = !link || link->rate != change.rate;

    std::vector<DeviceInfo> everyone;
    despite_silence([&] { everyone = scanner.search(); });
    const bool is_there = !select(everyone, {&selector, 1}).empty();
    if (!is_there && link && moves && !session.dry_run()) {
        const auto others = others_than({}, everyone, scanner.has_heard_strangers());
        if (change.force && !others.empty())
            warn_of_two_rates(session, others, change.rate);
        if (change.force || others.empty())
            return find_at_new_rate(scanner, selector, change.rate, report);
    }

    const auto chosen = choose_ready(everyone, selector, session);
    if (const auto others = others_than(chosen, everyone, scanner.has_heard_strangers());
        moves && !others.empty()) {
        if (!change.force)
            fail(Status::refused,
                 "{} would stay at the old rate and disturb the bus; disconnect them, or use --force",
                 join(others));
        warn_of_two_rates(session, others, change.rate);
    }
    scanner.client_of(selector.family->name())
        .addressing()
        .set_bitrate(chosen, change.rate, change.wait, report);
}

} // namespace canvolt
