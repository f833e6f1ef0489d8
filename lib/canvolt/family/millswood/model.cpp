#include "canvolt/protocol/model/model.hpp"
#include "canvolt/family/millswood/millswood.hpp"

namespace canvolt::millswood {
namespace {

/// Not in the document.
constexpr Duration boot_time = 500ms;
constexpr unsigned all_measurements = 0xFF;

class MillswoodModel final : public Model {
public:
    using Model::Model;

    void hear(const Frame& frame, Port& port) override {
        const auto* packet = packet_in(frame);
        // The document does not say that a command's length is checked.
        for (const auto* command : {&enable_balancing, &disable_balancing, &restart})
            packet = frame.id == make_id(command->code, address_of(frame.id)) ? command : packet;
        if (packet == nullptr || port.now() < started_ + boot_time ||
            (address_of(frame.id) != address_.first && address_of(frame.id) != broadcast))
            return;
        if (packet == &get_voltage || packet == &get_temperatures || packet == &get_status) {
            send_measurements(1U << packet->code, port);
        } else if (packet == &get_everything || packet == &get_some) {
            send_measurements(packet == &get_some ? frame.data[0] : all_measurements, port);
            send_cells(port);
        } else if (packet == &enable_balancing || packet == &disable_balancing) {
            requested_ = !configured_ && packet == &enable_balancing;
        } else if (packet == &restart) {
            power_on(port.now());
        }
    }

    Time tick(Port& port) override {
        if (stream_ == 0s)
            return never;
        next_ = std::max(next_, started_ + boot_time);
        if (is_due(next_, std::max<Duration>(stream_, 10ms), port.now())) {
            send_measurements(all_measurements, port);
            send_cells(port);
        }
        return next_;
    }

    void power_on(Time now) override {
        requested_ = false;
        started_ = now;
    }

private:
    void exchange(Properties& properties) override {
        properties.number("cells", cells_, 4, 6);
        properties.duration("stream", stream_);
        properties.flag("sensor", has_sensor_);
        properties.flag("balancing", requested_);
        properties.flag("configured-on", configured_);
        properties.time("started", started_);
    }

    [[nodiscard]] const Message& alarm_message() const override { return status.message; }
    [[nodiscard]] FrameBuilder build(const Packet& packet) const {
        return {make_id(packet.code, address_.first), packet.message};
    }
    [[nodiscard]] double volts(unsigned cell, Time now) const {
        const auto usual = [&](unsigned number) { return cell_voltage(number, now, 3.7, 4.15); };
        double total = 0;
        for (unsigned number = 1; number <= cells_; ++number)
            total += usual(number);
        return usual(cell) * factor_to_stated_voltage(total);
    }

    /// `wanted` has one bit for each packet, by its code.
    void send_measurements(unsigned wanted, Port& port) const {
        const auto now = port.now();
        double total = 0;
        unsigned highest = 1;
        for (unsigned cell = 1; cell <= cells_; ++cell) {
            total += volts(cell, now);
            highest = volts(cell, now) > volts(highest, now) ? cell : highest;
        }
        if ((wanted >> voltage.code & 1) != 0)
            port.send(build(voltage).set("voltage_V", total));
        if ((wanted >> temperatures.code & 1) != 0)
            port.send(build(temperatures)
                          .set("board_temperature_C", usual_celsius(now) + 6)
                          .set("temperature_C", has_sensor_ ? celsius(now) : -128));
        if ((wanted >> status.code & 1) != 0)
            port.send(build(status)
                          .raw("battery_present", 1)
                          .raise("request", requested_)
                          .raise("configuration", configured_)
                          .raw("balancing_cells", requested_ || configured_ ? 1 << (highest - 1) : 0)
                          .raise_all(alarms_));
    }

    void send_cells(Port& port) const {
        auto lower = build(lower_cells);
        auto upper = build(upper_cells);
        for (unsigned cell = 1; cell <= cells_; ++cell)
            (cell <= 4 ? lower : upper).set(Key{"cell", cell, "V"}.view(), volts(cell, port.now()));
        port.send(lower);
        if (cells_ > 4)
            port.send(upper.length(2 * (cells_ - 4)));
    }

    unsigned cells_ = 6;
    Duration stream_{};
    bool has_sensor_ = true;
    bool requested_ = false;
    /// Balancing is not "Off" in the configuration software, so commands have no effect.
    bool configured_ = false;
    Time started_;
    Time next_;
};

} // namespace

std::unique_ptr<Model> Millswood::model(Address address, Bitrate rate) const {
    return std::make_unique<MillswoodModel>(address, rate);
}

} // namespace canvolt::millswood
