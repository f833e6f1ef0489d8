#pragma once

#include "canvolt/explain/typed_values.hpp"

namespace canvolt {

/// The key that records give a signal in this frame: `voltage_counts` while its scale is not known.
Key key_in(const BlankFrame& blank, const Signal& signal);

/// Writes typed values into one frame of a built-in family.
class SignalWriter {
public:
    /// Starts with a neutral value in every signal. `blank` must outlive this.
    SignalWriter(const BlankFrame& blank, bool ignores_limits);

    /// The signal that a typed key means, with or without its unit; null if this frame has none.
    static const Signal* find(const BlankFrame& blank, std::string_view key);

    /// Throws a usage error for a value that the signal cannot hold.
    void write(const TypedValue& given);
    /// Throws a usage error if the values contradict each other.
    [[nodiscard]] std::vector<Frame> frames() const;
    /// A sentence for each value that had to be rounded.
    [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

private:
    struct Written {
        const Signal* signal;
        Bits place;
        std::int64_t raw;
    };

    void write(const Signal& signal, const TypedValue& given);
    void put(const Signal& signal, Bits place, std::int64_t raw);
    void put_number(const Signal& signal, std::int64_t raw);
    void write_number(const Signal& signal, const TypedValue& given);
    void write_choice(const Signal& signal, const TypedValue& given);
    void write_flags(const Signal& signal, const TypedValue& given);
    void write_bit_numbers(const Signal& signal, const TypedValue& given);
    void write_custom(const Signal& signal, const TypedValue& given);
    void clear(const Signal& signal);
    [[nodiscard]] std::vector<NumberRange> ranges_of(const Signal& signal, bool in_counts) const;

    const BlankFrame& blank_;
    bool ignores_limits_;
    Frame frame_;
    std::vector<Written> written_;
    std::vector<std::string> notes_;
};

} // namespace canvolt
