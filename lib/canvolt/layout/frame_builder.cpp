#include "canvolt/layout/frame_builder.hpp"

#include <cmath>

namespace canvolt {
namespace {

const Name* find_flag(const Message& message, std::string_view name) {
    for (const auto& signal : message.signals) {
        const auto found = std::ranges::find(signal.names, name, &Name::text);
        if (signal.kind == Signal::Kind::flags && found != signal.names.end())
            return &*found;
    }
    return nullptr;
}

} // namespace

FrameBuilder::FrameBuilder(CanId id, const Message& message, std::uint8_t filler)
    : message_{message}, frame_{id, {}} {
    frame_.length = message.length.most;
    std::fill_n(frame_.data.begin(), frame_.length, filler);
}

FrameBuilder& FrameBuilder::put(Bits place, std::int64_t raw) {
    place.byte = static_cast<std::uint8_t>(place.byte + skip_);
    place.put(frame_, raw);
    return *this;
}

FrameBuilder& FrameBuilder::put_bytes(unsigned first, std::span<const std::uint8_t> bytes) {
    std::ranges::copy(bytes, frame_.data.begin() + first);
    return *this;
}

FrameBuilder& FrameBuilder::put_text(unsigned first, std::string_view letters) {
    return put_bytes(first, {reinterpret_cast<const std::uint8_t*>(letters.data()), letters.size()});
}

FrameBuilder& FrameBuilder::raw(std::string_view key, std::int64_t counts) {
    const auto& signal = signal_of(message_, key);
    if (signal.high_byte.width > 0)
        put(signal.high_byte, counts >> 8);
    return put(signal.place, counts);
}

FrameBuilder& FrameBuilder::set(std::string_view key, double value) {
    const auto& signal = signal_of(message_, key);
    const auto values = std::int64_t{1} << (signal.place.width + signal.high_byte.width);
    const auto least = signal.place.is_signed ? -values / 2 : 0;
    return raw(key, std::clamp<std::int64_t>(std::llround(value / signal.scale.factor()) - signal.offset, least,
                                             least + values - 1));
}

FrameBuilder& FrameBuilder::raise(std::string_view flag, bool condition) {
    const auto* found = condition ? find_flag(message_, flag) : nullptr;
    return found == nullptr ? *this : put(found->place, found->value);
}

FrameBuilder& FrameBuilder::raise_all(std::span<const std::string> names) {
    for (const auto& name : names)
        raise(name);
    return *this;
}

FrameBuilder& FrameBuilder::skip(unsigned bytes) {
    skip_ = bytes;
    return *this;
}

FrameBuilder& FrameBuilder::length(unsigned bytes) {
    frame_.length = static_cast<std::uint8_t>(bytes);
    std::fill(frame_.data.begin() + bytes, frame_.data.end(), 0);
    return *this;
}

bool has_flag(const Message& message, std::string_view name) {
    return find_flag(message, name) != nullptr;
}

} // namespace canvolt
