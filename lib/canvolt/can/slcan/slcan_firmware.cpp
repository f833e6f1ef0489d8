#include "canvolt/can/slcan/slcan_firmware.hpp"

#include <algorithm>
#include <array>
#include <fnmatch.h>
#include <string>

namespace canvolt::slcan {
namespace {

using enum Firmware::ListenOnly;
using enum Firmware::FrameAnswer;

/// Receive queue full and data overrun; error warning, error passive and bus error.
constexpr StatusBits lawicel_status{0x01 | 0x08, 0x04 | 0x20 | 0x80};
/// The controller's own register EFLG.
constexpr StatusBits mcp2515_status{0x40 | 0x80, 0x3F, true};

constexpr const char* lawicel_version = "*V[0-9][0-9][0-9][0-9]\r*";
/// A CAN232 passes no frame on without it. A WeAct would take it as the command to start its bootloader.
constexpr std::string_view pass_frames_on = "X1";
/// A CANdapter would take it as the command to add timestamps.
constexpr std::string_view retransmit = "A1";

/// The first row that matches is taken.
constexpr std::array firmwares{
    // Its README offers `M1`, but opening the channel sets normal mode again. It ignores `L`.
    Firmware{.name = "CANable",
             .answers = "*normaldotcom/canable*",
             .listen_only = none,
             .before_opening = retransmit},
    // `L` sets up bus load reports and `F` sets a filter. Both succeed.
    Firmware{.name = "CANable 2.5",
             .answers = "*+Board:*",
             .listen_only = by_mode_m1,
             .listens_silently = true,
             .before_opening = retransmit},
    // Without `A1`, a frame that loses arbitration is dropped.
    Firmware{.name = "WeAct USB2CANFD",
             .answers = "*WeAct*",
             .listen_only = by_mode_m1,
             .before_opening = retransmit,
             .frame_answer = sent},
    Firmware{.name = "CANdapter", .answers = "*\x06*"},
    // It refuses `L`, takes any `M` as an acceptance code, and answers `F00` whatever has happened.
    Firmware{.name = "esp32-slcan", .answers = "*V1234\r*", .listen_only = none},
    // latonita's sketch and Seeed's copy answer with the examples from Lawicel's manual. `L` opens in normal
    // mode. They refuse a frame when they have waited too long for the controller, which still sends it.
    Firmware{.name = "Arduino with MCP2515",
             .answers = "*V1013\rNA123\r*",
             .at_start = pass_frames_on,
             .status = mcp2515_status,
             .frame_answer = doubtful},
    Firmware{.name = "USBtin",
             .answers = "*V0100\r*",
             .listens_silently = true,
             .status = {lawicel_status.overrun, lawicel_status.bus_errors, true}},
    Firmware{.name = "Lawicel",
             .answers = "*V101[0-9]\r*",
             .listens_silently = true,
             .at_start = pass_frames_on,
             .status = lawicel_status},
    Firmware{.name = "unknown, like Lawicel's",
             .answers = lawicel_version,
             .at_start = pass_frames_on,
             .status = lawicel_status},
    Firmware{.name = "unknown", .status = lawicel_status},
};

bool matches(const char* pattern, std::string_view answers) {
    std::string whole{answers};
    std::erase_if(whole, [](char byte) { return byte == '\n' || byte == '\0'; });
    return ::fnmatch(pattern, whole.c_str(), 0) == 0;
}

} // namespace

bool answers_like_lawicel(std::string_view version) {
    return matches(lawicel_version, version);
}

const Firmware& firmware_for(std::string_view answers) {
    return *std::find_if(firmwares.begin(), firmwares.end() - 1,
                         [answers](const Firmware& known) { return matches(known.answers, answers); });
}

} // namespace canvolt::slcan
