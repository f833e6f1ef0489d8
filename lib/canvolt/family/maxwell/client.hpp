#pragma once

#include "canvolt/family/maxwell/bystander.hpp"
#include "canvolt/family/maxwell/maxwell.hpp"
#include "canvolt/family/maxwell/wake/interval_keeper.hpp"
#include "canvolt/protocol/client.hpp"
#include "canvolt/protocol/link_mover.hpp"

#include <utility>

namespace canvolt::maxwell {

constexpr Steps interval_steps{Steps::Unit::milliseconds, 50, 1, 255, true};
constexpr std::int64_t all_cyclic_messages = 7;

/// How long after a restart a module accepts LoadDefault.
constexpr Duration command_window = 2s;
/// How long after a restart it sends no cyclic message.
constexpr Duration silent_window = 2400ms;
/// How long after a restart it accepts EnterBootMode, at most.
constexpr Duration bootloader_window = 30s;

/// A command or reply with its code, its module ID and FF in all other bytes.
FrameBuilder exchange_frame(CanId id, std::uint8_t code, const Message& message);

class Bootloader;
class Programmer;

class MaxwellClient final : public Client, public Addressing, public Configuration, public Flasher {
public:
    MaxwellClient(Session& session, const Family& family, const Options& options)
        : Client{session, family}, nodes_{options.nodes}, big_endian_{options.big_endian} {}

    [[nodiscard]] std::optional<SideEffect> side_effect_of(const Frame& frame) const override {
        return module_side_effect(nodes_, frame);
    }
    [[nodiscard]] PresenceProbe presence_probe(Address device) const override {
        return module_presence_probe(nodes_, device);
    }

    // client.cpp
    [[nodiscard]] Probes probes(const Search& search) const override;
    [[nodiscard]] Checklist checklist(Address device, std::size_t parts) const override;
    [[nodiscard]] Waker* waker() override { return &intervals_; }

    // client.cpp, for the IntervalKeeper
    [[nodiscard]] const Nodes& nodes() const { return nodes_; }
    std::string read_serial(unsigned module);
    /// The ID that the module with this serial has now. Throws if it has none, or does not answer.
    unsigned locate(const std::string& board_serial, unsigned last_id);
    Interval read_interval(unsigned module);
    /// Without `read_back`, the module's acknowledgement is enough.
    void write_interval(unsigned module, Interval interval, bool read_back);

    // client_addressing.cpp
    void read_hidden_labels(std::vector<DeviceInfo>& all, std::optional<Address> to_lend) override;
    void require_usable(Address address) const override;
    void move(const DeviceInfo& device, Address to) override;
    [[nodiscard]] Address parking_place(Address from, const IsFree& is_free) const override;

    // client_settings.cpp
    std::map<std::string_view, std::string> read_settings(const DeviceInfo& device) override;
    void apply(std::span<const DeviceInfo> devices, const Settings& settings, std::optional<Duration> hold,
               const OnChange& report) override;

    // client_nodes.cpp
    std::vector<DeviceInfo> find_with(const Settings& settings) override;

    // client_bitrate.cpp
    bool says_it_sends(const DeviceInfo& device) override;
    void set_bitrate(std::span<const DeviceInfo> devices, Bitrate rate, Duration wait,
                     const OnChange& report) override;

    // client_restarting.cpp
    Change unlock(const DeviceInfo& device, std::optional<unsigned> level) override;
    Change reset(const DeviceInfo& device, std::string_view kind) override;

    // client_defaults.cpp
    void rescue(Duration span, const OnChange& report) override;

    // client_flashing.cpp
    void recall_unfinished(std::vector<DeviceInfo>& all, const FlashRequest& request) const override;
    void flash(const DeviceInfo& device, const FlashRequest& request, const OnChange& report) override;

private:
    /// Talks on other nodes until the end of its scope.
    class OtherNodes {
    public:
        OtherNodes(MaxwellClient& client, Nodes nodes)
            : client_{client}, usual_{std::exchange(client.nodes_, nodes)} {}
        OtherNodes(const OtherNodes&) = delete;
        ~OtherNodes() { client_.nodes_ = usual_; }

    private:
        MaxwellClient& client_;
        Nodes usual_;
    };

