#include "canvolt/poll/other_identifiers.hpp"

#include "canvolt/can/frame_text.hpp"

namespace canvolt {
namespace {

/// Replies can collide or get lost.
constexpr unsigned rounds_of_asking = 3;

/// The gate knows nothing of a family at these identifiers, so the replies are put to it as well.
bool is_harmless(Gate& gate, const Client& client, const Frame& question) {
    const auto passes = [&](const Frame& frame) { return !gate.objection_to({frame, &client.family()}); };
    const auto effect = client.side_effect_of(question);
    return passes(question) && (!effect || std::ranges::all_of(effect->replies, passes));
}

/// Returns the questions and all that came after them. The identifiers that the gate refuses go to `barred`.
std::vector<Frame> ask_under(Session& session, const Family& family, std::vector<std::string>& barred) {
    const auto client = family.client(session);
    const auto probes =
        client->probes({.early = false, .round = 0, .scope = {}, .thorough = false, .found = {}});
    std::vector<Frame> frames;
    const auto keep = [&frames](const Frame& frame) {
        frames.push_back(frame);
        return false;
    };
    for (auto question : probes.frames) {
        for (unsigned round = 0; round < rounds_of_asking; ++round) {
            if (!is_harmless(session.gate(), *client, question)) {
                barred.push_back(to_string(question.id));
                break;
            }
            session.send(question, family);
            question.time = session.now();
            question.bus = session.bus().name();
            question.direction = Direction::sent;
            frames.push_back(question);
            session.await(keep, std::max(probes.reply_delay, probes.latest_reply) + session.timeout() / 10);
        }
    }
    return frames;
}

} // namespace

void ask_on_other_identifiers(Scanner& scanner) {
    if (scanner.is_passive())
        return;
    for (const auto* family : scanner.pack().families().in_use()) {
        std::vector<std::string> barred;
        for (const auto& option : family->usual_identifiers()) {
            const Families moved{{option}};
            const auto frames = ask_under(scanner.session(), *moved.in_use().front(), barred);
            for (auto& found : find_moved_devices(*family, frames)) {
                if (found.has_replied)
                    scanner.pack().decoder().unknown_traffic().add_moved(std::move(found));
            }
        }
        if (!barred.empty())
            scanner.session().notify(
                text("did not look for moved {} devices on {}, since that could disturb another device",
                     family->name(), join(barred)));
    }
}

} // namespace canvolt
