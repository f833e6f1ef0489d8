#pragma once

#include "canvolt/protocol/undo.hpp"

namespace canvolt {

/// Moves the host's link between bit rates, and back at the end of its scope unless told to `stay`.
/// On a virtual interface and in a dry run it moves nothing. It refuses a link that could not be put back.
class LinkMover {
public:
    /// Devices do not change their rate in a dry run, but it must still be found.
    enum class InDryRun : std::uint8_t { stay, move };

    explicit LinkMover(Session& session, InDryRun in_dry_run = InDryRun::stay);

    /// Absent on a virtual interface.
    [[nodiscard]] std::optional<Bitrate> original_rate() const;
    /// Throws now if a later move to `rate` would not be permitted.
    void require_control_for(Bitrate rate) const;
    void move_to(Bitrate rate, bool listen_only = false);
    void stay() { back_.dismiss(); }

private:
    Session& session_;
    bool only_pretends_;
    std::optional<Link> original_;
    std::optional<Link> current_;
    Undo back_;
};

} // namespace canvolt
