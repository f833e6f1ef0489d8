#pragma once

#include "canvolt/decode/decoder.hpp"
#include "canvolt/decode/selector.hpp"
#include "canvolt/pack/cell_sweep.hpp"
#include "canvolt/pack/device_list.hpp"
#include "canvolt/pack/device_state.hpp"

namespace canvolt {

/// The latest state of every device, built from frames. read, check, health, monitor and plot listen to it.
class Pack final : private RecordSink {
public:
    /// One record about a device's state, just after the pack has stored it.
    struct Update {
        const Record& record;
        const DeviceState& state;
        const Family& family;
        /// Counts the devices from 0, in the order in which they were first heard.
        std::size_t device;
        /// The record's index in `DeviceState::slots`. A slot keeps its index.
        std::size_t slot;
        /// The slot is new or has other keys than before, so a listener must look its fields up again.
        bool has_new_keys;
        /// On the clock of `now`.
        Time time;
        /// Counts the slots of all devices from 0, for a listener that wants one flat table.
        std::size_t slot_number;

        /// Until when the record's values are valid, on the same clock; `never` if they do not age.
        [[nodiscard]] Time fresh_until() const { return state.fresh_until(state.slots()[slot]); }
    };
    /// One complete round of a device's cells.
    struct Sweep {
        /// The device's latest record, for its bus and address.
        const Record& record;
        const DeviceState& state;
        const Family& family;
        /// As in `Update`.
        std::size_t device;
        /// Cell 1 is the first.
        std::span<const CellSample> cells;
        /// For each of `cells`. Those with the same slot came in one frame.
        std::span<const std::size_t> slots;
    };
    class Listener {
    public:
        virtual ~Listener() = default;
        /// Comes before each `on_update`, while the pack still holds the values that the record will replace.
        /// `device` and `time` are as in `Update`.
        virtual void before_update(const Record& /*record*/, std::size_t /*device*/, Time /*time*/) {}
        virtual void on_update(const Update& /*update*/) {}
        /// Comes after the `on_update` of the record that completed the sweep. While the number of cells is
        /// still unknown, it comes when the next sweep starts, or from `finish`.
        virtual void on_sweep(const Sweep& /*sweep*/) {}
        /// The record of `update` has completed a set of taps.
        virtual void on_taps(const Update& /*update*/, const TapAligner& /*taps*/) {}
        /// A host's query or command.
        virtual void on_request(const Record& /*request*/, Time /*time*/) {}
        /// A device's answer to a command.
        virtual void on_acknowledgement(const Record& /*record*/) {}
        virtual void on_doubt(const Doubt& /*doubt*/) {}
    };

    explicit Pack(const Families& families, Notify notify = {});
    Pack(const Pack&) = delete;

    [[nodiscard]] const Families& families() const { return families_; }
    /// Frames go in here.
    [[nodiscard]] Decoder& decoder() { return decoder_; }
    [[nodiscard]] const Decoder& decoder() const { return decoder_; }
    [[nodiscard]] DeviceList& device_list() { return device_list_; }
    [[nodiscard]] const DeviceList& device_list() const { return device_list_; }

    /// Null if the device has sent nothing about its state.
    [[nodiscard]] const DeviceState* state_of(const Place& place) const;
    /// Null under the same condition.
    [[nodiscard]] const SweepGatherer* sweeps_of(const Place& place) const;
    /// As in `Update`.
    [[nodiscard]] std::optional<std::size_t> index_of(const Place& place) const;
    /// Its merged values, or only its identity where the values could be another device's or are from before a
    /// restart.
    [[nodiscard]] Record reading_of(const DeviceInfo& device) const;
    /// For a user that needs no voltages, before the first frame: finding a scale costs a twentieth of the
    /// time.
    void skip_finding_scales() { finds_scales_ = false; }
    /// Null for a family that gives no counts.
    [[nodiscard]] const ScaleFinder* scale_finder_of(const Place& place) const;