    [[nodiscard]] FrameBuilder request(const Command& command, unsigned module) const;
    /// Accepts the command's reply, and throws the module's error reply in words.
    [[nodiscard]] Accept reply_to(const Command& command, unsigned module) const;
    std::optional<Frame> try_query(const Command& command, unsigned module);
    Frame query(const Command& command, unsigned module);
    /// Sends a change until the module acknowledges it.
    bool try_order(const Command& command, const Frame& frame);
    void order(const Command& command, const Frame& frame);
    /// Whether the module with this serial answers at this ID.
    bool answers(const std::string& serial, unsigned module);
    /// The modules that answer a broadcast. Replies can collide, so it asks until no new one comes.
    std::vector<DeviceInfo> roll_call();
    /// Wakes a module for `read_cyclic`.
    [[nodiscard]] std::unique_ptr<Undo> wake_briefly(const DeviceInfo& device);
    /// The next cyclic message of this kind.
    Record read_cyclic(unsigned module, const Message& message);

    std::string read_label(unsigned module);
    unsigned spare_id(std::span<const DeviceInfo> all) const;

    void apply_to(const DeviceInfo& device, const Settings& settings, const OnChange& report);
    void change_interval(const DeviceInfo& device, const Settings& settings, const OnChange& report);
    Change change_peak_delta_limit(const DeviceInfo& device, std::int64_t limit);
    Change change_calibration(const DeviceInfo& device, const Settings& settings);

    [[nodiscard]] Nodes nodes_with(const Settings& settings) const;
    bool answers_at(const Nodes& nodes, const DeviceInfo& device);
    void require_vacant(const Nodes& nodes, unsigned module);
    void store_nodes(unsigned module, const Nodes& nodes);
    void activate_nodes(const DeviceInfo& device, const Nodes& wanted);
    Change change_nodes(const DeviceInfo& device, Nodes wanted);

    [[nodiscard]] Frame restart_request(unsigned module, std::string_view kind) const;
    /// Returns once the module has had time to come back. Whether it acknowledged is the result.
    bool restart_and_wait(unsigned module, std::string_view kind = "warm");
    void restart_and_confirm(const DeviceInfo& device, std::string_view kind);
    Change clear_latches(const DeviceInfo& device);

    [[nodiscard]] Frame bitrate_request(unsigned module, Bitrate rate) const;
    /// Moves the modules and the link to the rate `to`. Returns the modules that do not answer there.
    std::vector<DeviceInfo> move_to_rate(std::vector<DeviceInfo> devices, LinkMover& link, Bitrate from,
                                         Bitrate to);
    /// Used after some modules did not arrive at `rate`. Returns each module's rate, in words.
    std::string return_to_old_rate(const std::vector<DeviceInfo>& all, LinkMover& link, Bitrate rate,
                                   Bitrate old_rate);

    Change load_factory_settings(DeviceInfo device);
    bool order_defaults(unsigned module);
    /// The modules that answer with ID 0 at the factory's rate.
    std::vector<DeviceInfo> find_fresh(LinkMover& link);
    void offer_defaults_at_each_rate(LinkMover& link);
    std::vector<DeviceInfo> await_rescued(LinkMover& link, std::span<const DeviceInfo> fresh_before,
                                          Duration span);

    void require_no_other_bootloader(const DeviceInfo& device);
    void show_start_of_flash(const DeviceInfo& device);
    /// Returns who answers afterwards; nothing if the module is to stay in its bootloader.
    std::optional<DeviceInfo> visit_bootloader(Programmer& programmer, const DeviceInfo& device);
    /// Enters the bootloader. The result starts the application again, unless a write has begun.
    [[nodiscard]] std::unique_ptr<Undo> interrupt_application(Programmer& programmer, const DeviceInfo& device);
    void start_bootloader(const DeviceInfo& device);
    void request_bootloader(const DeviceInfo& device, std::string_view restart_kind);
    DeviceInfo start_application(Bootloader& bootloader, const DeviceInfo& device);
    void conclude_flash(Programmer& programmer, const DeviceInfo& device, const FlashRequest& request,
                        const std::optional<DeviceInfo>& running, const OnChange& report);

    Nodes nodes_;
    bool big_endian_;
    IntervalKeeper intervals_{*this, session_};
};

bool sets_nodes(const Settings& settings);
Serial to_serial(const std::string& digits);
std::string serial_in(const Frame& reply);
/// Of a reply to GetInterval.
Interval interval_in(const Frame& reply);
Frame with_interval(Frame reply, Interval interval);

} // namespace canvolt::maxwell
