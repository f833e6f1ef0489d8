#pragma once

#include "canvolt/layout/blank_frame.hpp"
#include "canvolt/protocol/expectations.hpp"
#include "canvolt/protocol/option_values.hpp"
#include "canvolt/protocol/translator.hpp"

#include <map>
#include <memory>
#include <vector>

namespace canvolt {

/// How canvolt learns the value that a device holds for a setting.
enum class SettingKind : std::uint8_t {
    /// `Configuration::read_settings` asks for it.
    queried,
    /// It is in the device's reading; see `Family::setting_in`.
    reported,
    /// It shows only in what the device sends unasked; see `Traits::cyclic`.
    observed,
    write_only,
    /// It moves the device to other CAN identifiers, and is a key of `-f` too.
    identifier,
};

/// A key of `-f FAMILY,KEY=VALUE`, or of `set`.
struct KeyHelp {
    std::string_view key;
    /// Empty for a key that takes no value.
    std::string_view values;
    std::string_view meaning;
};

/// A key of `set` that is configuration.
struct StoredSetting {
    std::string_view key;
    SettingKind kind;
};

/// The settings that make a device send without being asked.
struct CyclicSending {
    /// The key of `set` for the period, which counts in `step`. It is empty if there is no such setting.
    std::string_view period_key{};
    Duration step{};
    Duration longest_period{};
    Table<std::string_view, 4> messages{};
    /// The key that chooses among `messages` by their names; empty if all of them are sent.
    std::string_view messages_key{};
    /// For devices that cannot be polled: the command with which a reader makes them send for a while.
    std::string_view wake_command{};
};

struct AddressPart {
    std::string_view name;
    unsigned least;
    unsigned most;
};

enum class Operation : std::uint8_t { set_id, set_baud, unlock, set, reset, flash, tell_version };

/// Why a family cannot do something over CAN, and what to use instead.
struct Inability {
    Operation operation;
    std::string_view why;
};

/// The memories that a bootloader works on, in bytes.
struct Chip {
    std::string_view name;
    std::size_t page_size;
    /// The flash below the bootloader.
    std::size_t application_size;
    std::size_t eeprom_size;
};

enum class Storage : std::uint8_t { none, capacitor, battery };

/// What is the same for every member of a family.
struct Traits {
    std::string_view name;
    Table<AddressPart, 2> address;
    /// The user has declared the family, as with a DBC file. Its frames need no evidence, and no other family
    /// gets them. `examine` sees every data or FD frame. Such families come last in `Families::all`, and their
    /// number is not limited.
    bool declared = false;
    /// A declared family whose signals have a module's roles, and so counts as a part of the pack.
    bool is_declared_module = false;
    /// A declared family for which the user has said which signals are alarms.
    bool has_alarm_signals = false;
    /// What its modules keep their energy in, which decides how their health is measured.
    Storage storage = Storage::none;
    /// Whether the first part of an address is a device too: a BMS is `1`, and its modules are `1.1`, `1.2`
    /// and so on.
    bool nested = false;
    /// Whether devices with the same first address part are connected in series.
    bool in_strings = false;
    /// How far the sum of a module's cells may be from its own total. With `cells` at 0, all that it sends
    /// count.
    struct {
        unsigned cells = 0;
        Decimal tolerance{};
    } cell_sum{};
    /// The total, in volts, at and below which a module does not measure its cells.
    Decimal cells_measured_above{};
    /// No module has fewer cells, so a sweep with fewer is incomplete.
    unsigned fewest_cells = 0;
    /// How many taps a module has. With its total, they bound one section more.
    unsigned taps = 0;
    /// The most volts by which the sections between its taps can differ with no alarm; 0 if no document says.
    Decimal widest_tap_spread{};
    Table<SelfCheck, 4> self_checks{};
    Table<Clamp, 1> clamps{};
    /// No device sends one message more often than this, unless it is asked.
    Duration shortest_period{};
    /// Whether each device always sends several messages. Then a single identifier is probably foreign
    /// traffic.
    bool sends_several_messages = false;
    bool has_serial = true;
    /// Whether no two devices have the same serial, so that a device can be followed from address to address.
    bool unique_serials = false;
    /// The address of devices that have none yet. Any number of devices may share it.
    std::optional<Address> unassigned{};
    /// The address of a new device.
    std::optional<Address> factory_address{};
    /// How long it takes until a device that sends unasked has used each of its identifiers.
    Duration talk_cycle{};
    Table<Bitrate, 4> bitrates{};
    /// The rate of a new device, where canvolt can change it.
    std::optional<Bitrate> factory_rate{};
    Table<KeyHelp, 4> options{};
    Table<KeyHelp, 10> settings{};
    /// Those of `settings` that a rack file may hold. The others are actions, such as closing a contactor.
    Table<StoredSetting, 6> configuration{};
    /// Those of `configuration` that a device uses at once, but saves only when its power is cycled.
    Table<std::string_view, 1> saved_by_power_cycle{};
    CyclicSending cyclic{};
    /// The kinds of `reset`. The first is the default.
    Table<std::string_view, 5> resets{};
    Table<Chip, 3> chips{};
    Table<Inability, 7> cannot{};
    /// Its lines of the default bench.
    std::string_view bench{};
};

/// The keys of `set`, with their values in the device's own counts.
using Settings = std::map<std::string_view, std::int64_t>;

class Client;
class Model;
class Session;

/// All that canvolt knows about one vendor's protocol, with what the user stated through `-f`.
class Family {
public:
    explicit Family(const Traits& traits) : traits_{traits} {}
    virtual ~Family() = default;

