#include "canvolt/commission/bitrate_change.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/can/socketcan/interface.hpp"
#include "canvolt/commission/ready_devices.hpp"
#include "canvolt/protocol/link_mover.hpp"

namespace canvolt {
namespace {

/// The devices that would stay at the old rate, in words.
std::vector<std::string> others_than(std::span<const DeviceInfo> chosen, std::span<const DeviceInfo> everyone,
                                     bool has_foreign_traffic) {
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
    if (has_foreign_traffic)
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

/// What a stretch of listening has brought.
struct Traffic {
    bool has_frames = false;
    /// Frames at another bit rate show as errors.
    bool has_errors = false;
};

Traffic listen_for_traffic(Session& session) {
    constexpr Duration longer_than_usual_intervals = 2200ms;
    Traffic traffic;
    for (const auto end = session.now() + longer_than_usual_intervals;
         const auto frame = session.receive(end);) {
        if (frame->type != FrameType::error)
            return {true, traffic.has_errors};
        traffic.has_errors = traffic.has_errors || reports_fault(*frame);
    }
    return traffic;
}

/// A frame at the wrong rate destroys the frames of other nodes. Empty if it is safe to ask at `rate`.
std::string why_not_ask_at(Bitrate rate, Scanner& scanner, std::span<const DeviceInfo> chosen,
                           LinkMover& link) {
    auto& session = scanner.session();
    if (scanner.is_passive())
        return "the link only listens";
    try {
        link.require_control_for(rate);
    } catch (const Error&) {
        return "canvolt cannot change the link's rate";
    }
    auto& addressing = scanner.client_of(chosen.front().device.family).addressing();
    const auto traffic = listen_for_traffic(session);
    if (traffic.has_frames ||
        std::ranges::any_of(chosen, [&](const DeviceInfo& device) { return addressing.says_it_sends(device); }))
        return "asking there would disturb the devices that are sending";
    if (!traffic.has_errors)
        return "";
    // The usual cause is a rack that is running at the new rate already, and then asking there disturbs nobody.
    link.move_to(rate, true);
    const auto there = listen_for_traffic(session);
    return there.has_frames && !there.has_errors ? "" : "something is sending at a third rate";
}

/// A spare module arrives at the factory's rate, where a scan cannot see that its address is in use at the
/// rack's.
void require_free_addresses_at(Bitrate rate, Scanner& scanner, std::span<const DeviceInfo> chosen,
                               const Family& family) {
    auto& session = scanner.session();
    LinkMover link{session, LinkMover::InDryRun::move};
    if (const auto why = why_not_ask_at(rate, scanner, chosen, link); !why.empty())
        return session.notify(
            text("could not look for devices with the same address at {}, because {}; going on",
                 to_string(rate), why));
    link.move_to(rate);
    std::vector<DeviceInfo> there;
    try {
        despite_silence([&] { there = scanner.search(std::array{Selector{&family}}); });
    } catch (const BusOff&) {
        return; // nobody runs at that rate, and moving the link back restarts the controller
    }
    for (const auto& other : there) {
        // Where the link's rate has no effect, as on QEMU's controllers, the module itself answers again.
        const bool is_chosen_itself = family.traits().unique_serials && !other.serial.empty() &&
                                      std::ranges::count(chosen, other.serial, &DeviceInfo::serial) > 0;
        if (!is_chosen_itself && std::ranges::count(chosen, other.device, &DeviceInfo::device) > 0)
            fail(Status::refused,
                 "another {} is at {} already{}; nothing was changed, so give this one a free address with "
                 "set-id first",
                 other.name(), to_string(rate), other.serial.empty() ? "" : ", with serial " + other.serial);
    }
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
        const auto others = others_than({}, everyone, scanner.has_heard_foreign_traffic());
        if (change.force && !others.empty())
            warn_of_two_rates(session, others, change.rate);
        if (change.force || others.empty())
            return find_at_new_rate(scanner, selector, change.rate, report);
    }

    const auto chosen = choose_ready(everyone, selector, session);
    if (const auto others = others_than(chosen, everyone, scanner.has_heard_foreign_traffic());
        moves && !others.empty()) {
        if (!change.force)
            fail(Status::refused,
                 "{} would stay at the old rate and disturb the bus; disconnect them, or use --force",
                 join(others));
        warn_of_two_rates(session, others, change.rate);
    }
    if (link && moves)
        require_free_addresses_at(change.rate, scanner, chosen, *selector.family);
    scanner.client_of(selector.family->name())
        .addressing()
        .set_bitrate(chosen, change.rate, change.wait, report);
}

} // namespace canvolt
