#include "canvolt/explain/readings.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/dbc/message_decoder.hpp"
#include "canvolt/explain/signal_writer.hpp"
#include "canvolt/support/text.hpp"

#include <numeric>
#include <set>

namespace canvolt {
namespace {

using Likelihood = FrameReading::Likelihood;

struct ReadingCollector final : RecordSink {
    void take(const Record& record) override { readings.push_back({record}); }
    std::vector<FrameReading> readings;
};

/// The record's key for the value, which is not the field's own if the value is suspect.
std::string_view measured_key(const Key& key) {
    const auto name = key.view();
    return key.is_suspect() ? name.substr(name.find('_') + 1) : name;
}

FieldOrigin origin_in_bytes(unsigned first, unsigned end, ByteOrder order) {
    FieldOrigin origin{std::vector<unsigned>(end - first)};
    std::iota(origin.bytes.begin(), origin.bytes.end(), first);
    if (order == ByteOrder::little)
        std::ranges::reverse(origin.bytes);
    return origin;
}

FieldOrigin origin_of_flags(const BlankFrame& blank, const Signal& signal) {
    std::set<unsigned> bytes;
    for (const auto& flag : signal.names)
        bytes.insert(blank.place_of(flag.place).byte);
    for (unsigned byte = signal.place.byte; signal.place.width > 0 && byte < signal.place.end(); ++byte)
        bytes.insert(byte);
    return {{bytes.begin(), bytes.end()}};
}

FieldOrigin origin_of(const BlankFrame& blank, const Signal& signal, const Frame& frame) {
    if (signal.kind == Signal::Kind::flags)
        return origin_of_flags(blank, signal);
    const auto place = blank.place_of(signal.place);
    const auto is_one_number = signal.kind != Signal::Kind::custom && signal.kind != Signal::Kind::set_bits;
    auto origin = origin_in_bytes(place.byte, std::min<unsigned>(place.end(), frame.length),
                                  is_one_number ? place.order : ByteOrder::big);
    if (place.width < 8)
        origin.bits = {place.bit, place.bit + place.width - 1};
    if (!is_one_number)
        return origin;
    auto raw = place(frame);
    if (signal.high_byte.width > 0) {
        origin.bytes.insert(origin.bytes.begin(), signal.high_byte.byte);
        raw |= signal.high_byte(frame) << 8;
    }
    origin.raw = std::to_string(raw);
    const auto scale = signal.kind == Signal::Kind::number ? signal.scale : blank.count_scale;
    if (scale && (signal.kind == Signal::Kind::number || signal.kind == Signal::Kind::counts)) {
        origin.factor = text("{:.8g}", scale->factor());
        origin.offset = text("{:.8g}", scale->factor() * signal.offset);
    }
    return origin;
}

FieldOrigin origin_of(const dbc::Signal& signal, const Frame& frame) {
    const auto& position = signal.position;
    const dbc::BitReader reader{position};
    if (!reader.fits(frame))
        return {};
    auto origin = origin_in_bytes(position.bits_before() / 8, position.end(), position.order);
    const auto lowest =
        position.order == ByteOrder::little ? position.start % 8 : position.start % 8 + 1 - position.width;
    if (origin.bytes.size() == 1 && position.width < 8)
        origin.bits = {lowest, lowest + position.width - 1};
    const auto raw = reader.read(frame);
    origin.raw = position.is_signed && !signal.is_float ? std::to_string(static_cast<std::int64_t>(raw))
                                                        : std::to_string(reader.pattern_of(raw));
    origin.factor = text("{:.12g}", signal.factor.value());
    origin.offset = text("{:.12g}", signal.offset.value());
    return origin;
}

void find_origins(FrameReading& reading, const dbc::Message& message, const Frame& frame) {
    for (const auto& field : reading.record.fields()) {
        const auto signal = std::ranges::find_if(message.signals, [&](const dbc::Signal& one) {
            return field.key.is_declared() &&
                   (field.key.view() == one.name || field.key.view() == text("{}.{}", message.name, one.name));
        });
        reading.origins.push_back(signal == message.signals.end() ? FieldOrigin{} : origin_of(*signal, frame));
    }
}

void find_origins(FrameReading& reading, const std::optional<BlankFrame>& blank, const Frame& frame) {
    for (const auto& field : reading.record.fields()) {
        const auto* signal = blank ? SignalWriter::find(*blank, measured_key(field.key)) : nullptr;
        reading.origins.push_back(signal == nullptr ? FieldOrigin{} : origin_of(*blank, *signal, frame));
    }
}

std::optional<BlankFrame> blank_for(const Family& family, Address device, const Match& match, CanId id) {
    for (auto& blank : family.blank_frames(device)) {
        if (blank.message == match.message && blank.frame.id == id && blank.split == nullptr)
            return std::move(blank);
    }
    return std::nullopt;
}

Match examine_alone(const Family& family, const Frame& frame) {
    return family.examine(frame, payload_word(frame));
}

/// Finds what rules a frame out by trying what would let it in: another length, or one other byte.
std::string why_ruled_out(const Family& family, const Frame& frame) {
    std::vector<std::string> lengths;
    for (std::uint8_t length = 0; length <= Frame::classic_size; ++length) {
        auto resized = frame;
        resized.length = length;
        std::fill(resized.data.begin() + length, resized.data.end(), 0);
        // The length does not explain it if byte 0, which often selects the message, is wrong too.
        for (unsigned first = 0; first <= 0xFF && !examine_alone(family, resized) && frame.length == 0; ++first)
            resized.data[0] = static_cast<std::uint8_t>(first);
        if (examine_alone(family, resized))
            lengths.push_back(std::to_string(length));
    }
    if (!lengths.empty())
        return text("it has {}, and this family's frame has {}", counted(frame.length, "byte"),
                    join(lengths, " or "));

    for (auto byte = frame.length; byte-- > 0;) {
        std::vector<std::string> fitting;
        auto changed = frame;
        for (unsigned value = 0; value <= 0xFF; ++value) {
            changed.data[byte] = static_cast<std::uint8_t>(value);
            if (examine_alone(family, changed))
                fitting.push_back(text("{:02X}", value));
        }
        constexpr std::size_t most_listed = 4;
        if (!fitting.empty())
            return text("byte {} is {:02X}, {}", byte, frame.data[byte],
                        fitting.size() <= most_listed ? text("where this family has {}", join(fitting, " or "))
                                                      : "which this family does not have there");
    }
    return "its length and first bytes fit none of this family's messages on that identifier";
}

/// The first byte that holds no value, and is not what the document has there.
std::string wrong_fixed_byte(const BlankFrame& blank, const Frame& frame,
                             const std::vector<FrameReading>& readings) {
    std::set<unsigned> used;
    for (const auto& reading : readings) {
        for (const auto& origin : reading.origins)
            used.insert(origin.bytes.begin(), origin.bytes.end());
    }
    for (unsigned byte = 0; byte < std::min(frame.length, blank.frame.length); ++byte) {
        if (!used.contains(byte) && frame.data[byte] != blank.frame.data[byte])
            return text("byte {} is {:02X}, where this message usually has {:02X}", byte, frame.data[byte],
                        blank.frame.data[byte]);
    }
    return {};
}

std::string why_not_likely(const Match& match, const Frame& frame, const std::string& wrong_byte) {
    if (match.flaw != nullptr)
        return match.flaw;
    if (match.evidence >= Evidence::strong)
        return {};
    if (!wrong_byte.empty())
        return wrong_byte;
    if (frame.length > 0 && payload_word(frame) == 0)
        return "its data is all zeros, which any device can send";
    return match.evidence <= Evidence::none ? "its values are not those of a working device"
                                            : "it fits, but so could another maker's frame";
}

Likelihood likelihood_of(const Match& match) {
    if (match.flaw != nullptr)
        return match.evidence >= Evidence::strong ? Likelihood::possible : Likelihood::unlikely;
    return match.evidence >= Evidence::strong ? Likelihood::likely
           : match.evidence >= Evidence::weak ? Likelihood::possible
                                              : Likelihood::unlikely;
}

std::vector<FrameReading> translate_alone(const Family& family, const Frame& frame, const Match& match) {
    ReadingCollector collector;
    std::vector<std::string> notes;
    Emitter emitter{collector, [&notes](const Diagnostic& hint) { notes.emplace_back(hint.message); }};
    emitter.start_frame(frame, frame.time, family.name(), &match);
    family.translator()->translate(frame, match, emitter);
    if (collector.readings.empty()) {
        emitter.begin(match.device, match.message->name, match.message->role);
        emitter.finish();
        if (match.flaw == nullptr)
            notes.emplace_back("this is one frame of several, and decode needs them all to show the values");
    }
    collector.readings.front().notes = std::move(notes);
    return std::move(collector.readings);
}

std::vector<FrameReading> readings_by_family(const Family& family, const Frame& frame, const Match& match) {
    auto readings = translate_alone(family, frame, match);
    for (auto& reading : readings)
        find_origins(reading, blank_for(family, reading.record.device.address, match, frame.id), frame);
    const auto blank = blank_for(family, match.device, match, frame.id);
    const auto reason = why_not_likely(match, frame, blank ? wrong_fixed_byte(*blank, frame, readings) : "");
    for (auto& reading : readings) {
        reading.likelihood = likelihood_of(match);
        reading.reason = reason;
    }
    return readings;
}

std::vector<FrameReading> readings_by_file(const Family& family, const Frame& frame, const Match& match,
                                           std::span<const dbc::DeclaredDevice> declared) {
    auto readings = translate_alone(family, frame, match);
    const auto& file = *std::ranges::find(declared, family.name(), &dbc::DeclaredDevice::name);
    const auto& message = file.description.database.at(match.sender);
    for (auto& reading : readings) {
        find_origins(reading, message, frame);
        reading.likelihood = Likelihood::declared;
        if (frame.length != message.length)
            reading.notes.push_back(text("the file gives this message {}", counted(message.length, "byte")));
    }
    return readings;
}

FrameReading reading_of_error_frame(const Frame& frame) {
    FrameReading reading{Record{{}, "bus_error"}};
    reading.record.add_names("errors");
    for_each_error_name(frame, [&reading](std::string_view name) { reading.record.add_item(name); });
    if (const auto counters = error_counters(frame))
        reading.record.add_integer("transmit_errors", counters->transmit)
            .add_integer("receive_errors", counters->receive);
    reading.origins.resize(reading.record.fields().size());
    reading.likelihood = Likelihood::likely;
    return reading;
}

} // namespace

std::string_view to_string(Likelihood likelihood) {
    return split("declared likely possible unlikely ruled_out", ' ').at(static_cast<std::size_t>(likelihood));
}

std::vector<FrameReading> readings_of(const Frame& frame, const Families& families,
                                      std::span<const dbc::DeclaredDevice> declared) {
    if (frame.type == FrameType::error)
        return {reading_of_error_frame(frame)};
    std::vector<std::pair<Evidence, std::vector<FrameReading>>> by_family;
    for (const auto* family : families.in_use()) {
        if (!family->uses(frame.id))
            continue;
        const auto is_declared = family->traits().declared;
        const auto has_its_type = frame.type == FrameType::data || (is_declared && frame.type == FrameType::fd);
        if (const auto match = has_its_type ? examine_alone(*family, frame) : Match{}) {
            by_family.emplace_back(match.evidence, is_declared
                                                       ? readings_by_file(*family, frame, match, declared)
                                                       : readings_by_family(*family, frame, match));
            continue;
        }
        FrameReading refusal{Record{{family->name(), {}}, {}}};
        refusal.reason = has_its_type ? why_ruled_out(*family, frame)
                                      : text("this family has no {} frames",
                                             frame.type == FrameType::fd ? "CAN FD" : "remote");
        by_family.push_back({Evidence::against, {std::move(refusal)}});
    }
    std::ranges::stable_sort(by_family, {}, [](const auto& entry) {
        return std::pair{entry.second.front().likelihood, -static_cast<int>(entry.first)};
    });
    std::vector<FrameReading> readings;
    for (auto& entry : by_family)
        std::ranges::move(entry.second, std::back_inserter(readings));
    return readings;
}

} // namespace canvolt