    [[nodiscard]] const Traits& traits() const { return traits_; }
    [[nodiscard]] std::string_view name() const { return traits_.name; }

    /// Takes one of the keys in `Traits::options`. Throws a usage error for a bad value.
    virtual void set_option(std::string_view /*key*/, std::string_view /*value*/) {}
    /// Throws a usage error where the options contradict each other.
    virtual void check_options() const {}

    /// Whether the protocol has any message on this identifier.
    [[nodiscard]] virtual bool uses(CanId id) const = 0;
    /// Judges a data frame on an identifier that it `uses`. `previous` is the `payload_word` of the last frame
    /// there, or of this one if it is the first.
    [[nodiscard]] virtual Match examine(const Frame& frame, std::uint64_t previous) const = 0;
    /// Compares a matched frame with its sender's earlier frames, on any identifier.
    [[nodiscard]] virtual Agreement compare(const Frame& /*frame*/, const Match& /*match*/,
                                            const Recent& /*recent*/) const {
        return Agreement::unknown;
    }
    /// For a family whose identifiers can be configured: under which other options some of these frames would
    /// be its devices'. Each is `-f` text, such as "NAME,offset=0x800". They are guesses, which the caller
    /// tests.
    [[nodiscard]] virtual std::vector<std::string> guess_identifiers(std::span<const Frame> /*frames*/) const {
        return {};
    }
    /// The usual ways to move a device, in the same form. `scan --thorough` asks under each of them.
    [[nodiscard]] virtual std::vector<std::string> usual_identifiers() const { return {}; }
    /// Whether one device could send these two payloads of a message one after the other.
    [[nodiscard]] virtual bool can_follow(const Message& /*message*/, std::uint64_t /*earlier*/,
                                          std::uint64_t /*later*/) const {
        return true;
    }
    /// What the device must send before `check` passes it and `read` calls its reading complete. There is no
    /// default, because with an empty list a silent device would pass. In a nested family, `parts` is the
    /// number of devices under the same first address part.
    [[nodiscard]] virtual std::vector<RequiredMessage> required_messages(Address device,
                                                                         std::size_t parts = 0) const = 0;
    /// For a family whose voltages come as counts of an unknown size; else null.
    [[nodiscard]] virtual std::unique_ptr<ScaleFinder> scale_finder() const { return nullptr; }
    /// The rated voltage of the module with this reading; absent if neither the reading nor the document gives
    /// it.
    [[nodiscard]] virtual std::optional<double> rated_voltage(const Record& /*reading*/) const {
        return std::nullopt;
    }
    [[nodiscard]] virtual std::unique_ptr<Translator> translator() const {
        return std::make_unique<Translator>();
    }

    [[nodiscard]] virtual std::unique_ptr<Client> client(Session& session) const = 0;
    /// A simulated device in its factory state, but at this address and bit rate.
    [[nodiscard]] virtual std::unique_ptr<Model> model(Address address, Bitrate rate) const = 0;
    /// The identifiers of a device's messages, for detection, DBC export and `encode`. `known` is the device's
    /// reading, which may be empty.
    [[nodiscard]] virtual std::vector<Placement> placements(Address address, const Record& known) const = 0;
    /// The frames of every message to or from a device, for `encode` and `explain`. An address without parts
    /// gives the broadcasts. By default they follow from `placements`, and there are no broadcasts.
    [[nodiscard]] virtual std::vector<BlankFrame> blank_frames(Address address) const;

    /// The value for one of the keys in `Traits::settings`, in the device's counts. Throws for a bad one.
    [[nodiscard]] virtual std::int64_t parse_setting(std::string_view key, std::string_view value) const;
    /// `set` reports some keys together, as one setting. This takes such a `KEY=VALUE` apart again.
    [[nodiscard]] virtual std::vector<std::string> split_setting(const std::string& word) const {
        return {word};
    }
    /// Throws a usage error where the settings contradict each other.
    virtual void check_settings(const Settings& /*settings*/) const {}
    /// The value of a `SettingKind::reported` key, as `set` prints it; absent if the reading does not hold it.
    [[nodiscard]] virtual std::optional<std::string> setting_in(const Record& /*reading*/,
                                                                std::string_view /*key*/) const {
        return std::nullopt;
    }
    /// Whether these settings last only while canvolt keeps repeating them.
    [[nodiscard]] virtual bool is_held(const Settings& /*settings*/) const { return false; }
    [[nodiscard]] bool can(Operation operation) const;
    /// Throws `Status::unsupported`, with the reason, unless the family can do it.
    void require(Operation operation) const;

    /// A serial as the user may type it, in the form that records show. Throws a usage error for a bad one.
    [[nodiscard]] virtual std::string canonical_serial(std::string_view typed) const;

    /// Whether a canonical serial is the one on the device's label, and not its board's.
    [[nodiscard]] virtual bool is_label(std::string_view /*serial*/) const { return false; }

    /// Like `examine`, for any frame, and with no knowledge of earlier ones.
    [[nodiscard]] Match recognise(const Frame& frame) const {
        const auto match =
            frame.type == FrameType::data && uses(frame.id) ? examine(frame, payload_word(frame)) : Match{};
        return match.evidence == Evidence::against ? Match{} : match;
    }
    /// Reads `3` or `1.0x32`. Throws a usage error that states the form and the range.
    [[nodiscard]] Address parse_address(std::string_view typed) const;

private:
    const Traits& traits_;
};

} // namespace canvolt
