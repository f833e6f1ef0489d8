#pragma once

#include "canvolt/protocol/undo.hpp"

namespace canvolt {

/// Changes the bit rate of the host's link, and changes it back at the end of its scope unless `stay` was
/// called. It does nothing on a virtual interface. It refuses a link that it could not restore.
class LinkMover {
public:
    /// A dry run changes no device's rate, so the link stays. Only a search at other rates moves it in a dry
    /// run too.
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
