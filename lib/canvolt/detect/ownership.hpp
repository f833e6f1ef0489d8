#pragma once

// Decides whose each frame is, once the detector knows which devices are there.

#include "canvolt/detect/detector.hpp"
#include "canvolt/detect/doubt.hpp"

namespace canvolt {

struct Ownership {
    /// Whose frame it is; null while that is not known.
    const Claim* owner = nullptr;
    /// The claim of a sender that later frames could still confirm.
    const Claim* candidate = nullptr;
    /// Two confirmed senders have an equal right to it.
    bool is_tied = false;
    /// Its identifier is new, and further frames may show that a foreign node uses it.
    bool is_premature = false;
};

/// Decides by all that the detector has observed so far.
Ownership find_owner(const Detector& detector, const Frame& frame, const Claims& claims);

/// Notes that a frame went to its owner. Returns a doubt if the identifier has two senders that look alike,
/// or if it carried an unreadable frame before its owner was confirmed.
std::optional<Doubt> note_owned(Detector& detector, const Frame& frame, const Claim& owner);

/// For a frame that went to nobody: what is wrong, if it is on a confirmed device's identifier.
std::optional<Doubt> note_unowned(Detector& detector, const Frame& frame, const Claims& claims);

} // namespace canvolt
