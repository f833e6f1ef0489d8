#include "canvolt/commission/rack/rack_bus.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/can/socketcan/interface.hpp"
#include "canvolt/connect/near_misses.hpp"
#include "canvolt/poll/poller.hpp"

namespace canvolt {
namespace {

/// A running rack is heard this soon, and then the link need not be moved at all.
constexpr Duration first_listen = 250ms;
/// Longer than the 2.4 s for which a Maxwell module is silent after a restart, plus a bootloader's heartbeat.
constexpr Duration patient_listen = 3500ms;

std::optional<Bitrate> known_rate(std::optional<Bitrate> rate) {
    return rate == Bitrate{} ? std::nullopt : rate;
}

} // namespace

void await_identities(Scanner& scanner) {
    auto talkers = scanner.pack().device_list().devices();
    // A Valence BMS tells the serial of one module in each round.
    std::erase_if(talkers, [&](const DeviceInfo& device) {
        return scanner.pack().families().named(device.device.family).traits().talk_cycle == 0s;
    });
    Poller{scanner, talkers, 0s}.complete_readings();
}

std::vector<Sighting> sightings_in(const Pack& pack, std::size_t site) {
    std::vector<Sighting> found;
    for (const auto& device : pack.device_list().devices()) {
        if (!pack.families().named(device.device.family).traits().declared)
            found.push_back({device, site});
    }
    return found;
}

RackBus::View::View(Session& session, const Families& families, const Rack& rack, const Criteria& criteria)
    : pack{families,
           only_doubts_about({}, [&session](const Diagnostic& doubt) { session.notify(doubt.message); })},
      checker{pack, criteria}, settings{pack, rack}, scanner{session, pack} {
    scanner.set_tap([this](const Frame& frame) { checker.note_frame(frame); });
}

RackBus::RackBus(Scanner& outer, const Rack& rack, const Criteria& criteria)
    : session_{outer.session()}, rack_{rack}, criteria_{criteria},
      hand_back_{session_, "go on with the session", [&outer] { outer.attach(); }}, is_passive_{
                                                                                        outer.is_passive()} {
    const auto as_found = known_rate(link_.original_rate());
    std::vector<std::optional<Bitrate>> rates{as_found && rack.bitrate ? rack.bitrate : as_found};
    if (as_found && rack.bitrate) {
        for (const auto& group : rack.groups)
            rates.emplace_back(group.family->traits().factory_rate.value_or(*rack.bitrate));
        rates.push_back(as_found);
    }
    for (const auto rate : rates)
        add_site(rate, outer.pack().families());
    for (const auto* family : rack.families())
        add_sites_of_other_identifiers(*std::ranges::find(rack.groups, family, &ModuleGroup::family), rates);
    try {
        if (this->rates().size() > 1)
            session_.bus().require_link_control();
    } catch (const Error& error) {
        fixed_link_because_ = error.what();
    }
}

void RackBus::add_site(std::optional<Bitrate> rate, const Families& families) {
    const auto is_same = [&](const Site& site) { return site.rate == rate && site.families == &families; };
    if (std::ranges::none_of(sites_, is_same))
        sites_.push_back({rate, &families});
}

/// A module takes its identifiers in several commands, so a power cut can leave it with only some of them.
void RackBus::add_sites_of_other_identifiers(const ModuleGroup& group,
                                             std::span<const std::optional<Bitrate>> rates) {
    const auto identifiers = group.settings_of(SettingKind::identifier);
    for (unsigned taken = 0; taken + 1 < 1U << identifiers.size(); ++taken) {
        auto families = std::make_unique<Families>();
        auto& family = families->named(group.family->name());
        for (unsigned bit = 0; const auto& [key, value] : identifiers) {
            if ((taken >> bit++ & 1) != 0)
                family.set_option(key, std::to_string(value));
        }
        try {
            family.check_options();
        } catch (const Error&) {
            continue; // canvolt cannot talk on such a mixture
        }
        // The identifiers are changed after the bit rate, so only a fresh module can be at another rate.
        for (const auto rate : rates.first(taken == 0 ? rates.size() : 1))
            add_site(rate, *families);
        other_families_.push_back(std::move(families));
    }
}

std::vector<Bitrate> RackBus::rates() const {
    std::vector<Bitrate> rates;
    for (const auto& site : sites_) {
        if (site.rate && std::ranges::count(rates, *site.rate) == 0)
            rates.push_back(*site.rate);
    }
    return rates;
}

Duration RackBus::longest_stated_period() const {
    Duration longest{};
    for (const auto& group : rack_.groups)
        longest = std::max(longest, stated_period(group).value_or(0s));
    return longest;
}

RackBus::Heard RackBus::listen_at(Bitrate rate, Duration span) {
    if (const auto now = session_.bus().link(); now->rate != rate || !now->up) {
        // What comes at a wrong rate is no fault of the rack.
        start_afresh();
        link_.move_to(rate, true);
    }
    auto heard = Heard::nothing;
    for (const auto deadline = session_.now() + span; const auto frame = session_.receive(deadline);) {
        if (frame->type != FrameType::error) {
            busy_rate_ = rate;
            return Heard::frames;
        }
        heard = reports_fault(*frame) ? Heard::errors : heard;
    }
    return heard;
}

/// Many adapters report no errors, so only listening at each rate shows that the bus is silent.
void RackBus::find_busy_rate() {
    auto candidates = rates();
    if (busy_rate_ || candidates.size() < 2 || !fixed_link_because_.empty())
        return;
    const auto as_found = *link_.original_rate();
    std::stable_partition(candidates.begin(), candidates.end(), [&](Bitrate rate) { return rate == as_found; });
    bool has_errors = false;
    for (const auto rate : candidates) {
        // The search at the rack's own rate comes first, and it listens once more before it asks.
        const auto heard = listen_at(rate, rate == sites_.front().rate ? first_listen : Gate::longest_silence);
        if (heard == Heard::frames)
            return;
        has_errors = has_errors || heard == Heard::errors;
    }
    if (!has_errors)
        return;
    std::vector<std::string> tried;
    for (const auto rate : candidates) {
        if (listen_at(rate, std::max(patient_listen, longest_stated_period() * 11 / 10)) == Heard::frames)
            return;
        tried.push_back(to_string(rate));
    }
    fail(Status::no_answer,
         "{} has errors and no frames at {}, so something sends at another rate, and nothing was sent; find "
         "it with scan --bitrate auto",
         session_.bus().name(), join(tried, " and "));
}

bool RackBus::may_send_at(std::optional<Bitrate> rate) {
    if (!rate)
        return true;
    if (!fixed_link_because_.empty() && rate != link_.original_rate()) {
        left_out_because_ = text("canvolt could not look at {}: {}", to_string(*rate), fixed_link_because_);
        return false;
    }
    for (const auto other : doubtful_rates_) {
        if (!busy_rate_ && other != rate && quiet_rates_.insert(other).second)
            listen_at(other, std::max(patient_listen, longest_stated_period() * 11 / 10));
    }
    if (!busy_rate_ || busy_rate_ == rate)
        return true;
    if (left_out_because_.empty())
        left_out_because_ = text(
            "canvolt did not look at {0}, because that would disturb the devices that send at {1}; if the "
            "module is at {0}, {2}",
            to_string(*rate), to_string(*busy_rate_),
            rate == sites_.front().rate
                ? "disconnect those devices or turn their sending off with set, and run this again"
                : "connect it alone, give it its address with set-id and the rack's bit rate with set-baud, "
                  "and then put it back");
    return false;
}

RackBus::View& RackBus::go_to(std::size_t site) {
    const auto& [rate, families] = sites_.at(site);
    if (rate && busy_rate_ && rate != busy_rate_)
        fail(Status::refused, "a device has begun to send at {}, so nothing can be sent at {}; disconnect it",
             to_string(*busy_rate_), to_string(*rate));
    if (rate && !(is_passive_ && session_.bus().link()->rate == rate))
        link_.move_to(*rate, is_passive_);
    if (view_ && site_in_view_ == site)
        return *view_;
    view_.reset(); // first, as it leaves the session without a scanner
    view_ = std::make_unique<View>(session_, *families, rack_, criteria_);
    site_in_view_ = site;
    has_searched_ = false;
    if (is_passive_)
        view_->scanner.stay_passive();
    return *view_;
}

std::vector<Sighting> RackBus::search(std::size_t site, std::optional<Device> only) {
    const auto rate = sites_.at(site).rate;
    if (!may_send_at(rate))
        return {};
    auto& view = go_to(site);
    const auto& families = view.pack.families();
    std::vector<Selector> selectors;
    if (only)
        selectors.push_back({&families.named(only->family), only->address});
    try {
        despite_silence([&] { view.scanner.search(selectors); });
    } catch (const BusOff&) {
        if (rates().size() < 2)
            throw;
    }
    has_searched_ = selectors.empty();
    await_identities(view.scanner);

    auto found = sightings_in(view.pack, site);
    // Only a module without an address is sure to send nothing.
    const auto may_talk = [](const Sighting& one) { return one.device.state != DeviceInfo::State::unassigned; };
    if (rate && std::ranges::any_of(found, may_talk))
        doubtful_rates_.insert(*rate);
    if (rate && view.scanner.has_heard_foreign_traffic()) {
        busy_rate_ = rate;
        has_heard_foreign_traffic_ = has_heard_foreign_traffic_ || other_families_.empty();
    }
    return found;
}

bool RackBus::is_short_of(const Family& family, std::span<const Sighting> found) const {
    return std::ranges::count(found, family.name(),
                              [](const Sighting& one) { return one.device.device.family; }) <
           std::ranges::count(
               rack_.slots, family.name(), [](const RackSlot& slot) { return slot.device.family; });
}

std::vector<Sighting> RackBus::search_sites() {
    std::vector<Sighting> found;
    const auto is_short = [&](const Family* family) { return is_short_of(*family, found); };
    for (std::size_t site = 0; site < sites_.size() && std::ranges::any_of(rack_.families(), is_short);
         ++site) {
        for (auto& sighting : search(site)) {
            // Other identifiers move only one family, so the others are found twice.
            const auto is_same = [&](const Sighting& known) {
                return sites_[known.site].rate == sites_[site].rate &&
                       sites_[known.site].families != sites_[site].families &&
                       known.device.device == sighting.device.device &&
                       known.device.serial == sighting.device.serial;
            };
            if (std::ranges::none_of(found, is_same))
                found.push_back(std::move(sighting));
        }
    }
    return found;
}

std::vector<Sighting> RackBus::survey() {
    find_busy_rate();
    auto found = search_sites();
    // A module may still have been starting, or the one heartbeat of its bootloader may have been lost.
    const auto is_missed = [&](const Family* family) {
        return !comes_one_at_a_time(*family) && is_short_of(*family, found);
    };
    return std::ranges::any_of(rack_.families(), is_missed) ? search_sites() : found;
}

std::size_t RackBus::at_rack_rate(std::size_t site) const {
    const auto is_it = [&](const Site& other) {
        return other.rate == sites_.front().rate && other.families == sites_.at(site).families;
    };
    return static_cast<std::size_t>(std::ranges::find_if(sites_, is_it) - sites_.begin());
}

void RackBus::note_silence() {
    doubtful_rates_.clear();
    busy_rate_.reset();
}

void RackBus::stay() {
    go_to(0);
    link_.stay();
    sites_.resize(1);
}

} // namespace canvolt
