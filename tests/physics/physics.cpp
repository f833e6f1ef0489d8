#include "physics.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace physics {

double Random::uniform(double low, double high) {
    auto bits = state_ += 0x9E37'79B9'7F4A'7C15;
    bits = (bits ^ bits >> 30) * 0xBF58'476D'1CE4'E5B9;
    bits = (bits ^ bits >> 27) * 0x94D0'49BB'1331'11EB;
    return low + (high - low) * std::ldexp(static_cast<double>((bits ^ bits >> 31) >> 11), -53);
}

Load::Load(Random& random, double seconds, double most_amps, double most_coulombs) : steps_{{0, 0, 0}} {
    const bool has_steps = random.chance(0.7);
    if (random.chance(0.35)) {
        ripple_amps_ = random.uniform(0.1, has_steps ? 0.3 : 1) * most_amps;
        ripple_hertz_ = random.chance(0.5) ? random.uniform(2, 20) : random.uniform(20, 400);
    }
    for (double time = random.uniform(0, 3); has_steps && time < seconds + 5;) {
        const double drawn = steps_.back().coulombs_before + steps_.back().amps * (time - steps_.back().start);
        const double length = random.uniform(0.3, 4);
        const double wanted = random.chance(0.3) ? 0 : random.uniform(-1, 1) * (most_amps - ripple_amps_);
        steps_.push_back(
            {time, std::clamp(wanted, (-most_coulombs - drawn) / length, (most_coulombs - drawn) / length),
             drawn});
        time += length;
    }
}

Load Load::constant(double amps) {
    Load load;
    load.steps_ = {{0, amps, 0}};
    return load;
}

const Load::Step& Load::step_at(double time) const {
    return *std::prev(std::ranges::upper_bound(steps_, std::max(time, 0.0), {}, &Step::start));
}

double Load::amps(double time) const {
    return step_at(time).amps + ripple_amps_ * std::sin(2 * std::numbers::pi * ripple_hertz_ * time);
}

double Load::coulombs(double time) const {
    const auto& step = step_at(time);
    const double omega = 2 * std::numbers::pi * ripple_hertz_;
    return step.coulombs_before + step.amps * (time - step.start) -
           ripple_amps_ / omega * std::cos(omega * time);
}

Stack::Stack(Random& random, int count, Cell typical) {
    for (int index = 0; index < count; ++index)
        cells.push_back({typical.volts * (1 + random.noise(0.003)), typical.farads * (1 + random.noise(0.01)),
                         typical.ohms * (1 + random.noise(0.05))});
}

std::vector<double> Stack::volts(const Load& load, double time) const {
    const double amps = load.amps(time);
    const double coulombs = load.coulombs(time);
    std::vector<double> all;
    all.reserve(cells.size());
    for (const auto& cell : cells)
        all.push_back(cell.volts - coulombs / cell.farads - amps * cell.ohms);
    return all;
}

} // namespace physics
