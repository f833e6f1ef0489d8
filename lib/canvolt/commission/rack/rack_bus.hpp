#pragma once

#include "canvolt/check/checker.hpp"
#include "canvolt/commission/rack/matching.hpp"
#include "canvolt/commission/rack/settings_watch.hpp"
#include "canvolt/protocol/link_mover.hpp"

namespace canvolt {

/// Listens until each device that cannot be asked has told its serial and its firmware, or has had its time.
void await_identities(Scanner& scanner);

/// The pack's devices, without those that a DBC file describes, since they have no slot.
std::vector<Sighting> sightings_in(const Pack& pack, std::size_t site);

/// The bus as one run sees it. Modules can be at several bit rates and on several sets of identifiers. This
/// moves between them, and it never sends at one bit rate while somebody talks at another.
class RackBus {
public:
    /// One place where modules can be.
    struct Site {
        /// Absent on a link that has no rate, or does not tell it.
        std::optional<Bitrate> rate;
        /// With the identifiers that the modules have there.
        const Families* families;
    };

    /// A scanner, and all that has listened to it since it was made.
    struct View {
        View(Session& session, const Families& families, const Rack& rack, const Criteria& criteria);

        Pack pack;
        Checker checker;
        SettingsWatch settings;
        Scanner scanner;
    };

    /// It takes over the session of `outer`, and hands it back at the end with the link as it was.
    RackBus(Scanner& outer, const Rack& rack, const Criteria& criteria);

    [[nodiscard]] Session& session() const { return session_; }
    [[nodiscard]] const Criteria& criteria() const { return criteria_; }
    /// The rack file's own comes first, then the factory's.
    [[nodiscard]] std::span<const Site> sites() const { return sites_; }

    /// Listens at each bit rate, without sending, until it hears somebody.
    void find_busy_rate();
    /// Searches site after site, until it has found as many devices as the rack has slots.
    std::vector<Sighting> survey();
    /// The devices at one site; `only` narrows the search. There are none if it cannot be visited safely.
    std::vector<Sighting> search(std::size_t site, std::optional<Device> only = {});

    /// Moves the link to a site where `search` has found devices.
    View& go_to(std::size_t site);
    /// Forgets all that was heard, since the devices have been changed.
    void start_afresh() { view_.reset(); }
    /// Whether the present view is of this site, and holds a search for all families.
    [[nodiscard]] bool has_searched(std::size_t site) const {
        return view_ && site_in_view_ == site && has_searched_;
    }
    /// The site with the same identifiers and the rack's bit rate.
    [[nodiscard]] std::size_t at_rack_rate(std::size_t site) const;
    /// Notes that the devices at the other rates have been told to stop sending.
    void note_silence();
    /// All devices are at the rack's own site now. No other is visited again, and the link stays there.
    void stay();

    /// The rate at which somebody sends without being asked, if anybody was heard to.
    [[nodiscard]] std::optional<Bitrate> busy_rate() const { return busy_rate_; }
    [[nodiscard]] bool has_heard_foreign_traffic() const { return has_heard_foreign_traffic_; }
    /// Why some site was not searched, as a sentence; empty if none was left out.
    [[nodiscard]] const std::string& left_out_because() const { return left_out_because_; }

private:
    enum class Heard : std::uint8_t { nothing, errors, frames };

    void add_site(std::optional<Bitrate> rate, const Families& families);
    void add_sites_of_other_identifiers(const ModuleGroup& group,
                                        std::span<const std::optional<Bitrate>> rates);
    [[nodiscard]] std::vector<Bitrate> rates() const;
    [[nodiscard]] Duration longest_stated_period() const;
    Heard listen_at(Bitrate rate, Duration span);
    [[nodiscard]] bool is_short_of(const Family& family, std::span<const Sighting> found) const;
    std::vector<Sighting> search_sites();
    bool may_send_at(std::optional<Bitrate> rate);

    Session& session_;
    const Rack& rack_;
    const Criteria& criteria_;
    Undo hand_back_;
    LinkMover link_{session_, LinkMover::InDryRun::move};
    bool is_passive_;
    /// The same families with their factory identifiers, or with some of them.
    std::vector<std::unique_ptr<Families>> other_families_;
    std::vector<Site> sites_;
    /// Why the link cannot be moved; empty if it can.
    std::string fixed_link_because_;
    std::optional<Bitrate> busy_rate_;
    /// Where devices have answered that may only be between two of their frames.
    std::set<Bitrate> doubtful_rates_;
    std::set<Bitrate> quiet_rates_;
    bool has_heard_foreign_traffic_ = false;
    std::string left_out_because_;
    std::unique_ptr<View> view_;
    std::size_t site_in_view_ = 0;
    bool has_searched_ = false;
};

} // namespace canvolt
