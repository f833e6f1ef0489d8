#include "canvolt/family/maxwell/client.hpp"
#include "canvolt/family/maxwell/flash/bootloader_model.hpp"
#include "canvolt/family/maxwell/glossary.hpp"

#include <numeric>
#include <utility>

namespace canvolt::maxwell {
namespace {

/// The Command Time Limit, as appendix A and as the document's history give it.
constexpr Duration load_default_limit = 2s;
constexpr Duration cyclic_delay = 2400ms;
/// Section 5.1: the temperature alarms are off for this long after a start.
constexpr Duration temperature_alarm_delay = 5s;
/// Above this the sensor reads 255, as if it were missing.
constexpr double hottest_reading = 166;
constexpr unsigned latch_bits = 0xF0;
/// Not in the document.
constexpr std::int64_t calibration_key = 0x03'0201;

class MaxwellModel final : public Model {
public:
    MaxwellModel(Address address, Bitrate rate) : Model{address, rate} {
        serial_.back() = static_cast<std::uint8_t>(address.first);
    }

    void hear(const Frame& frame, Port& port) override {
        if (memory_.is_dead() || port.now() < started_ + readings().boot_time || frame.length == 0 ||
            !is_addressed(frame.id))
            return;
        const auto service = is_rescue(frame.id) ? Service::configuration : service_of(frame.id);
        const auto* command = command_for(frame.data[0], service);
        if (is_rescue(frame.id) && command != &load_defaults)
            return;
        if (in_bootloader_ != (service == Service::bootloader && command != &enter_bootloader))
            return;
        if (command == nullptr)
            refuse(frame, "not_implemented", port);
        else if (!command->request.length.allows(frame.length))
            refuse(frame, "invalid_format", port);
        else if (in_bootloader_)
            serve_bootloader(*command, frame, port);
        else if (!answer_query(*command, port) && !store_setting(*command, frame, port))
            change_state(*command, frame, port);
    }

    Time tick(Port& port) override {
        const auto now = port.now();
        if (in_bootloader_ && !memory_.is_dead()) {
            if (is_due(next_, 1s, now))
                port.send(exchange_frame(own_id(Service::bootloader), heartbeat_code, heartbeat)
                              .put(u8(1), 0x5A)
                              .length(2));
            return next_;
        }
        if (stated_volts_ || stated_celsius_) // a module latches an alarm even while it sends nothing
            latched_ |= latches_among(measured_alarms(now));
        if (memory_.is_dead() || address_.first == unassigned || interval_ == 0 || mask_ == 0)
            return never;
        next_ = std::max(next_, started_ + cyclic_delay);
        if (is_due(next_, interval_steps.duration(interval_) / std::popcount(mask_), now)) {
            do
                turn_ = (turn_ + 1) % 3;
            while ((mask_ >> turn_ & 1) == 0);
            port.send(cyclic_frame(now));
        }
        return next_;
    }

    void power_on(Time now) override {
        memory_.lose_power();
        // A bootloader that checks nothing has only its flags in the EEPROM to go by.
        if (in_bootloader_ && readings().unchecked_start)
            return;
        start(now, true);
    }

private:
    void exchange(Properties& properties) override {
        properties.bytes("serial", serial_);
        properties.custom("label", label_, [this](std::string_view typed) {
            if (typed.size() != Label{}.size())
                fail(Status::usage, "label cannot be '{}'; it has 17 characters", typed);
            label_ = upper(typed);
        });
        properties.number("interval", interval_, 0, 255);
        properties.number("mask", mask_, 0, all_cyclic_messages);
        properties.number("peak-delta-limit", peak_delta_limit_, 0, 200);
        properties.number("latched", latched_, 0, latch_bits);
        exchange_nodes(properties, "", nodes_);
        properties.flag("pending-nodes", nodes_pending_);
        exchange_nodes(properties, "next-", next_nodes_);
        properties.rate("next-bitrate", next_rate_);
        properties.flag("pending-defaults", defaults_pending_);
        properties.time("started", started_);
        properties.flag("bootloader", in_bootloader_);
        properties.flag("window-shut", window_shut_);
        memory_.exchange(properties);
    }

    static void exchange_nodes(Properties& properties, const std::string& prefix, Nodes& nodes) {
        properties.number(prefix + "master-node", nodes.master, 0, largest_extended_node);
        properties.number(prefix + "ucm-node", nodes.ucm, 0, largest_extended_node);
        properties.flag(prefix + "extended", nodes.extended);
    }

    [[nodiscard]] const Readings& readings() const { return memory_.readings(); }
    [[nodiscard]] const Message& alarm_message() const override { return status; }

