#pragma once

// Reading frames by their layout tables.

#include "canvolt/layout/message.hpp"

namespace canvolt {

/// What a frame does not say about itself. In this order it fits two registers.
struct DecodeOptions {
    /// For signals in counts; null while unknown.
    const Scale* count_scale = nullptr;
    /// Where a frame repeats a layout for several devices, the bytes from the first one's place to this one's.
    unsigned skip = 0;
    /// The user says that the device's byte order is not the assumed one.
    bool swapped = false;
};

void add_signals(Record& record, const Message& message, const Frame& frame, DecodeOptions reading = {});

/// The frame as a record that belongs to no device yet.
Record read_message(const Message& message, const Frame& frame, DecodeOptions reading = {});

/// Makes the chosen fields null.
void withhold(Record& record, bool (*is_chosen)(const Field&));

/// The signal with this key, which the message must have.
const Signal& signal_of(const Message& message, std::string_view key);

/// The word for `value`; empty if it has none.
std::string_view name_of(std::span<const Name> names, std::int64_t value);
std::optional<std::int64_t> value_of(std::span<const Name> names, std::string_view name);

} // namespace canvolt
