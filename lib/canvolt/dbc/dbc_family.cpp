#include "canvolt/dbc/dbc_family.hpp"

#include "canvolt/dbc/message_decoder.hpp"
#include "canvolt/dbc/message_index.hpp"
#include "canvolt/dbc/signal_keys.hpp"
#include "canvolt/protocol/client.hpp"
#include "canvolt/protocol/model/model.hpp"

namespace canvolt::dbc {
namespace {

/// A reading does not wait for messages that are slower than this.
constexpr Duration longest_wait = 5s;

/// What every `Match` refers to; its `sender` tells which message it is. One for each would take a kilobyte.
constexpr canvolt::Message any_declared{"declared", Length{0, Frame::fd_size}, {}};

class Listener final : public Client {
public:
    using Client::Client;

    [[nodiscard]] Checklist checklist(Address device, std::size_t /*relatives*/) const override {
        Checklist list;
        for (const auto& need : family().required_messages(device)) {
            const bool has_role = need.kind != RequiredMessage::Kind::optional;
            auto& names = has_role ? list.required : list.wanted;
            names.emplace_back(need.message);
            names.insert(names.end(), need.keys.begin(), need.keys.end());
            const bool is_timed = need.period > 0s && need.keys.empty();
            list.patience =
                std::max(list.patience, is_timed ? std::min(2 * need.period, longest_wait) : longest_wait);
        }
        return list;
    }

    /// A DBC does not say which messages are commands, so a question to another family must be none of them.
    [[nodiscard]] std::optional<SideEffect> side_effect_of(const Frame& frame) const override {
        return family().uses(frame.id) ? std::optional{SideEffect{{}, "a message of its file"}} : std::nullopt;
    }
    [[nodiscard]] PresenceProbe presence_probe(Address /*device*/) const override {
        return {[this](CanId id) { return family().uses(id); }};
    }
};

struct Entry {
    std::string name;
    bool is_j1939;
    bool has_roles;
    MessageDecoder decoder;
};

class DbcTranslator final : public Translator {
public:
    DbcTranslator(std::span<const Entry> entries, const RoleDecoder& roles)
        : entries_{entries}, roles_{roles} {}

    bool translate(const Frame& frame, const Match& match, Emitter& emitter) override {
        const auto& entry = entries_[match.sender];
        if (entry.is_j1939)
            note_source(frame, match, emitter);
        // A host asks a Millswood balancer for a value with an empty frame on that value's identifier.
        const bool is_query = entry.has_roles && frame.bytes().empty();
        auto& record = emitter.begin({}, entry.name, is_query ? Role::query : Role::report);
        if (entry.is_j1939)
            record.j1939_source = static_cast<std::uint8_t>(frame.id.value);
        entry.decoder.add_signals(frame, record);
        if (entry.has_roles)
            roles_.add_common_keys(record);
        emitter.finish();
        record.j1939_source.reset(); // the other families share the record
        return true;
    }

private:
    void note_source(const Frame& frame, const Match& match, Emitter& emitter) {
        const auto source = static_cast<std::uint8_t>(frame.id.value);
        if (first_sources_.try_emplace(match.sender, source).first->second != source)
            emitter.hint("several J1939 sources send the same message of a DBC, and count as one device; "
                         "id tells them apart, and a filter such as can0,00000021:000000FF keeps one");
    }

