#include "canvolt/layout/blank_frame.hpp"

namespace canvolt {

BlankFrame::BlankFrame(CanId id, const Message& layout, std::uint8_t filler)
    : message{&layout}, frame{id, {}}, signals{layout.signals.begin(), layout.signals.end()} {
    frame.length = layout.length.most;
    std::fill_n(frame.data.begin(), frame.length, filler);
}

BlankFrame::BlankFrame(const Placement& placement) : BlankFrame{placement.id, *placement.message} {
    if (placement.selector.width > 0)
        put(placement.selector, placement.selector_value);
    if (!placement.own_signals.empty())
        signals = placement.own_signals;
    skip = placement.skip;
    swapped = placement.swapped;
    count_scale = placement.count_scale;
}

BlankFrame& BlankFrame::put(Bits place, std::int64_t raw) {
    place.put(frame, raw);
    return *this;
}

Bits BlankFrame::place_of(Bits in_layout) const {
    in_layout.byte = static_cast<std::uint8_t>(in_layout.byte + skip);
    return swapped ? in_layout.swapped() : in_layout;
}

} // namespace canvolt
