#pragma once

#include "canvolt/pack/pack.hpp"

namespace canvolt {

/// Finds the devices on a live bus. It listens before it sends, and feeds everything that it hears into the
/// pack. It changes no setting, except to restore one that an earlier run had changed for reading.
class Scanner {
public:
    /// A bootloader's heartbeat comes once a second.
    static constexpr Duration shortest_search = 1100ms;

    Scanner(Session& session, Pack& pack);
    Scanner(const Scanner&) = delete;
    ~Scanner();

    [[nodiscard]] Session& session() const { return session_; }
    [[nodiscard]] Pack& pack() const { return pack_; }
    [[nodiscard]] Client& client_of(std::string_view family) const;

    /// A session serves the scanner that was made last. This takes it back once that one is gone.
    void attach();
    /// From now on, `tap` hears every frame just before the pack does.
    void set_tap(std::function<void(const Frame&)> tap) { tap_ = std::move(tap); }

    /// Sends nothing from now on.
    void stay_passive();
    [[nodiscard]] bool is_passive() const { return passive_; }
    /// Also asks every address in turn.
    void be_thorough() { thorough_ = true; }

    /// Looks afresh for the families that the selectors name, or for all. An address narrows the search, but
    /// the result holds all that is known, whether selected or not.
    std::vector<DeviceInfo> search(std::span<const Selector> selectors = {});
    /// The same, keeping those that were found before. `meanwhile` is called between the rounds and at least
    /// 20 times a second while it waits, so that the known devices can still be polled.
    std::vector<DeviceInfo> search_further(std::span<const Selector> selectors,
                                           const std::function<void()>& meanwhile = {});
    /// Whether frames have been heard that belong to no device that was found, or that the filters hid.
    [[nodiscard]] bool has_heard_foreign_traffic() const;

    /// Listens, and gives the pack what the decoder was holding. Devices that were woken are kept awake.
    void listen(Duration span);
    /// Sends a query, unless the gate objects; `report_left_out` then says so, once.
    bool send_if_free(const Frame& query, const Family& family);
    void report_left_out();
    /// A Valence BMS uses the identifier on which Ioxus group 12 is asked, so every scan beside one would warn.
    /// After this call, what a known device keeps from being asked goes into `hidden` under that device's name,
    /// unless a module from the factory would be among them. `hidden` must outlive the scanner's searches.
    void list_left_out_in(std::map<std::string, std::vector<std::string>>& hidden) { hidden_ = &hidden; }
    /// Whom the questions were for that a search had to leave out. A device among them may be there unheard.
    [[nodiscard]] const std::set<Device>& unasked() const { return unasked_; }

private:
    struct Target {
        Client* client;
        std::vector<Address> scope;
    };

    /// What all targets want to ask at one time.
    struct Round {
        std::vector<Outgoing> questions;
        /// The families that ask, and those of them whose devices answer at once.
        std::set<std::string_view> askers;
        std::vector<std::string_view> prompt_askers;
        Duration reply_delay{};
        Duration latest_reply{};
    };

    enum class Pass : std::uint8_t { early, main };

    void listen_first();
    void note_unclaimed(const Frame& frame);
    [[nodiscard]] std::vector<Target> targets_for(std::span<const Selector> selectors) const;
    void probe(std::span<const Target> targets, Pass pass, const std::function<void()>& meanwhile);
    void listen_until(Time end, const std::function<void()>& meanwhile);
    [[nodiscard]] Round plan_round(std::span<const Target> targets, Pass pass, unsigned number) const;
    /// Returns whether any question went out.
    bool send_round(const Round& round);
    [[nodiscard]] bool could_reach_fresh_module(const Frame& query, const Family& family) const;
    void await_answers(const Round& round);

    Session& session_;
    Pack& pack_;
    /// Also of the families that are not in use, which the gate consults.
    std::vector<std::unique_ptr<Client>> clients_;
    std::vector<Waker*> wakers_;
    /// For the gate alone: the families that `-f` has moved to other identifiers, as they leave the factory.
    std::vector<std::unique_ptr<Family>> unmoved_families_;
    std::vector<std::unique_ptr<Client>> unmoved_clients_;
    std::function<void(const Frame&)> tap_;
    bool passive_ = false;
    bool thorough_ = false;
    /// For each frame that the decoder gave to no device: the devices that could have sent it.
    std::set<std::vector<Device>> possible_senders_;
    /// The link at which `listen_first` has run.
    std::optional<std::optional<Link>> listened_at_;
    std::set<CanId> left_out_;
    std::map<std::string, std::vector<std::string>>* hidden_ = nullptr;
    std::set<Device> unasked_;
    /// Identifiers, by family and by the words that follow them.
    std::map<std::pair<std::string_view, std::string>, std::vector<std::string>> unreported_;
};

[[noreturn]] void fail_as_not_found(const Selector& selector, std::string_view where);

} // namespace canvolt
