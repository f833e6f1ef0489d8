#include "canvolt/decode/early_frames.hpp"

namespace canvolt {
namespace {

// Together at most 3 MiB. A sender that has sent the most without being confirmed is most likely foreign.
constexpr std::size_t most_senders = 256;
constexpr std::size_t most_frames_a_sender = 64;

} // namespace

void EarlyFrames::keep(const Frame& frame, const Claim& claim, Time steady) {
    const std::pair key{claim.sender(), frame.bus};
    if (by_sender_.size() == most_senders && !by_sender_.contains(key))
        by_sender_.erase(std::ranges::max_element(
            by_sender_, {}, [](const auto& sender) { return sender.second.entries.size(); }));
    auto& kept = by_sender_[key];
    if (kept.entries.size() < most_frames_a_sender)
        kept.entries.push_back({frame, claim, steady});
    else if (!kept.first_lost && claim.match.evidence > Evidence::none)
        kept.first_lost = {frame, claim, steady};
}

EarlyFrames::Kept EarlyFrames::take(std::string_view bus, std::uint32_t sender) {
    auto node = by_sender_.extract({sender, bus});
    return node ? std::move(node.mapped()) : Kept{};
}

} // namespace canvolt
