#include "canvolt/detect/doubt.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt {

std::string to_string(const Doubt& doubt) {
    const auto id = to_string(doubt.id);
    switch (doubt.kind) {
    case Doubt::Kind::unreadable:
        if (!doubt.suspects.empty())
            return text("{} in its {} message on {} cannot be true: {}", doubt.suspects, doubt.message, id,
                        doubt.why);
        return text("its {} message on {} is unreadable: {}", doubt.message, id, doubt.why);
    case Doubt::Kind::two_senders:
        return text("two senders use {}, its {} message; the other's frames are left out", id, doubt.message);
    case Doubt::Kind::twins:
        return text("two senders use {}, its {} message, and cannot be told apart; its values are from both",
                    id, doubt.message);
    case Doubt::Kind::foreign_node:
        return text("another sender uses {}, the identifier of its {} message; those frames are left out", id,
                    doubt.message);
    case Doubt::Kind::contradiction:
        return std::string{doubt.why};
    case Doubt::Kind::not_kept:
        break;
    }
    return text("it was recognised too late for its first {} messages to be read; -f {} reads them all",
                doubt.message, doubt.device.family);
}

} // namespace canvolt
