#pragma once

#include "canvolt/layout/message_reader.hpp"

namespace canvolt {

/// Writes a frame by its layout table, for requests and for the simulator.
class FrameBuilder {
public:
    /// The frame has the message's greatest length, and starts out full of `filler`.
    FrameBuilder(CanId id, const Message& message, std::uint8_t filler = 0);

    FrameBuilder& put(Bits place, std::int64_t raw);
    FrameBuilder& put_bytes(unsigned first, std::span<const std::uint8_t> bytes);
    FrameBuilder& put_text(unsigned first, std::string_view letters);
    /// The raw value of a signal.
    FrameBuilder& raw(std::string_view key, std::int64_t counts);
    /// A value in the signal's unit, rounded, and limited to what the signal can hold.
    FrameBuilder& set(std::string_view key, double value);
    /// Sets the flag with this name, if the message has one.
    FrameBuilder& raise(std::string_view flag, bool condition = true);
    FrameBuilder& raise_all(std::span<const std::string> names);
    /// Later signals go this many bytes past their place, where a frame repeats a layout.
    FrameBuilder& skip(unsigned bytes);
    FrameBuilder& length(unsigned bytes);

    operator Frame() const { return frame_; } // NOLINT(google-explicit-constructor)

private:
    const Message& message_;
    Frame frame_;
    unsigned skip_ = 0;
};

/// Whether any of the message's flags has this name.
bool has_flag(const Message& message, std::string_view name);

} // namespace canvolt