    /// The present, on a clock that does not jump. Without times, a family's own records on the bus are the
    /// clock, so that a message that stops still shows beside those that go on.
    [[nodiscard]] Time now(const Place& place) const;
    [[nodiscard]] bool has_times() const { return decoder_.clock().now() != no_time; }
    /// Time has passed without a frame; `logged` is on the frames' clock.
    void set_now(Time logged) { idle_until_ = decoder_.clock().without_steps(logged); }
    /// Frames that come while the devices are being put back afterwards do not move `now`.
    void stop_clock() { stopped_at_ = now({}); }
    /// From here on canvolt polls at a steady rate, so the gaps that it has left so far are not the devices'.
    void forget_periods();
    /// These replace the periods that would be learnt for the device, on any bus, and make those messages
    /// required.
    void state_periods(const Device& device, StatedPeriods periods);
    [[nodiscard]] const StatedPeriods& stated_periods(const Device& device) const;

    /// Listeners are called in the order in which they were added. Remove one that ends before the frames do.
    void add_listener(Listener& listener);
    void remove_listener(Listener& listener) { std::erase(listeners_, &listener); }
    /// Call it after the last frame: it hands out the sweeps that were waiting for the next one to start.
    void finish();

private:
    /// One family on one bus.
    struct Branch {
        const Family* family;
        std::unique_ptr<ScaleFinder> scale_finder;
        Time records_clock{};
    };
    struct SlotNotes {
        /// The `generation_` in which the listeners last heard that its keys were new.
        unsigned generation = 0;
        /// Whether the device list can learn something from it each time.
        bool has_identity = false;
        /// For a slot that holds only `present`, which matters only when it changes: its last value.
        std::optional<std::int64_t> presence{};
        /// As `Update::slot_number`.
        std::size_t number = 0;
    };
    struct Entry {
        Place place;
        Branch* branch;
        std::size_t index;
        DeviceState state;
        SweepGatherer sweeps;
        TapAligner taps;
        std::vector<SlotNotes> notes{};
        std::uint64_t device_list_changes = 0;
    };

    void take(const Record& record) override;
    void update(const Record& record);
    void learn_layout(Entry& entry, std::size_t slot, const Record& record);
    Entry& find_or_add_entry(const Record& record);
    void note_request(const Record& request);
    [[nodiscard]] static Update update_of(const Entry& entry, std::size_t slot, bool has_new_keys, Time time);
    void emit_sweep(const Entry& entry, const Record& record, std::span<const CellSample> cells) const;
    void note_doubt(const Doubt& doubt);
    Branch& branch_of(const Record& record);
    Entry& entry_of(const Record& record);
    void set_required_around(const Entry& newcomer);
    Time time_of(const Record& record, Branch& branch);

    const Families& families_;
    DeviceList device_list_;
    Decoder decoder_;
    std::map<std::pair<std::string_view, std::string_view>, Branch> branches_;
    std::map<Place, Entry> entries_;
    /// By a hash of the place, since a look-up by name for each record would be most of the time.
    std::array<Entry*, 512> recent_entries_{};
    Time idle_until_ = no_time;
    Time stopped_at_ = never;
    bool finds_scales_ = true;
    std::map<Device, StatedPeriods> stated_periods_;
    std::vector<Listener*> listeners_;
    /// Goes up with each new listener, to which every slot's keys are new.
    unsigned generation_ = 1;
    std::size_t slot_count_ = 0;
};

inline Place place_of(const DeviceInfo& device) {
    return {device.bus, device.device};
}

/// State, serial, label and firmware, as `scan` prints them.
Record to_record(const DeviceInfo& device, std::string_view message);

bool matches(const Selector& selector, const DeviceInfo& device);
/// Those that any selector matches; all, if there is no selector.
std::vector<DeviceInfo> select(std::vector<DeviceInfo> devices, std::span<const Selector> selectors);

} // namespace canvolt
