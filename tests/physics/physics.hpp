#pragma once

// Cells under load, as a model for tests. It shares no code with the library. Times are in seconds.

#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <vector>

namespace physics {

/// SplitMix64, so that a seed gives the same pack with every standard library.
class Random {
public:
    explicit Random(std::uint64_t seed) : state_{seed} {}

    double uniform(double low, double high);
    /// From `low` to `high`, both included.
    int integer(int low, int high) { return low + static_cast<int>(uniform(0, high - low + 1)); }
    bool chance(double probability) { return uniform(0, 1) < probability; }
    /// Nearly normal, with a mean of 0.
    double noise(double deviation) { return deviation * (uniform(-1, 1) + uniform(-1, 1) + uniform(-1, 1)); }
    double one_of(std::initializer_list<double> values) {
        return std::data(values)[integer(0, static_cast<int>(values.size()) - 1)];
    }

private:
    std::uint64_t state_;
};

/// A discharge current: rest, steps of random size and length, ripple, or steps with ripple on top.
class Load {
public:
    /// It never draws or returns more than `most_coulombs` in all.
    Load(Random& random, double seconds, double most_amps, double most_coulombs);
    static Load constant(double amps);

    [[nodiscard]] double amps(double time) const;
    [[nodiscard]] double coulombs(double time) const;

private:
    struct Step {
        double start;
        double amps;
        double coulombs_before;
    };

    Load() = default;
    [[nodiscard]] const Step& step_at(double time) const;

    std::vector<Step> steps_;
    double ripple_amps_ = 0;
    double ripple_hertz_ = 1;
};

struct Cell {
    double volts;
    double farads;
    double ohms;
};

/// Cells in series, each a capacitor behind a resistor. A battery cell is a very large capacitor.
struct Stack {
    /// The cells differ from `typical` as those of a healthy module do.
    Stack(Random& random, int count, Cell typical);

    [[nodiscard]] std::vector<double> volts(const Load& load, double time) const;

    std::vector<Cell> cells;
};

} // namespace physics
