#include "canvolt/protocol/model/model.hpp"
#include "canvolt/family/brusa/brusa.hpp"

namespace canvolt::brusa {
namespace {

/// Charges while the bench does. Its rates follow the real capture, which has no times: ten rounds to each
/// temperature, and twenty to each error message.
class BrusaModel final : public Model {
public:
    using Model::Model;

    /// Nothing published says that a charger checks the length.
    void hear(const Frame& frame, Port& /*port*/) override {
        if (frame.id == make_id(address_, control_number))
            std::copy_n(frame.data.begin(), control_.size(), control_.begin());
    }

    Time tick(Port& port) override {
        const auto now = port.now();
        if (!is_due(next_, 100ms, now))
            return next_;
        const double volts = stated_volts_ ? stated_volts_->value() : 200 + 30 * charge(now);
        const double amps = is_charging(now) ? 12 : 0;
        port.send(build(status)
                      .raw("hardware_enabled", 1)
                      .raise("european_mains")
                      .raise("fan", amps > 0)
                      .raise("error", !alarms_.empty()));
        port.send(build(actual)
                      .set("voltage_V", volts)
                      .set("current_A", amps)
                      .set("mains_voltage_V", 230)
                      .set("mains_current_A", volts * amps / 0.92 / 230));
        port.send(build(limits)
                      .set("control_pilot_limit_A", 16)
                      .set("power_indicator_limit_A", 19.9)
                      .set("auxiliary_voltage_V", 13.8));
        if (round_ % 10 == 0)
            port.send(build(temperatures)
                          .set("power_stage_temperature_C", celsius(now, amps))
                          .set("external_1_temperature_C", usual_celsius(now))
                          .raw("external_2_temperature_C", no_sensor)
                          .raw("external_3_temperature_C", no_sensor));
        if (round_++ % 20 == 0)
            port.send(build(errors).raise_all(alarms_));
        return next_;
    }

    void power_on(Time now) override { next_ = now + 500ms; }

private:
    void exchange(Properties& properties) override { properties.bytes("control", control_); }
    [[nodiscard]] const Message& alarm_message() const override { return errors; }

    [[nodiscard]] FrameBuilder build(const Message& message) const {
        return {
            make_id(address_, static_cast<unsigned>(std::ranges::find(messages, &message) - messages.begin())),
            message};
    }

    /// The last control message that it took.
    std::array<std::uint8_t, 7> control_{};
    Time next_;
    unsigned round_ = 0;
};

} // namespace

std::unique_ptr<Model> Brusa::model(Address address, Bitrate rate) const {
    return std::make_unique<BrusaModel>(address, rate);
}

} // namespace canvolt::brusa
