// verdicts COUNT [FIRST]: how often check is wrong about packs that are computed from physics.
// verdicts --log SEED: one pack as a candump log, with the option to check it with on standard error.

#include "../physics/trial.hpp"

#include <iostream>
#include <map>

int main(int count, char** words) {
    const std::vector<std::string> arguments(words + 1, words + count);
    if (arguments.empty() || arguments.size() > 2) {
        std::cerr << "usage: verdicts COUNT [FIRST_SEED], or verdicts --log SEED\n";
        return 2;
    }
    if (arguments.front() == "--log") {
        const auto trial = physics::make_trial(std::stoull(arguments.back()));
        std::cout << to_log(trial);
        std::cerr << to_string(trial.fault) << (trial.limit.empty() ? "" : ", --max ") << trial.limit << '\n';
        return 0;
    }

    struct Tally {
        int healthy = 0;
        int false_failures = 0;
        int faulty = 0;
        int false_passes = 0;
    };
    std::map<std::string_view, Tally> tallies;
    const std::uint64_t first = arguments.size() == 2 ? std::stoull(arguments.back()) : 0;
    for (auto seed = first; seed < first + std::stoull(arguments.front()); ++seed) {
        const auto trial = physics::make_trial(seed);
        const auto wrong = wrong_verdict(trial);
        if (!wrong.empty())
            std::cout << "seed " << seed << ", " << trial.device << ", " << to_string(trial.fault) << ": "
                      << wrong << '\n';
        const bool is_healthy = trial.fault == physics::Fault::none;
        for (auto* tally : {&tallies[trial.vendor->family], &tallies["all"]}) {
            ++(is_healthy ? tally->healthy : tally->faulty);
            (is_healthy ? tally->false_failures : tally->false_passes) += wrong.empty() ? 0 : 1;
        }
    }
    for (const auto& [family, tally] : tallies)
        std::cout << family << ": " << tally.false_failures << " false failures in " << tally.healthy
                  << " healthy packs, " << tally.false_passes << " false passes in " << tally.faulty
                  << " faulty packs\n";
    return tallies["all"].false_failures + tallies["all"].false_passes == 0 ? 0 : 1;
}
