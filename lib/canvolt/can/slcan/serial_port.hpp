#pragma once

#include "canvolt/support/error.hpp"
#include "canvolt/support/io/descriptor.hpp"
#include "canvolt/support/time.hpp"

namespace canvolt {

/// `/dev/ttyUSB0@921600`
struct SerialAddress {
    std::string path;
    /// An adapter that is a USB device of its own ignores it.
    std::uint32_t baud = 115'200;
};

/// Throws a usage error.
SerialAddress parse_serial_address(std::string_view typed);

class Unplugged : public Error {
public:
    explicit Unplugged(const std::string& path)
        : Error{Status::io, text("{} was unplugged; plug it in and run this again", path)} {}
};

/// A serial port in raw mode, locked against other programs for as long as this lives.
class SerialPort {
public:
    /// Each way in which that can fail is an error with its remedy.
    explicit SerialPort(const SerialAddress& address);
    SerialPort(const SerialPort&) = delete;
    ~SerialPort();

    /// Waits for bytes until the deadline, and may give up earlier. They are valid until the next call.
    std::string_view read(Time deadline);
    /// Returns how many of the bytes the port had room for.
    std::size_t write(std::string_view bytes);
    /// Drops what has been written and has not left.
    void discard_output();

    [[nodiscard]] const std::string& path() const { return path_; }
    /// `ttyACM0` or `pts3`, by whichever link it was named.
    [[nodiscard]] std::string short_name() const;

private:
    void lock();
    void configure(std::uint32_t baud);

    std::string path_;
    Descriptor file_;
    std::array<char, 4096> buffer_{};
};

/// Tells when a port that was unplugged is there again.
class PortWatch {
public:
    /// While the port is still there.
    explicit PortWatch(std::string path);

    /// A pseudo-terminal's own number may next be somebody's shell; only a link to it can be made anew.
    [[nodiscard]] bool can_return() const { return !is_pseudo_terminal_ || !link_identity_.empty(); }
    [[nodiscard]] bool has_returned() const;

private:
    std::string path_;
    bool is_pseudo_terminal_;
    std::string link_identity_;
};

} // namespace canvolt
