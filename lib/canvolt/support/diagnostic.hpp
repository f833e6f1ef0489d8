#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

namespace canvolt {

/// One line for the user that is no result: a warning, a hint, progress. The library never prints it.
struct Diagnostic {
    enum class Topic : std::uint8_t {
        general,
        /// Advice on how to read a family's values, such as its byte order.
        values,
        /// Advice for a device whose voltages are raw counts.
        scale,
        /// Who is on the bus, and whose a frame is.
        senders,
        /// The frames disprove an option of `-f`, or an assumption about the protocol.
        contradiction,
    };

    /// Implicit, so that `notify("text")` works.
    template <std::convertible_to<std::string_view> Text>
    Diagnostic(const Text& line) : message{std::string_view{line}} {} // NOLINT(google-explicit-constructor)
    /// A hint about one family.
    Diagnostic(std::string_view family_name, std::string_view line, Topic about = Topic::values)
        : message{line}, family{family_name}, topic{about} {}

    std::string message;
    /// Empty unless it is a hint.
    std::string_view family;
    Topic topic = Topic::general;
};

/// Where diagnostics go.
using Notify = std::function<void(const Diagnostic&)>;

inline void ignore_note(const Diagnostic& /*diagnostic*/) {}

} // namespace canvolt
