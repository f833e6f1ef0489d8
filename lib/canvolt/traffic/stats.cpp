#include "canvolt/traffic/stats.hpp"

#include "canvolt/can/socketcan/link_status.hpp"
#include "canvolt/connect/open_frames.hpp"
#include "canvolt/support/io/signals.hpp"
#include "canvolt/traffic/gap_statistics.hpp"

#include <cmath>
#include <deque>
#include <linux/can.h>
#include <unordered_map>

namespace canvolt {
namespace {

struct IdentifierTally {
    CanId id;
    /// Remote frames are counted apart, or a request and its answer would halve the period.
    bool is_remote = false;
    std::uint64_t frames = 0;
    Time last = no_time;
    std::uint8_t shortest = Frame::fd_size;
    std::uint8_t longest = 0;
    /// What all the devices that use it have in common: several modules of a group can share an identifier.
    std::optional<Device> device{};
    bool is_from_device = false;
    GapStatistics gaps{};
};

struct BusTally {
    std::string_view name;
    std::uint64_t frames = 0;
    std::uint64_t error_frames = 0;
    std::uint64_t unlisted_frames = 0;
    std::int64_t bits = 0;
    /// CAN FD frames whose data went at a second rate, which nobody has stated.
    bool switches_rate = false;
    std::unordered_map<std::uint64_t, IdentifierTally> identifiers{};
};

Device common_part(const Device& first, const Device& second) {
    if (first.family != second.family)
        return {};
    if (first.address == second.address)
        return first;
    const bool share_group =
        first.address.parts > 0 && second.address.parts > 0 && first.address.first == second.address.first;
    return {first.family, share_group ? Address{first.address.first} : Address{}};
}

void add_milliseconds(Record& record, const Key& key, std::optional<double> microseconds) {
    if (microseconds)
        record.add_number(key, {std::llround(*microseconds), 3});
    else
        record.add_null(key);
}

Record to_record(const IdentifierTally& tally, std::string_view bus) {
    Record record{tally.device.value_or(Device{}), "identifier"};
    record.bus = bus;
    record.id = tally.id;
    record.request = tally.device && !tally.is_from_device;
    record.add_integer("frames", static_cast<std::int64_t>(tally.frames));
    const auto gaps = tally.gaps.summary();
    add_milliseconds(record, Key{"period", "ms"}, gaps ? std::optional{gaps->period} : std::nullopt);
    add_milliseconds(record, Key{"jitter", "ms"},
                     gaps && tally.frames > 2 ? std::optional{gaps->jitter} : std::nullopt);
    add_milliseconds(record, Key{"longest_gap", "ms"},
                     gaps ? std::optional{seconds(gaps->longest) * 1e6} : std::nullopt);
    record.add_integer("length", tally.longest);
    if (tally.shortest != tally.longest)
        record.add_integer("length_min", tally.shortest);
    if (gaps && gaps->dropouts > 0)
        record.add_integer("dropouts", static_cast<std::int64_t>(gaps->dropouts));
    if (tally.is_remote)
        record.add_boolean("remote", true);
    return record;
}

/// Counts frames. The decoder is there only to tell whose they are, so its records are dropped.
class TrafficCounter final : private RecordSink {
public:
    explicit TrafficCounter(const Families& families) : decoder_{families, *this} {
        decoder_.set_witness([this](const Frame& frame, const Family* family, const Match& match) {
            if (family != nullptr)
                note_owner(frame, {family->name(), match.device}, match.message->role);
        });
    }

    [[nodiscard]] Decoder& decoder() { return decoder_; }
    /// From the first frame to the last; 0 without times.
    [[nodiscard]] Duration duration() const {
        const auto& clock = decoder_.clock();
        return clock.start() == no_time ? 0us : clock.now() - clock.start();
    }
    [[nodiscard]] const std::deque<BusTally>& buses() const { return buses_; }

    BusTally& bus_named(std::string_view name) {
        if (last_bus_ == nullptr || last_bus_->name.data() != name.data()) {
            const auto known = std::ranges::find(buses_, name, &BusTally::name);
            last_bus_ = known != buses_.end() ? &*known : &buses_.emplace_back(BusTally{name});
        }
        return *last_bus_;
    }

    void count(const Frame& frame) {
        auto& bus = bus_named(frame.bus);
        if (frame.type == FrameType::error) {
            ++bus.error_frames;
            return decoder_.take(frame);
        }
        ++bus.frames;
        bus.bits += wire_bits(frame);
        bus.switches_rate |= frame.type == FrameType::fd && (frame.extra & CANFD_BRS) != 0;
        auto* tally = find(bus, frame);
        if (tally == nullptr && identifiers_ < most_identifiers_in_stats) {
            ++identifiers_;
            tally = &bus.identifiers
                         .emplace(key_of(frame), IdentifierTally{frame.id, frame.type == FrameType::remote})
                         .first->second;
        }
        decoder_.take(frame);
        if (tally == nullptr)
            ++bus.unlisted_frames;
        else
            add_to(*tally, frame, decoder_.clock().without_steps(frame.time));
    }

private:
    void take(const Record& /*record*/) override {}

    static std::uint64_t key_of(const Frame& frame) {
        return std::uint64_t{frame.id.flagged()} << 1 | (frame.type == FrameType::remote ? 1U : 0U);
    }

