#pragma once

#include <span>
#include <vector>

namespace canvolt::health {

/// One reading, or the mean of `weight` readings in a row.
struct Sample {
    /// Seconds; or coulombs, where a curve is drawn against the charge.
    double at;
    float value;
    float weight = 1;
};

/// In the order of `at`.
using Samples = std::span<const Sample>;

/// Those from `from` up to and including `to`.
Samples between(Samples samples, double from, double to);
/// The last `count`, or all if there are fewer.
Samples last_of(Samples samples, std::size_t count);

/// One signal over any length of time, in bounded memory. When it is full, neighbours are averaged, which moves
/// no straight line. The readings around its sharpest steps stay as they came, since those tell when a load
/// began.
class Trace {
public:
    static constexpr std::size_t least_capacity = 768;

    explicit Trace(std::size_t capacity = least_capacity) : capacity_{capacity} {}

    /// A reading from before the last one is left out.
    void add(double time, double value) {
        if (!samples_.empty() && time < samples_.back().at)
            return;
        if (samples_.size() == capacity_)
            make_room();
        samples_.push_back({time, static_cast<float>(value)});
    }
    void clear() { samples_.clear(); }

    [[nodiscard]] Samples samples() const { return samples_; }

private:
    void make_room();

    std::size_t capacity_;
    std::vector<Sample> samples_;
};

} // namespace canvolt::health
