#pragma once

#include "canvolt/can/slcan/slcan_adapter.hpp"

namespace canvolt::slcan {

/// Opens and closes an adapter's CAN channel, in whichever of the two dialects it speaks.
///
/// A Lawicel answers each command, and `L` opens it listen-only. A CANable answers none and ignores `L`; `M1`
/// makes it listen-only from the next `O`.
class Channel {
public:
    /// Closes a channel that another program left open.
    explicit Channel(Adapter& adapter);

    void open(Bitrate rate, bool listen_only);
    /// Frames that the adapter has not sent yet are dropped.
    void close();

    [[nodiscard]] bool is_answered() const { return is_answered_; }

private:
    bool answers_after_all(Bitrate rate);
    /// Returns false if an answer fails to come.
    bool open_with_answers(Bitrate rate, bool listen_only);
    Adapter::Answer open_listen_only();
    void open_blindly(Bitrate rate, bool listen_only);
    void tell_and_pause(std::string_view command);

    Adapter& adapter_;
    bool is_answered_ = false;
    bool is_in_silent_mode_ = false;
};

} // namespace canvolt::slcan
