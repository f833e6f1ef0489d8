#include "canvolt/poll/scanner.hpp"

#include "canvolt/can/frame_text.hpp"

#include <utility>

namespace canvolt {
namespace {

/// Replies collide and frames get lost, so the asking goes on until this many rounds have brought nothing new.
constexpr unsigned quiet_rounds = 6;
constexpr unsigned quiet_rounds_when_early = 4;
constexpr unsigned most_rounds = 40;
/// Answers that keep coming for longer than this are another host's.
constexpr Duration longest_flood_of_answers = 1s;

/// Counts the rounds of a search that have found nothing new.
class QuietRounds {
public:
    explicit QuietRounds(const DeviceList& device_list) : device_list_{device_list} {}

    /// Call it once a round. Returns how many rounds in a row have found nothing new in the asking families.
    unsigned count(const std::set<std::string_view>& askers) {
        const bool is_first = askers_.empty();
        askers_.insert(askers.begin(), askers.end());
        std::uint64_t facts = 0;
        for (const auto family : askers_)
            facts += device_list_.facts(family);
        quiet_ = std::exchange(facts_, facts) != facts || is_first ? 0 : quiet_ + 1;
        return quiet_;
    }

private:
    const DeviceList& device_list_;
    std::set<std::string_view> askers_;
    std::uint64_t facts_ = 0;
    unsigned quiet_ = 0;
};

bool has_left_identifiers(const Family& family, const Family& by_default) {
    for (CanId id{0, false}; id.valid(); ++id.value) {
        if (by_default.uses(id) && !family.uses(id))
            return true;
    }
    return false;
}

} // namespace

Scanner::Scanner(Session& session, Pack& pack) : session_{session}, pack_{pack} {
    for (const auto& family : pack.families().all()) {
        if (auto* waker = clients_.emplace_back(family->client(session))->waker())
            wakers_.push_back(waker);
    }
    for (auto& family : make_families()) {
        if (!pack.families().stated() || !has_left_identifiers(pack.families().named(family->name()), *family))
            continue;
        unmoved_clients_.push_back(family->client(session));
        unmoved_families_.push_back(std::move(family));
    }
    // A device that is asked can prove itself, so a foreign frame is never taken for a device's.
    pack_.decoder().require_evidence(true);
    pack_.decoder().set_witness([this](const Frame& frame, const Family* family, const Match& /*match*/) {
        if (family == nullptr && frame.direction == Direction::received && frame.type != FrameType::error)
            note_unclaimed(frame);
    });
    attach();
}

void Scanner::attach() {
    std::vector<const Client*> consulted;
    for (const auto* clients : {&clients_, &unmoved_clients_}) {
        for (const auto& client : *clients)
            consulted.push_back(client.get());
    }
    session_.gate().consult(std::move(consulted));
    session_.set_observer([this](const Frame& frame) {
        if (tap_)
            tap_(frame);
        std::optional<Frame> as_user_set_it;
        for (auto* waker : wakers_)
            as_user_set_it = as_user_set_it ? as_user_set_it : waker->hear(frame);
        pack_.decoder().take(as_user_set_it ? *as_user_set_it : frame);
        pack_.decoder().release(frame.time);
    });
}

void Scanner::note_unclaimed(const Frame& frame) {
    std::vector<Device> senders;
    for (const auto* family : pack_.families().in_use()) {
        if (const auto match = family->recognise(frame); match && !is_from_host(match.message->role))
            senders.push_back({family->name(), match.device});
    }
    // A bus with more unknown senders than that has foreign traffic for certain.
    possible_senders_.insert(possible_senders_.size() < most_devices ? std::move(senders)
                                                                     : std::vector<Device>{});
}

bool Scanner::has_heard_foreign_traffic() const {
    // A device that sends once a second or less may be heard before it has answered, and so proved itself.
    const auto found = pack_.device_list().devices();
    const auto is_found = [&found](const Device& device) {
        return std::ranges::count(found, device, &DeviceInfo::device) > 0;
    };
    return session_.has_hidden_frames() || std::ranges::any_of(possible_senders_, [&](const auto& senders) {
               return std::ranges::none_of(senders, is_found);
           });
}

Scanner::~Scanner() {
    session_.gate().consult({});
    session_.set_observer({});
    pack_.decoder().set_witness({});
}

void Scanner::stay_passive() {
    passive_ = true;
    pack_.decoder().require_evidence(false);
}

Client& Scanner::client_of(std::string_view family) const {
    return **std::ranges::find(clients_, family, [](const auto& client) { return client->family().name(); });
}

void Scanner::listen(Duration span) {
    session_.listen(span);
    pack_.decoder().release(session_.now());
    for (auto* waker : wakers_)
        waker->keep_awake();
}

void Scanner::listen_first() {
    const auto link = session_.bus().link();
    if (listened_at_ && *listened_at_ == link)
        return;
    listened_at_ = link;
    const auto start = session_.now();
    session_.gate().start_afresh();
    listen(Gate::longest_silence);
    for (const auto& family : pack_.families().all()) {
        // Also for a family that -f leaves out, since its slow identifiers must be heard before anything is
        // sent.
        if (family->traits().talk_cycle > 0s && session_.gate().has_heard_from(*family))
            listen(start + family->traits().talk_cycle - session_.now());
    }
}

std::vector<Scanner::Target> Scanner::targets_for(std::span<const Selector> selectors) const {
    std::vector<Target> targets;
    for (const auto* family : pack_.families().in_use()) {
        Target target{&client_of(family->name()), {}};
        bool wide = selectors.empty();
        for (const auto& selector : selectors) {
            if (selector.family != family)
                continue;
            wide = wide || selector.address.is_everyone();
            target.scope.push_back(selector.address);
        }
        if (wide)
            target.scope.clear();
        if (wide || !target.scope.empty())
            targets.push_back(std::move(target));
    }
    return targets;
}

bool Scanner::send_if_free(const Frame& query, const Family& family) {
    if (!query.id.valid())
        return false;
    const auto objection = session_.gate().objection_to({query, &family});
    if (!objection) {
        session_.send(query, family);
    } else if (left_out_.insert(query.id).second) {
        if (hidden_ != nullptr && !could_reach_fresh_module(query, family) &&
            std::ranges::count(pack_.device_list().devices(), objection->bystander, &DeviceInfo::name) > 0) {
            (*hidden_)[objection->bystander].push_back(text("{} on {}", family.name(), to_string(query.id)));
            return false;
        }
        const auto way_around = client_of(family.name()).way_around(query);
        const auto why = text("{}; to ask them, take that device off the bus{}{}", objection->clause(),
                              way_around.empty() ? "" : ", or ", way_around);
        unreported_[{family.name(), why}].push_back(to_string(query.id));
    }
    return !objection;
}

bool Scanner::could_reach_fresh_module(const Frame& query, const Family& family) const {
    const auto factory = family.traits().factory_address;
    const auto polls = factory ? client_of(family.name()).polls(*factory) : std::vector<Frame>{};
    return polls.empty() || std::ranges::count(polls, query.id, &Frame::id) > 0;
}

void Scanner::report_left_out() {
    for (const auto& [about, ids] : std::exchange(unreported_, {}))
        session_.notify(text("left out the questions to {} on {}, {}", about.first, join(ids), about.second));
}

Scanner::Round Scanner::plan_round(std::span<const Target> targets, Pass pass, unsigned number) const {
    Round round;
    for (const auto& [client, scope] : targets) {
        const auto& family = client->family();
        const auto probes = client->probes(
            {pass == Pass::early, number, scope, thorough_, pack_.device_list().devices_of(family.name())});
        if (probes.frames.empty())
            continue;
        for (const auto& frame : probes.frames)
            round.questions.push_back({frame, &family});
        round.askers.insert(family.name());
        if (probes.latest_reply == 0s)
            round.prompt_askers.push_back(family.name());
        round.reply_delay = std::max(round.reply_delay, probes.reply_delay);
        round.latest_reply = std::max(round.latest_reply, probes.latest_reply);
    }
    return round;
}

bool Scanner::send_round(const Round& round) {
    bool has_asked = false;
    for (const auto& [frame, family] : round.questions) {
        if (send_if_free(frame, *family))
            has_asked = true;
        else if (frame.id.valid())
            unasked_.insert({family->name(), family->recognise(frame).device});
        session_.catch_up();
    }
    return has_asked;
}

void Scanner::await_answers(const Round& round) {
    const auto answers = [&] {
        std::uint64_t sum = 0;
        for (const auto family : round.prompt_askers)
            sum += pack_.device_list().answers(family);
        return sum;
    };
    const auto pause = session_.timeout() / 10;
    listen(std::max(round.reply_delay, pause));
    for (const auto deadline = session_.now() + longest_flood_of_answers; session_.now() < deadline;) {
        const auto before = answers();
        listen(pause);
        if (answers() == before)
            return;
    }
}

void Scanner::listen_until(Time end, const std::function<void()>& meanwhile) {
    if (!meanwhile)
        return listen(end - session_.now());
    do {
        listen(std::min<Duration>(end - session_.now(), 50ms));
        meanwhile();
    } while (session_.now() < end);
}

void Scanner::probe(std::span<const Target> targets, Pass pass, const std::function<void()>& meanwhile) {
    QuietRounds quiet{pack_.device_list()};
    const auto enough_quiet = pass == Pass::early ? quiet_rounds_when_early : quiet_rounds;
    // The gate's own questions come first, since those of a round can make a device deaf for a while.
    session_.gate().prepare_for(plan_round(targets, pass, 0).questions);
    const auto start = session_.now();
    auto last_reply_due = start;
    for (unsigned number = 0; number < most_rounds; ++number) {
        if (meanwhile)
            meanwhile();
        const auto round = plan_round(targets, pass, number);
        last_reply_due = std::max(last_reply_due, start + round.latest_reply + session_.timeout() / 10);
        if (quiet.count(round.askers) < enough_quiet && send_round(round))
            await_answers(round);
        else if (!round.questions.empty() && session_.now() < last_reply_due)
            listen_until(last_reply_due, meanwhile);
        else
            return;
    }
}

std::vector<DeviceInfo> Scanner::search(std::span<const Selector> selectors) {
    for (const auto& target : targets_for(selectors))
        pack_.device_list().forget(target.client->family().name());
    return search_further(selectors);
}

std::vector<DeviceInfo> Scanner::search_further(std::span<const Selector> selectors,
                                                const std::function<void()>& meanwhile) {
    const auto start = session_.now();
    listen_first();
    if (!passive_) {
        const auto targets = targets_for(selectors);
        session_.gate().doubt_absences();
        probe(targets, Pass::early, meanwhile);
        probe(targets, Pass::main, meanwhile);
        report_left_out();
        for (const auto& target : targets) {
            if (auto* waker = target.client->waker())
                waker->restore_abandoned(pack_.device_list().devices_of(target.client->family().name()));
        }
    }
    listen_until(start + (passive_ ? 1900ms : shortest_search), meanwhile);
    return pack_.device_list().devices();
}

void fail_as_not_found(const Selector& selector, std::string_view where) {
    fail(Status::no_answer, "found no {} on {}; scan shows what is there", to_string(selector), where);
}

} // namespace canvolt
