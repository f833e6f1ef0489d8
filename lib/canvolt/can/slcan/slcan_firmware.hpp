#pragma once

// What is known about each serial adapter's firmware. They share the frame syntax and little else: the same
// command can open the channel on one, set a filter on another, and start the bootloader on a third.

#include <cstdint>
#include <string_view>

namespace canvolt::slcan {

/// The meaning of the bits in the answer to `F`. With none, the firmware is not asked.
struct StatusBits {
    std::uint8_t overrun = 0;
    std::uint8_t bus_errors = 0;
    /// Reading the status does not clear the overrun bit, so only its first appearance is a loss.
    bool overrun_stays_set = false;

    [[nodiscard]] constexpr bool exist() const { return (overrun | bus_errors) != 0; }
};

struct Firmware {
    enum class ListenOnly : std::uint8_t { none, by_command_l, by_mode_m1 };
    /// What the answer to a frame says about that frame.
    enum class FrameAnswer : std::uint8_t {
        /// It is in the transmit queue, or it was refused and is not.
        queued,
        /// It is on the wire.
        sent,
        /// It may go out although it was refused, so it must not be sent again.
        doubtful,
    };

    std::string_view name;
    /// A shell pattern for its answer to `V`, followed by its answer to `N` if `answers_like_lawicel`.
    const char* answers = "*";
    ListenOnly listen_only = ListenOnly::by_command_l;
    /// Whether the sources or the maker's manual show that it then sends neither acknowledgements nor errors.
    bool listens_silently = false;
    /// Sent while the channel is closed: the first once, the second before each opening.
    std::string_view at_start{};
    std::string_view before_opening{};
    StatusBits status{};
    FrameAnswer frame_answer = FrameAnswer::queued;
};

/// `V` and four digits. Several firmwares give that answer, and their serial numbers tell some of them apart.
bool answers_like_lawicel(std::string_view version);

/// `answers` are the bytes as they came, with their line ends. An unknown firmware is not trusted to listen
/// silently, and gets no command that has a harmful meaning on a known one.
const Firmware& firmware_for(std::string_view answers);

} // namespace canvolt::slcan
