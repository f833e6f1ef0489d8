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
            list.wanted.emplace_back(need.message);
            list.patience = std::max(list.patience, std::min(2 * need.period, longest_wait));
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
    Duration cycle;
    bool is_j1939;
    MessageDecoder decoder;
};

class DbcTranslator final : public Translator {
public:
    explicit DbcTranslator(std::span<const Entry> entries) : entries_{entries} {}

    bool translate(const Frame& frame, const Match& match, Emitter& emitter) override {
        const auto& entry = entries_[match.sender];
        if (entry.is_j1939)
            note_source(frame, match, emitter);
        auto& record = emitter.begin({}, entry.name);
        entry.decoder.add_signals(frame, record);
        emitter.finish();
        record.page = 0; // the other families share the record, and know of no pages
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
    std::unordered_map<std::uint16_t, std::uint8_t> first_sources_;
};

/// A base, since `Family` needs its traits before any member is made.
struct OwnTraits {
    explicit OwnTraits(std::string name) : own_name{std::move(name)} {
        own_traits.name = own_name;
        own_traits.declared = true;
        own_traits.has_serial = false;
    }

    std::string own_name;
    Traits own_traits{};
};

class DbcFamily final : private OwnTraits, public Family {
public:
    DbcFamily(std::string device, Database database, std::vector<std::string> buses)
        : OwnTraits{std::move(device)}, Family{own_traits}, buses_{std::move(buses)}, index_{database},
          keys_{signal_keys(database)} {
        entries_.reserve(database.size());
        for (auto& message : database) {
            entries_.push_back({message.name, message.cycle, message.is_j1939,
                                MessageDecoder{std::move(message.signals), keys_[entries_.size()]}});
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
        return std::make_unique<DbcTranslator>(entries_);
    }

    /// A DBC often describes a whole network, so a message that never comes is not missed.
    [[nodiscard]] std::vector<RequiredMessage> required_messages(Address /*device*/,
                                                                 std::size_t /*parts*/) const override {
        std::vector<RequiredMessage> cyclic;
        for (const auto& entry : entries_) {
            if (entry.cycle > 0s)
                cyclic.push_back({entry.name, RequiredMessage::Kind::optional, entry.cycle});
        }
        return cyclic;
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
    std::vector<Entry> entries_;
};

} // namespace

std::unique_ptr<Family> make_family(std::string name, Database database, std::vector<std::string> buses) {
    return std::make_unique<DbcFamily>(std::move(name), std::move(database), std::move(buses));
}

} // namespace canvolt::dbc
