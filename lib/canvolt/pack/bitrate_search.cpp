#include "canvolt/pack/bitrate_search.hpp"

#include "canvolt/protocol/link_mover.hpp"

namespace canvolt {

bool find_bitrate(Survey& survey) {
    auto& session = survey.session();
    LinkMover link{session};
    if (!link.original_rate()) {
        session.notify(text("{} is virtual and has no bit rate", session.bus().name()));
        return true;
    }
    std::vector<Bitrate> rates{250_kbps, 500_kbps, 125_kbps, 1000_kbps};
    std::stable_partition(rates.begin(), rates.end(),
                          [&](Bitrate rate) { return rate == link.original_rate(); });
    const auto settle_on = [&](Bitrate rate) {
        link.move_to(rate);
        link.stay();
        session.notify(text("{} runs at {}", session.bus().name(), to_string(rate)));
        return true;
    };

    // A sender at the wrong rate destroys other nodes' frames, so listen at every rate before sending at any.
    std::vector<Bitrate> silent;
    for (const auto rate : rates) {
        link.move_to(rate, true);
        bool quiet = true;
        for (const auto deadline = session.now() + Survey::shortest_search;
             const auto frame = session.receive(deadline); quiet = false) {
            if (frame->type != FrameType::error)
                return settle_on(rate);
        }
        if (quiet && !survey.is_passive())
            silent.push_back(rate);
    }
    for (const auto rate : silent) {
        link.move_to(rate);
        if (succeeds_despite_silence([&] { return !survey.search().empty(); }))
            return settle_on(rate);
    }
    return false;
}

} // namespace canvolt