    /// With 11-bit identifiers only a node's lowest four bits count.
    [[nodiscard]] Nodes nodes() const {
        return nodes_.extended
                   ? nodes_
                   : Nodes{nodes_.master & largest_standard_node, nodes_.ucm & largest_standard_node};
    }
    [[nodiscard]] CanId own_id(Service service) const { return nodes().from_module(address_.first, service); }

    [[nodiscard]] bool is_addressed(CanId id) const {
        if (is_rescue(id))
            return id.extended == nodes_.extended;
        return nodes().is_master(id) && service_of(id) >= Service::bootloader &&
               (module_of(id) == broadcast || module_of(id) == address_.first ||
                (in_bootloader_ && readings().any_id));
    }

    [[nodiscard]] FrameBuilder reply(const Command& command) const {
        return exchange_frame(own_id(command.service), command.code, command.reply);
    }
    void answer(const Frame& frame, Port& port, Duration delay = 0s) const {
        if (address_.first != unassigned)
            port.send(frame, delay);
    }
    void refuse(const Frame& request, std::string_view error, Port& port) const {
        const auto service = is_rescue(request.id) ? Service::configuration : service_of(request.id);
        answer(exchange_frame(own_id(service), error_code, error_reply)
                   .put(u8(1), request.data[0])
                   .raw("error", *value_of(error_names, error)),
               port);
    }

    bool answer_query(const Command& command, Port& port) const {
        const auto part =
            static_cast<std::size_t>(std::ranges::find(label_commands, &command) - label_commands.begin());
        if (&command == &get_serial)
            port.send(reply(command).put_bytes(1, serial_));
        else if (&command == &get_version)
            answer(reply(command).put_text(1, "A.2").put_bytes(4, memory_.version()), port);
        else if (&command == &get_interval)
            answer(reply(command).put(u8(1), interval_).put(u16le(2), 50 * interval_).put(u8(4), mask_), port);
        else if (part < label_commands.size())
            answer(reply(command).put_text(
                       1, (label_.empty() ? std::string(Label{}.size(), '\0') : label_).substr(6 * part, 6)),
                   port);
        return command.request.role == Role::query;
    }

    bool store_setting(const Command& command, const Frame& frame, Port& port) {
        const auto value = static_cast<unsigned>(u16le(1)(frame));
        auto acknowledgement = reply(command);
        bool valid = true;
        if (&command == &set_master_node || &command == &set_ucm_node) {
            next_nodes_ = std::exchange(nodes_pending_, true) ? next_nodes_ : nodes_;
            (&command == &set_master_node ? next_nodes_.master : next_nodes_.ucm) =
                static_cast<std::uint32_t>(bytes(2, 3)(frame)) & largest_extended_node;
            next_nodes_.extended = frame.data[1] != 0;
            if (&command == &set_master_node)
                acknowledgement.put_bytes(1, serial_);
        } else if (&command == &set_bitrate) {
            valid = value == 125 || value == 250 || value == 500;
            next_rate_ = valid ? Bitrate{value * 1000} : next_rate_;
        } else if (&command == &set_interval) {
            valid = frame.data[2] <= all_cyclic_messages;
            interval_ = valid ? frame.data[1] : interval_;
            mask_ = valid ? frame.data[2] : mask_;
            next_ = port.now();
        } else if (&command == &set_peak_delta_limit) {
            valid = value <= 200;
            peak_delta_limit_ = valid ? value : peak_delta_limit_;
        } else if (&command == &calibrate) {
            valid = frame.data[1] < 6 && bytes(4, 3)(frame) == calibration_key;
            if (const unsigned tap = 6U - frame.data[1]; valid)
                calibration_.at(tap) +=
                    0.01 * static_cast<double>(u16le(2)(frame)) - tap_voltages(port.now()).at(tap);
        } else {
            return false;
        }
        valid ? answer(acknowledgement, port) : refuse(frame, "invalid_parameter", port);
        return true;
    }

    void change_state(const Command& command, const Frame& frame, Port& port) {
        const auto uptime = port.now() - started_;
        const bool has_own_serial = serial_in(frame) == hex(serial_);
        const Frame confirmation = reply(command).put_bytes(1, serial_);
        if (&command == &set_module_id) {
            if (has_own_serial && module_byte(frame) <= last_module) {
                address_ = Address{frame.data[7]};
                answer(reply(command), port);
            }
        } else if (&command == &enter_bootloader) {
            if (has_own_serial && uptime <= readings().boot_window && !window_shut_) {
                answer(confirmation, port);
                in_bootloader_ = true;
                next_ = port.now() + 200ms;
            }
        } else if (key_bytes(frame) != restart_key) {
            refuse(frame, "invalid_parameter", port);
        } else if (&command == &restart) {
            answer(confirmation, port);
            latched_ = bit(6, 3)(frame) != 0 ? 0 : latched_;
            if ((frame.data[6] & 0x81) != 0)
                start(port.now(), bit(6, 7)(frame) != 0);
        } else if (uptime <= load_default_limit) {
            answer(confirmation, port);
            defaults_pending_ = true;
        }
    }

