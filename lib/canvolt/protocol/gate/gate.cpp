#include "canvolt/protocol/gate/gate.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/protocol/client.hpp"

#include <utility>

namespace canvolt {
namespace {

/// Room for all 11-bit identifiers and as many of 29 bits again.
constexpr std::size_t most_remembered_identifiers = 4096;

/// How often a silent device is asked, and how many of those rounds fit into one reply timeout.
struct Effort {
    unsigned rounds;
    unsigned rounds_a_timeout;
};
/// Where 5 % of all frames are lost, this misses one device in 100,000.
constexpr Effort to_prove_absence{5, 5};
/// This comes before every round of polling, so it is brief.
constexpr Effort to_renew_absence{2, 20};

/// Sets a flag until the end of its scope.
class ScopedFlag {
public:
    explicit ScopedFlag(bool& flag) : flag_{flag} { flag_ = true; }
    ScopedFlag(const ScopedFlag&) = delete;
    ~ScopedFlag() { flag_ = false; }

private:
    bool& flag_;
};

} // namespace

std::string Objection::clause() const {
    return text("{}which {} {}{}{}", answer ? text("whose answer comes on {}, ", to_string(*answer)) : "",
                bystander, is_unproven ? "may be there to use" : "uses", use.empty() ? "" : " for ", use);
}

Device Gate::Bystander::device() const {
    return {client->family().name(), address};
}

Gate::Identity Gate::identity_of(const Bystander& bystander) const {
    return {std::ranges::find(clients_, bystander.client) - clients_.begin(), bystander.address};
}

// What has been heard.

void Gate::hear(const Frame& frame) {
    if (frame.type == FrameType::error)
        return;
    if (const auto known = heard_.find(frame.id); known != heard_.end())
        known->second = {frame, payload_word(known->second.last)};
    else if (!frame.id.extended || heard_.size() < most_remembered_identifiers)
        heard_.emplace(frame.id, Heard{frame, payload_word(frame)});
}

void Gate::note_sent(const Frame& frame) {
    if (frame.id.extended && sent_.size() >= most_remembered_identifiers)
        return;
    auto& sent = sent_[frame.id];
    sent = {payload_word(frame), sent.payload == payload_word(frame) ? sent.times + 1 : 1};
}

const Frame* Gate::last_heard(CanId id) const {
    const auto found = heard_.find(id);
    return found == heard_.end() ? nullptr : &found->second.last;
}

bool Gate::has_heard_from(const Family& family) const {
    return std::ranges::any_of(heard_, [&family](const auto& heard) {
        return family.recognise(heard.second.last).evidence >= Evidence::fair;
    });
}

const Family* Gate::likeliest_family(const Frame& frame) const {
    const Family* likeliest = nullptr;
    auto best = Evidence::none;
    for (const auto* client : clients_) {
        if (const auto evidence = client->family().recognise(frame).evidence; evidence > best) {
            best = evidence;
            likeliest = &client->family();
        }
    }
    return likeliest;
}

bool Gate::is_heard(const Bystander& bystander) const {
    const auto probe = bystander.client->presence_probe(bystander.address);
    const auto& family = bystander.client->family();
    // A foreign frame can be weak evidence by chance. A device that can be asked will reply with better
    // evidence.
    const auto enough = probe.questions.empty() ? Evidence::weak : Evidence::fair;
    return std::ranges::any_of(heard_, [&](const auto& entry) {
        const auto& [frame, previous] = entry.second;
        if (!probe.is_tx_id(frame.id) || frame.type != FrameType::data || !family.uses(frame.id))
            return false;
        const auto evidence = family.examine(frame, previous).evidence;
        const auto* rival = likeliest_family(frame);
        return evidence >= enough && (rival == nullptr || rival->recognise(frame).evidence <= evidence);
    });
}

// What a frame could do.

std::optional<Objection> Gate::foreign_sender_on(CanId id, const Family* sender) const {
    const auto* heard = last_heard(id);
    // The family's own devices may use the identifier, and so may another host that speaks its protocol.
    if (heard == nullptr || (sender != nullptr && sender->recognise(*heard).evidence != Evidence::none))
        return std::nullopt;
    const auto* family = likeliest_family(*heard);
    if (family == nullptr || !has_heard_from(*family))
        return Objection{"another device"};
    const auto match = family->recognise(*heard);
    return Objection{is_from_host(match.message->role) ? "another host"
                                                       : to_string(Device{family->name(), match.device})};
}

void Gate::add_hazards(const Outgoing& outgoing, std::vector<Hazard>& hazards) const {
    for (const auto* client : clients_) {
        const auto side_effect = client->side_effect_of(outgoing.frame);
        if (!side_effect)
            continue;
        const Bystander hearer{client, side_effect->device};
        const bool is_meant = outgoing.sender != nullptr && client->family().name() == outgoing.sender->name();
        if (!is_meant && !side_effect->changing_use.empty())
            hazards.push_back({hearer, side_effect->changing_use});
        for (const auto& reply : side_effect->replies)
            add_hazards_of_reply(reply, *client, is_meant ? std::nullopt : std::optional{hearer}, hazards);
    }
}

void Gate::add_hazards_of_reply(const Frame& reply, const Client& replier, std::optional<Bystander> relay,
                                std::vector<Hazard>& hazards) const {
    for (const auto* client : clients_) {
        const bool is_same_family = client->family().name() == replier.family().name();
        const auto side_effect = is_same_family ? std::nullopt : client->side_effect_of(reply);
        if (side_effect && !side_effect->changing_use.empty())
            hazards.push_back({{client, side_effect->device}, side_effect->changing_use, reply.id, relay});
    }
}

std::optional<Objection> Gate::objection_to(const Outgoing& outgoing) {
    if (auto objection = foreign_sender_on(outgoing.frame.id, outgoing.sender))
        return objection;
    std::vector<Hazard> hazards;
    add_hazards(outgoing, hazards);
    if (hazards.empty())
        return std::nullopt;
    investigate(hazards);
    for (const auto& [victim, use, answer, relay] : hazards) {
        if (!may_be_there(victim) || (relay && !may_be_there(*relay)))
            continue;
        const bool is_unproven = presence_of(victim) != Presence::present;
        // An exemption. The harm would come from the reply, and frames on the reply's identifier are on the bus
        // already. For example, a module that sends cyclically may use the very identifier on which the victim
        // would have to be asked. The victim has never been heard, and one more reply would add nothing to what
        // it hears anyway. Without the exemption, that module could not be read, or told to stop sending.
        if (is_unproven && answer && last_heard(*answer) != nullptr)
            continue;
        const auto device = victim.device();
        return Objection{victim.address.is_everyone() ? text("a {} device", device.family) : to_string(device),
                         use, answer, is_unproven};
    }
    return std::nullopt;
}

void Gate::prepare_for(std::span<const Outgoing> batch) {
    std::vector<Hazard> hazards;
    for (const auto& outgoing : batch) {
        if (!foreign_sender_on(outgoing.frame.id, outgoing.sender))
            add_hazards(outgoing, hazards);
    }
    investigate(hazards);
}

// Who is there.

void Gate::doubt_absences() {
    sent_.clear();
    for (auto& [device, presence] : presence_) {
        if (presence == Presence::absent)
            presence = Presence::absent_earlier;
    }
}

void Gate::start_afresh() {
    sent_.clear();
    std::erase_if(presence_, [](const auto& entry) { return entry.second != Presence::present; });
    listening_since_ = session_.now();
}

Gate::Presence Gate::presence_of(const Bystander& bystander) {
    auto& presence = presence_[identity_of(bystander)];
    if (presence != Presence::present && is_heard(bystander))
        presence = Presence::present;
    return presence;
}

bool Gate::may_be_there(const Bystander& bystander) {
    const auto presence = presence_of(bystander);
    return presence == Presence::present || presence == Presence::unknown;
}

void Gate::investigate(std::span<const Hazard> hazards) {
    std::vector<Bystander> victims;
    victims.reserve(hazards.size());
    for (const auto& hazard : hazards)
        victims.push_back(hazard.victim);
    find_out_presence(victims);

    std::vector<Bystander> relays;
    for (const auto& hazard : hazards) {
        if (hazard.relay && may_be_there(hazard.victim))
            relays.push_back(*hazard.relay);
    }
    find_out_presence(relays);
}

void Gate::find_out_presence(std::span<const Bystander> bystanders) {
    std::set<Identity> seen;
    std::vector<Identity> examined;
    std::vector<Outgoing> questions;
    unsigned rounds = 0;
    Duration pause{};
    for (const auto& bystander : bystanders) {
        const auto presence =
            seen.insert(identity_of(bystander)).second ? presence_of(bystander) : Presence::absent;
        if (presence == Presence::present || presence == Presence::absent)
            continue;
        const auto probe = bystander.client->presence_probe(bystander.address);
        const auto& effort = presence == Presence::unknown ? to_prove_absence : to_renew_absence;
        if (probe.questions.empty()) {
            wait_for_cyclic_senders();
        } else if (const auto asked = times_asked(probe.questions); asked < effort.rounds) {
            const auto question = first_harmless(probe.questions, bystander.client->family());
            if (!question)
                continue;
            questions.push_back(*question);
            rounds = std::max(rounds, effort.rounds - asked);
            pause = std::max(pause, probe.reply_delay + session_.timeout() / effort.rounds_a_timeout);
        }
        examined.push_back(identity_of(bystander));
    }
    ask(questions, rounds, pause);
    // `presence_of` corrects this to `present` for each device that has replied.
    for (const auto& device : examined)
        presence_[device] = Presence::absent;
}

void Gate::wait_for_cyclic_senders() {
    if (listening_since_ == no_time)
        listening_since_ = session_.now();
    session_.listen(std::max<Duration>(listening_since_ + longest_silence - session_.now(), 0s));
}

unsigned Gate::times_asked(std::span<const Frame> questions) const {
    unsigned times = 0;
    for (const auto& question : questions) {
        if (const auto sent = sent_.find(question.id);
            sent != sent_.end() && sent->second.payload == payload_word(question))
            times += sent->second.times;
    }
    return times;
}

std::optional<Outgoing> Gate::first_harmless(std::span<const Frame> questions, const Family& family) {
    if (is_asking_)
        return std::nullopt;
    const ScopedFlag asking{is_asking_};
    for (const auto& frame : questions) {
        if (frame.id.valid() && !objection_to({frame, &family}))
            return Outgoing{frame, &family};
    }
    return std::nullopt;
}

void Gate::ask(std::span<const Outgoing> questions, unsigned rounds, Duration pause) {
    if (questions.empty())
        return;
    const ScopedFlag asking{is_asking_};
    for (unsigned round = 0; round < rounds; ++round) {
        for (const auto& question : questions)
            session_.send(question.frame, *question.sender);
        session_.listen(pause);
    }
}

} // namespace canvolt
