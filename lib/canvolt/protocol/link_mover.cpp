#include "canvolt/protocol/link_mover.hpp"

namespace canvolt {

LinkMover::LinkMover(Session& session, InDryRun in_dry_run)
    : session_{session}, only_pretends_{session.dry_run() && in_dry_run == InDryRun::stay},
      original_{session.bus().link()}, current_{original_}, back_{session, "restore the link", [this] {
                                                                      if (current_ != original_)
                                                                          session_.bus().set_link(*original_);
                                                                  }} {}

std::optional<Bitrate> LinkMover::original_rate() const {
    return original_ ? std::optional{original_->rate} : std::nullopt;
}

void LinkMover::require_control_for(Bitrate rate) const {
    if (original_ && original_->rate != rate)
        session_.bus().require_link_control();
}

void LinkMover::move_to(Bitrate rate, bool listen_only) {
    const Link wanted{rate, listen_only};
    if (!current_ || only_pretends_)
        return;
    current_ = session_.bus().link(); // a procedure in between may have moved it with a mover of its own
    if (current_ == wanted)
        return;
    session_.bus().require_link_control();
    current_ = wanted; // first, so that a move that fails halfway is undone too
    session_.bus().set_link(wanted);
}

} // namespace canvolt