    void serve_bootloader(const Command& command, const Frame& frame, Port& port) {
        auto result = reply(command);
        const auto busy = memory_.execute(command, frame, result);
        if (!memory_.is_dead())
            port.send(result, busy);
        if (&command == &enter_application)
            start(port.now(), true);
    }

    /// A warm start does not pass through the bootloader.
    void start(Time now, bool cold) {
        if (std::exchange(nodes_pending_, false))
            nodes_ = next_nodes_;
        rate_ = next_rate_ != Bitrate{} ? next_rate_ : rate_;
        if (std::exchange(defaults_pending_, false)) {
            nodes_ = {};
            address_ = Address{unassigned};
            rate_ = 250_kbps;
            interval_ = mask_ = 0;
        }
        next_nodes_ = {};
        next_rate_ = {};
        in_bootloader_ = cold && !memory_.start_application();
        window_shut_ = !cold && readings().cold_window;
        started_ = now;
        next_ = now + readings().boot_time;
    }

    /// From the negative terminal, which is tap 0.
    [[nodiscard]] std::array<double, 7> tap_voltages(Time now) const {
        std::array<double, 7> volts{};
        double sum = 0;
        for (unsigned cell = 1; cell <= 48; ++cell) {
            sum += cell_voltage(cell, now, 1.6, 2.55);
            volts.at((cell + 7) / 8) = sum;
        }
        for (std::size_t tap = 1; tap < volts.size(); ++tap)
            volts.at(tap) = volts.at(tap) * factor_to_stated_voltage(sum) + calibration_.at(tap);
        return volts;
    }

    /// The bench's own alarms, and those that follow from its stated values.
    [[nodiscard]] std::vector<std::string> measured_alarms(Time now) const {
        const auto tap = tap_voltages(now);
        const Measurements voltages{{"voltage_V", tap[6]}, {"tap_3_V", tap[3]}};
        if (now < started_ + temperature_alarm_delay)
            return alarms_at(glossary(), voltages, {});
        return alarms_at(glossary(), voltages, {{"temperature_C", celsius(now)}});
    }

    /// A flag that the bench names with `alarm` lasts only as long as that key does.
    [[nodiscard]] unsigned latches_among(std::span<const std::string> alarms) const {
        const Frame frame = FrameBuilder{{}, status}.raise_all(alarms.subspan(alarms_.size()));
        return frame.data[0] & latch_bits;
    }

    Frame cyclic_frame(Time now) {
        const auto tap = tap_voltages(now);
        std::array<double, 7> steps{};
        std::adjacent_difference(tap.begin(), tap.end(), steps.begin());
        const auto [lowest, highest] = std::ranges::minmax(std::span{steps}.subspan(1));
        const bool unbalanced = highest - lowest > 0.05 * peak_delta_limit_;
        latched_ |= unbalanced ? 0x10 : 0;

        FrameBuilder frame{own_id(static_cast<Service>(turn_ + 1)), *cyclic_messages.at(turn_)};
        if (turn_ == 0)
            return frame.put(u8(0), latched_)
                .set("voltage_V", tap[6])
                .set("tap_3_V", tap[3])
                .set("temperature_C", celsius(now) > hottest_reading ? 255 : celsius(now))
                .raise("peak_delta", unbalanced)
                .raise_all(measured_alarms(now));
        if (turn_ == 1)
            return frame.set("tap_1_V", tap[1])
                .set("tap_2_V", tap[2])
                .set("tap_4_V", tap[4])
                .set("tap_5_V", tap[5]);
        return frame.set("peak_delta_V", highest - lowest)
            .set("delta_mean_V", (tap[6] - highest - lowest) / 4)
            .set("delta_max_V", highest)
            .set("delta_min_V", lowest);
    }

    Serial serial_{0x01, 0x5E, 0x20, 'D', 0x00, 0x00};
    std::string label_;
    unsigned interval_ = 0;
    unsigned mask_ = 0;
    unsigned peak_delta_limit_ = 60;
    /// The upper half of status 1.
    unsigned latched_ = 0;
    std::array<double, 7> calibration_{};
    Nodes nodes_;
    // Stored, and waiting for a restart.
    bool nodes_pending_ = false;
    Nodes next_nodes_;
    Bitrate next_rate_;
    bool defaults_pending_ = false;

    Time started_;
    Time next_;
    unsigned turn_ = 2;
    bool in_bootloader_ = false;
    bool window_shut_ = false;
    BootloaderModel memory_;
};

} // namespace

std::unique_ptr<Model> Maxwell::model(Address address, Bitrate rate) const {
    return std::make_unique<MaxwellModel>(address, rate);
}

} // namespace canvolt::maxwell
