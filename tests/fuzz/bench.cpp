#include "target.hpp"

#include "canvolt/sim/sim_bus.hpp"

namespace canvolt::fuzz {
namespace {

void read_bench(const std::string& input) {
    SimBus bus{Bench{input, "bench"}};
    Frame frame;
    for (int count = 0; count < 50 && bus.receive(frame, bus.now() + 100ms); ++count) {
    }
    const auto saved = bus.bench().to_text();
    try {
        const Bench again{saved, "again"};
    } catch (const Error&) {
        require(bus.bench().clock > Time{24h * 365 * 999});
    }
}

const Target bench{"bench", read_bench};

} // namespace
} // namespace canvolt::fuzz