    std::span<const Entry> entries_;
    const RoleDecoder& roles_;
    std::unordered_map<std::uint16_t, std::uint8_t> first_sources_;
};

/// A DBC often describes a whole network, so a message that never comes is missed only if it has a role. The
/// caller fills in the name.
std::optional<RequiredMessage> requirement_for(const Message& message,
                                               std::span<const std::optional<Key>> common) {
    if (!message.has_roles() || message.is_sporadic) {
        const RequiredMessage cyclic{{}, RequiredMessage::Kind::optional, message.cycle};
        return message.cycle > 0s ? std::optional{cyclic} : std::nullopt;
    }
    RequiredMessage required{{}, RequiredMessage::Kind::always, message.cycle};
    for (std::size_t index = 0; index < common.size(); ++index) {
        const auto& signal = message.signals[index];
        if (signal.role.kind == SignalRole::Kind::alarm)
            required.kind = RequiredMessage::Kind::essential;
        // Each page of a multiplexed message must come. Its alarms share one key, so their own names count.
        if (common[index] && signal.multiplexor)
            required.keys.emplace_back(signal.role.kind == SignalRole::Kind::alarm ? signal.name
                                                                                   : common[index]->stem());
    }
    return required;
}

/// A base, since `Family` needs its traits before any member is made.
struct OwnTraits {
    OwnTraits(std::string name, const Description& description) : own_name{std::move(name)} {
        own_traits.name = own_name;
        own_traits.declared = true;
        own_traits.has_serial = false;
        own_traits.storage = description.storage;
        for (const auto& message : description.database) {
            for (const auto& signal : message.signals) {
                const auto role = signal.role.kind;
                own_traits.cell_sum.cells += role == SignalRole::Kind::cell ? 1 : 0;
                own_traits.has_alarm_signals |= role == SignalRole::Kind::alarm;
                // A shunt has a current, and is no module of the pack.
                own_traits.is_declared_module |=
                    role != SignalRole::Kind::none && role != SignalRole::Kind::current;
            }
        }
    }

    std::string own_name;
    Traits own_traits{};
};

class DbcFamily final : private OwnTraits, public Family {
public:
    DbcFamily(std::string device, Description description, const CommonKeys& common,
              std::vector<std::string> buses)
        : OwnTraits{std::move(device), description}, Family{own_traits}, buses_{std::move(buses)},
          index_{description.database}, keys_{signal_keys(description.database, common)},
          roles_{description.database, common, keys_} {
        entries_.reserve(description.database.size());
        for (auto& message : description.database) {
            const auto index = entries_.size();
            auto required = requirement_for(message, common[index]);
            entries_.push_back({message.name, message.is_j1939, message.has_roles(),
                                MessageDecoder{std::move(message.signals), keys_[index]}});
            if (required) {
                required->message = entries_.back().name;
                required_.push_back(std::move(*required));
            }
        }
    }

    [[nodiscard]] bool uses(CanId id) const override { return index_.find(id).has_value(); }

    [[nodiscard]] Match examine(const Frame& frame, std::uint64_t /*previous*/) const override {
        const auto index = index_.find(frame.id);
        if (!index || (!buses_.empty() && std::ranges::find(buses_, frame.bus) == buses_.end()))
            return {};
        // Decoding needs no evidence. More than weak would hide a built-in device from the session's gate.
        return {&any_declared, {}, Evidence::weak, *index};
    }

    [[nodiscard]] std::unique_ptr<Translator> translator() const override {
        return std::make_unique<DbcTranslator>(entries_, roles_);
    }

    [[nodiscard]] std::vector<RequiredMessage> required_messages(Address /*device*/,
                                                                 std::size_t /*parts*/) const override {
        return required_;
    }

    [[nodiscard]] std::unique_ptr<Client> client(Session& session) const override {
        return std::make_unique<Listener>(session, *this);
    }
    [[nodiscard]] std::unique_ptr<Model> model(Address /*address*/, Bitrate /*rate*/) const override {
        fail(Status::unsupported, "{} cannot be simulated", name());
    }
    [[nodiscard]] std::vector<Placement> placements(Address /*address*/,
                                                    const Record& /*known*/) const override {
        return {};
    }

private:
    std::vector<std::string> buses_;
    MessageIndex index_;
    std::vector<std::vector<KeyDeclaration>> keys_;
    RoleDecoder roles_;
    std::vector<Entry> entries_;
    std::vector<RequiredMessage> required_;
};

} // namespace

std::unique_ptr<Family> make_family(std::string name, Description description, std::vector<std::string> buses) {
    const auto common = common_keys(description.database);
    return std::make_unique<DbcFamily>(std::move(name), std::move(description), common, std::move(buses));
}

} // namespace canvolt::dbc
