#include "canvolt/pack/survey.hpp"

#include "canvolt/can/frame_text.hpp"

#include <utility>

namespace canvolt {
namespace {

/// Longer than the usual periods of devices that talk by themselves.
constexpr Duration first_listen = 700ms;
/// Replies collide and frames get lost, so the asking goes on until this many rounds have brought nothing new.
constexpr unsigned quiet_rounds = 6;
constexpr unsigned quiet_rounds_when_early = 4;
constexpr unsigned most_rounds = 40;

} // namespace

Survey::Survey(Session& session, Pack& pack) : session_{session}, pack_{pack} {
    for (const auto* family : pack.families().in_use())
        clients_.push_back(family->client(session));
    // A device that is asked can prove itself, so a stranger's frame need never pass for one.
    pack_.decoder().require_evidence(true);
    pack_.decoder().set_witness([this](const Frame& frame, const Family* family, const Match& /*match*/) {
        has_heard_strangers_ |=
            family == nullptr && frame.direction == Direction::received && frame.type != FrameType::error;
    });
    session_.set_observer([this](const Frame& frame) {
        pack_.decoder().take(frame);
        pack_.decoder().release(frame.time);
    });
}

Survey::~Survey() {
    session_.set_observer({});
    pack_.decoder().set_witness({});
}

void Survey::stay_passive() {
    passive_ = true;
    pack_.decoder().require_evidence(false);
}

Client& Survey::client_of(std::string_view family) const {
    return **std::ranges::find(clients_, family, [](const auto& client) { return client->family().name(); });
}

void Survey::listen(Duration span) {
    session_.listen(span);
    pack_.decoder().release(session_.now());
}

void Survey::listen_first() {
    const auto link = session_.bus().link();
    if (listened_at_ && *listened_at_ == link)
        return;
    listened_at_ = link;
    const auto start = session_.now();
    listen(first_listen);
    for (const auto& family : pack_.families().all()) {
        // Also for a family that -f leaves out, since its slow identifiers must be heard before anything is
        // sent.
        if (family->traits().talk_cycle > 0s && session_.has_heard_from(*family))
            listen(start + family->traits().talk_cycle - session_.now());
    }
}

std::vector<Survey::Target> Survey::targets_for(std::span<const Selector> selectors, bool early) const {
    const auto is_wide = [](const Selector& selector) { return selector.address.is_everyone(); };
    // Those who could mistake a wide search's probes are looked for first, wanted or not.
    const bool guard = early && std::ranges::any_of(selectors, [&](const Selector& selector) {
                           return is_wide(selector) && selector.family->traits().probes_far;
                       });
    std::vector<Target> targets;
    for (const auto& client : clients_) {
        Target target{client.get(), {}};
        bool wide = selectors.empty() || guard;
        for (const auto& selector : selectors) {
            if (selector.family != &client->family())
                continue;
            wide = wide || is_wide(selector);
            target.scope.push_back(selector.address);
        }
        if (wide)
            target.scope.clear();
        if (wide || !target.scope.empty())
            targets.push_back(std::move(target));
    }
    return targets;
}

bool Survey::send_if_free(const Frame& query, const Family& family) {
    if (!query.id.valid())
        return false;
    const auto rival = session_.rival_on(query.id, family);
    if (rival.empty())
        session_.send(query);
    else if (left_out_.insert(query.id).second)
        unreported_[{family.name(), rival}].push_back(to_string(query.id));
    return rival.empty();
}

void Survey::report_left_out() {
    for (const auto& [who, ids] : std::exchange(unreported_, {}))
        session_.notify(
            text("left out the questions to {} on {}, which {} uses", who.first, join(ids), who.second));
}

void Survey::await_answers(std::span<const std::string_view> families, Duration at_least) {
    const auto answers = [&] {
        std::uint64_t sum = 0;
        for (const auto family : families)
            sum += pack_.roster().answers(family);
        return sum;
    };
    const auto lull = session_.timeout() / 10;
    listen(std::max(at_least, lull));
    const auto deadline = session_.now() + 1s;
    for (std::uint64_t before = 0; session_.now() < deadline;) {
        before = answers();
        listen(lull);
        if (answers() == before)
            return;
    }
}

void Survey::probe(const std::vector<Target>& targets, bool early) {
    const auto start = session_.now();
    auto& roster = pack_.roster();
    auto earliest_end = start;
    std::map<std::string_view, std::uint64_t> facts;
    for (unsigned round = 0, quiet = 0; round < most_rounds; ++round, ++quiet) {
        Duration reply_delay{};
        bool has_asked = false;
        std::vector<std::string_view> prompt_families;
        for (const auto& [client, scope] : targets) {
            const auto name = client->family().name();
            const auto probes = client->probes({early, round, scope, thorough_, roster.devices_of(name)});
            if (probes.frames.empty() && !facts.contains(name))
                continue;
            if (std::exchange(facts[name], roster.facts(name)) != roster.facts(name))
                quiet = 0;
            if (quiet >= (early ? quiet_rounds_when_early : quiet_rounds))
                continue;
            if (probes.latest_reply == 0s)
                prompt_families.push_back(name);
            reply_delay = std::max(reply_delay, probes.reply_delay);
            earliest_end = std::max(earliest_end, start + probes.latest_reply + session_.timeout() / 10);
            for (const auto& frame : probes.frames) {
                has_asked = send_if_free(frame, client->family()) || has_asked;
                session_.catch_up();
            }
        }
        if (has_asked)
            await_answers(prompt_families, reply_delay);
        else if (session_.now() < earliest_end)
            listen(earliest_end - session_.now());
        else
            return;
    }
}

void Survey::reserve_identifiers() {
    for (const auto& client : clients_) {
        for (const auto& found : pack_.roster().devices_of(client->family().name())) {
            for (const auto id : client->listens_on(found.address()))
                session_.reserve(id, found.device);
        }
    }
}

std::vector<Found> Survey::search(std::span<const Selector> selectors) {
    for (const auto& target : targets_for(selectors, false))
        pack_.roster().forget(target.client->family().name());
    return search_further(selectors);
}

std::vector<Found> Survey::search_further(std::span<const Selector> selectors) {
    const auto start = session_.now();
    listen_first();
    if (!passive_) {
        probe(targets_for(selectors, true), true);
        reserve_identifiers();
        probe(targets_for(selectors, false), false);
        report_left_out();
    }
    listen(start + (passive_ ? 1900ms : shortest_search) - session_.now());
    return pack_.roster().devices();
}

void fail_as_not_found(const Selector& selector, std::string_view where) {
    fail(Status::no_answer, "found no {} on {}; scan shows what is there", to_string(selector), where);
}

void fail_as_empty(std::string_view where, bool live) {
    if (!live)
        fail(Status::no_answer,
             "found no device in {}; decode --all shows its frames, and -f takes them without evidence", where);
    fail(Status::no_answer,
         "found no device on {}; check the power, the wiring and termination, the bit rate (scan --bitrate "
         "auto), and -f for identifiers that are not the default ones",
         where);
}

} // namespace canvolt