    static IdentifierTally* find(BusTally& bus, const Frame& frame) {
        const auto known = bus.identifiers.find(key_of(frame));
        return known == bus.identifiers.end() ? nullptr : &known->second;
    }

    static void add_to(IdentifierTally& tally, const Frame& frame, Time time) {
        ++tally.frames;
        tally.shortest = std::min(tally.shortest, frame.length);
        tally.longest = std::max(tally.longest, frame.length);
        if (time != no_time && tally.last != no_time)
            tally.gaps.add(std::max(time - tally.last, 0us));
        tally.last = std::max(tally.last, time);
    }

    void note_owner(const Frame& frame, const Device& device, Role role) {
        if (auto* tally = find(bus_named(frame.bus), frame)) {
            tally->device = tally->device ? common_part(*tally->device, device) : device;
            tally->is_from_device |= !is_from_host(role);
        }
    }

    Decoder decoder_;
    std::deque<BusTally> buses_;
    BusTally* last_bus_ = nullptr;
    std::size_t identifiers_ = 0;
};

std::optional<Bitrate> rate_of_link(const Source& source, std::string_view bus) {
    std::optional<Link> link;
    if (source.kind == Source::Kind::interface)
        link = status_of(std::string{bus}).link;
    else if (source.kind == Source::Kind::simulator)
        link = open_bench(source.bench_file(), ignore_note)->link();
    return link && link->rate != Bitrate{} ? std::optional{link->rate} : std::nullopt;
}

/// In percent. Where it is absent or impossible, `notify` hears why.
std::optional<double> load_of(const BusTally& bus, std::optional<Bitrate> rate, Duration duration,
                              const Notify& notify) {
    const auto name = bus.name.empty() ? "the bus" : bus.name;
    if (!rate || duration <= 0s || bus.switches_rate) {
        if (bus.frames > 0)
            notify(text("the load of {} is unknown: {}", name,
                        duration <= 0s ? "that needs frames at different times"
                        : !rate        ? "state the bit rate, as in --bitrate 250k"
                                       : "its CAN FD frames switch to a second bit rate"));
        return std::nullopt;
    }
    const auto load = 100 * static_cast<double>(bus.bits) / (rate->bits_per_second * seconds(duration));
    // The count of stuff bits is an estimate, so a full bus can come out a little above 100 %.
    if (load > 110)
        notify(text("{} has more frames than {} can carry; the bit rate or the times are wrong", name,
                    to_string(*rate)));
    return load;
}

Record to_record(const BusTally& bus, std::optional<Bitrate> rate, Duration duration, const Notify& notify) {
    Record record{{}, "bus"};
    record.bus = bus.name;
    record.add_integer("frames", static_cast<std::int64_t>(bus.frames));
    if (const auto load = load_of(bus, rate, duration, notify))
        record.add_number(Key{"load", "pct"}, {std::llround(*load * 100), 2});
    else
        record.add_null(Key{"load", "pct"});
    record.add_integer("error_frames", static_cast<std::int64_t>(bus.error_frames));
    record.add_integer("identifiers", std::ssize(bus.identifiers));
    if (duration > 0s)
        record.add_number(Key{"duration", "s"}, {duration / 1ms, 3});
    if (rate)
        record.add_text("bitrate", to_string(*rate));
    if (bus.unlisted_frames > 0) {
        record.add_integer("unlisted_frames", static_cast<std::int64_t>(bus.unlisted_frames));
        notify(
            text("only the first {} identifiers are listed; choose others with a filter, as in SOURCE,100:700",
                 most_identifiers_in_stats));
    }
    return record;
}

void report_identifiers(const BusTally& bus, RecordSink& results) {
    std::map<std::uint64_t, const IdentifierTally*> in_order;
    for (const auto& [key, tally] : bus.identifiers)
        in_order.emplace(key, &tally);
    for (const auto& [key, tally] : in_order)
        results.take(to_record(*tally, bus.name));
}

} // namespace

void report_stats(const Source& source, const ConnectOptions& connect, const Families& families,
                  std::optional<Duration> span, RecordSink& results) {
    TrafficCounter counter{families};
    DamageReport damage{connect.notify};
    Listening listening{.rate = connect.rate, .span = span};
    listening.before_window = [&counter](const Frame& frame) { counter.decoder().take_as_context(frame); };
    auto frames = open_frames({&source, 1}, std::move(listening), damage);
    const auto start = steady_time();
    for (Frame frame; !stop_requested() && frames->next(frame);)
        counter.count(frame);
    // On a live bus, the quiet time before the first frame and after the last counts too.
    const auto listened = stop_requested() ? steady_time() - start : span.value_or(0s);
    const auto duration = source.is_live() ? std::max(listened, counter.duration()) : counter.duration();
    frames.reset(); // a bench file is locked while it is open
    counter.decoder().finish();
    damage.summarise();

    if (counter.buses().empty()) {
        connect.notify(text("there was no frame {} {}", source.is_live() ? "on" : "in", source.label()));
        counter.bus_named(source.kind == Source::Kind::interface ? bus_name(source.name) : std::string_view{});
    }
    for (const auto& bus : counter.buses())
        report_identifiers(bus, results);
    for (const auto& bus : counter.buses())
        results.take(to_record(bus, connect.rate ? connect.rate : rate_of_link(source, bus.name), duration,
                               connect.notify));
}

} // namespace canvolt
