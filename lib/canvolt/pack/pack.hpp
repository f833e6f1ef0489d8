#pragma once

#include "canvolt/decode/decoder.hpp"
#include "canvolt/decode/selector.hpp"
#include "canvolt/pack/device_state.hpp"
#include "canvolt/pack/roster.hpp"

namespace canvolt {

/// The latest state of every device, built from frames. read, check, monitor and plot stand on it.
class Pack final : private RecordSink {
public:
    explicit Pack(const Families& families, HintSink hints = {})
        : families_{families}, roster_{families}, decoder_{families, *this, std::move(hints)} {}

    [[nodiscard]] const Families& families() const { return families_; }
    /// Frames go in here.
    [[nodiscard]] Decoder& decoder() { return decoder_; }
    [[nodiscard]] Roster& roster() { return roster_; }
    [[nodiscard]] const Roster& roster() const { return roster_; }

    /// Null if the device has told nothing about its state.
    [[nodiscard]] const DeviceState* state_of(const Place& place) const;
    /// Its merged values, or only its identity where the values could be another's or are from before.
    [[nodiscard]] Record reading_of(const Found& device) const;

    /// Each hears a record about a device's state, with that state before or after it went in.
    struct Listener {
        std::function<void(const Record&, const DeviceState&)> before;
        std::function<void(const Record&, const DeviceState&)> after;
    };
    void set_listener(Listener listener) { listener_ = std::move(listener); }

    /// `sink` gets those records too, after they went in. It must live as long as frames come.
    void also_tell(RecordSink& sink) { sinks_.push_back(&sink); }

private:
    void take(const Record& record) override;

    const Families& families_;
    Roster roster_;
    Decoder decoder_;
    std::map<Place, DeviceState> states_;
    Listener listener_;
    std::vector<RecordSink*> sinks_;
};

inline Place place_of(const Found& device) {
    return {device.bus, device.device};
}

/// State, serial, label and firmware, as `scan` prints them.
Record to_record(const Found& device, std::string_view message);

bool matches(const Selector& selector, const Found& device);
/// Those that any selector matches; all, if there is no selector.
std::vector<Found> select(std::vector<Found> devices, std::span<const Selector> selectors);

} // namespace canvolt
