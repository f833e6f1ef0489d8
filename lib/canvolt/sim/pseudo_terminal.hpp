#pragma once

#include "canvolt/support/io/descriptor.hpp"
#include "canvolt/support/time.hpp"

#include <array>

namespace canvolt {

/// The device's end of a new pseudo-terminal, which other programs open as a serial port, one after the other.
class PseudoTerminal {
public:
    /// Unless `link` is empty, a symbolic link of that name leads to the port for as long as this lives.
    explicit PseudoTerminal(std::string link);
    PseudoTerminal(const PseudoTerminal&) = delete;
    ~PseudoTerminal();

    /// The link, or else the port's own name.
    [[nodiscard]] const std::string& path() const { return link_.empty() ? port_name_ : link_; }

    /// Waits for bytes until the deadline, and may give up earlier. They are valid until the next call.
    std::string_view read(Time deadline);
    /// Writes all of the bytes, or returns false and writes none, since nobody has read for too long.
    bool write(std::string_view bytes);

private:
    void make_link() const;
    void pass_on();

    std::string link_;
    std::string port_name_;
    Descriptor device_end_;
    /// Held open, or the terminal would hang up between two programs.
    Descriptor port_end_;
    std::string unwritten_;
    std::array<char, 4096> buffer_{};
};

} // namespace canvolt
