#include "../physics/trial.hpp"

#include <doctest/doctest.h>

// tests/measure/verdicts.cpp runs any number of seeds, and prints a seed's log.
TEST_CASE("check passes healthy packs under load, and names the fault of faulty ones") {
    // Enough for each of SECH's ten faults, and so for every fault of every family.
    for (std::uint64_t seed = 0; seed < 120; ++seed) {
        CAPTURE(seed);
        CHECK(physics::wrong_verdict(physics::make_trial(seed)) == "");
    }
}
