#pragma once

#include "canvolt/protocol/undo.hpp"

namespace canvolt {

/// Moves the host's link between bit rates, and back at the end of its scope unless told to `stay`.
/// On a virtual interface and in a dry run it moves nothing.
class LinkMover {
public:
    explicit LinkMover(Session& session);

    /// Absent on a virtual interface.
    [[nodiscard]] std::optional<Bitrate> original_rate() const;
    /// Throws now if a later move to `rate` would not be permitted.
    void require_control_for(Bitrate rate) const;
    void move_to(Bitrate rate, bool listen_only = false);
    void stay() { back_.dismiss(); }

private:
    Session& session_;
    std::optional<Link> original_;
    std::optional<Link> current_;
    Undo back_;
};

} // namespace canvolt
