#pragma once

#include "canvolt/can/slcan/slcan_adapter.hpp"
#include "canvolt/can/slcan/slcan_firmware.hpp"

namespace canvolt::slcan {

/// Opens and closes an adapter's CAN channel, with the commands that its firmware understands.
class Channel {
public:
    /// Closes a channel that another program left open, and identifies the firmware.
    Channel(Adapter& adapter, Notify notify);

    /// The channel is open afterwards. If `listen_only` cannot be relied on, the user is warned before it
    /// opens.
    void open(Bitrate rate, bool listen_only);
    /// Most firmwares drop the frames that they have not sent yet.
    void close();

    [[nodiscard]] const Firmware& firmware() const { return *firmware_; }
    /// A Lawicel answers every command, and a CANable only `V`.
    [[nodiscard]] bool answers_commands() const { return answers_commands_; }

private:
    void identify();
    bool answers_rate_command(const std::string& rate_command);
    void set_up(bool listen_only);
    Adapter::Answer send(std::string_view command);
    void send_optional(std::string_view command);
    void warn_of_disturbance();

    Adapter& adapter_;
    Notify notify_;
    const Firmware* firmware_ = &firmware_for("");
    bool answers_commands_ = false;
    bool has_been_opened_ = false;
    bool is_in_silent_mode_ = false;
    bool has_warned_ = false;
};

} // namespace canvolt::slcan
