#include "canvolt/family/brusa/brusa.hpp"

namespace canvolt::brusa {
namespace {

Weight weigh_actual(const Frame& frame) {
    const auto mains = u16be(2)(frame);
    constexpr auto why = "a voltage or a current is beyond any that a charger has";
    SuspectValues suspects;
    suspects.add_if(u16be(0)(frame) > 5000, u16be(0), why);
    suspects.add_if(mains > 5000, u16be(2), why);
    suspects.add_if(u16be(4)(frame) > 10'000, u16be(4), why);
    suspects.add_if(!within(i16be(6)(frame), -1000, 15'000), i16be(6), why);
    if (suspects)
        return {Evidence::none, suspects};
    if (within(mains, 850, 2800))
        return Evidence::strong;
    return evidence_if(mains == 0 && u16be(0)(frame) == 0 && u16be(4)(frame) > 0, Evidence::fair,
                       Evidence::weak);
}

Evidence weigh_limits(const Frame& frame) {
    if (u16be(0)(frame) > 1000 || frame.data[2] > 200 || u16be(6)(frame) > 5000)
        return Evidence::none;
    return evidence_if(within(frame.data[3], 80, 160), Evidence::fair, Evidence::weak); // a 12 V battery
}

Weight weigh_temperatures(const Frame& frame) {
    int missing = 0;
    int zero = 0;
    SuspectValues suspects;
    for (const auto& signal : temperatures.signals) {
        const auto value = signal.place(frame);
        suspects.add_if(value != no_sensor && !within(value, -400, 1500), signal.place,
                        "a temperature is outside the range from -40 to 150 °C");
        missing += value == no_sensor ? 1 : 0;
        zero += value == 0 ? 1 : 0;
    }
    if (suspects)
        return {Evidence::none, suspects};
    return missing > 0 ? Evidence::strong : evidence_if(zero == 0, Evidence::fair, Evidence::weak);
}

Weight weigh(const Message& message, const Frame& frame) {
    if (payload_word(frame) == 0)
        return evidence_if(frame.length < 8, Evidence::weak);
    if (&message == &status)
        return evidence_if(frame.data[3] <= 1, Evidence::fair, Evidence::weak);
    if (&message == &actual)
        return weigh_actual(frame);
    if (&message == &limits)
        return weigh_limits(frame);
    if (&message == &temperatures)
        return weigh_temperatures(frame);
    if (&message == &errors)
        return evidence_if((payload_word(frame) & ~errors.signals.begin()->flag_mask) == 0, Evidence::fair,
                           Evidence::weak);
    return evidence_if(bits(0, 0, 4)(frame) == 0 && u16be(1)(frame) <= 500 && u16be(3)(frame) <= 10'000 &&
                           u16be(5)(frame) <= 1500,
                       Evidence::strong);
}

} // namespace

bool Brusa::uses(CanId id) const {
    return !id.extended && position_of(id) < last_bms * last_charger && messages[id.value & 0xF] != nullptr;
}

Match Brusa::examine(const Frame& frame, std::uint64_t /*previous*/) const {
    const auto* message = messages[frame.id.value & 0xF];
    const auto position = position_of(frame.id);
    return match_if_length_fits(message, frame, charger_at(position), static_cast<std::uint16_t>(position),
                                [&] { return weigh(*message, frame); });
}

} // namespace canvolt::brusa
