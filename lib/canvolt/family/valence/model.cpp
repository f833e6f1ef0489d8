#include "canvolt/protocol/model/model.hpp"
#include "canvolt/family/valence/chargers.hpp"
#include "canvolt/family/valence/glossary.hpp"
#include "canvolt/family/valence/valence.hpp"

#include <numeric>
#include <utility>

namespace canvolt::valence {
namespace {

constexpr Duration request_timeout = 20s;
/// Not in the document.
constexpr Duration measuring_time = 2s;
constexpr unsigned charger_status_length = 4;

/// A BMS in slave mode with one string of modules. Like the real one, it sends a burst every 600 ms, which
/// holds the cells of three modules, one identity, and a sixth of the slow messages.
class ValenceModel final : public Model {
public:
    using Model::Model;

    void hear(const Frame& frame, Port& port) override {
        if (bms_with(ChargerMessage::charger_status, frame.id) == address_.first &&
            frame.length != charger_status_length)
            is_misled_ = true;
        if (frame.id != own_id(mode_request) || !mode_request.length.allows(frame.length))
            return;
        const auto wanted = static_cast<unsigned>(mode_bits(frame));
        if (wanted == 0 || (mode_ == 0 && wanted < 3 && !is_shut_down(port.now())))
            mode_ = wanted;
        last_request_ = port.now();
        timed_out_ = false;
        const bool measure = bit(1, 5)(frame) != 0;
        if (!std::exchange(measure_bit_, measure) && measure)
            measured_ = port.now() + measuring_time;
    }

    Time tick(Port& port) override {
        if (mode_ != 0 && port.now() > last_request_ + request_timeout) {
            mode_ = 0;
            timed_out_ = true;
        }
        if (is_due(next_, round_time, port.now())) {
            mode_ = is_shut_down(port.now()) ? 0 : mode_;
            const auto measured = cell_voltages(port.now());
            const unsigned first = round_ % ((modules_ + 2) / 3) * 3 + 1;
            for (unsigned module = first; module < first + 3; ++module)
                send_cells(module, measured, port);
            send_slow_messages(port);
            send_identity(round_ % (modules_ + 1), port);
            send_own_messages(measured, port);
            ++round_;
        }
        return next_;
    }

    void power_on(Time now) override {
        mode_ = 0;
        timed_out_ = measure_bit_ = is_misled_ = false;
        measured_ = {};
        next_ = now + 1s;
    }

private:
    void exchange(Properties& properties) override {
        properties.number("modules", modules_, 1, last_module);
        properties.number("cells", cells_, fewest_cells, most_cells);
        properties.number("voltage-scale", voltage_scale_, 1, 4);
        properties.number("lost-module", lost_, 0, last_module);
        properties.number("insulation-kohm", insulation_, 0, 1'000'000);
        properties.number("mode", mode_, 0, 2);
        properties.flag("opening-request", requests_opening_);
        properties.version("firmware", firmware_, 15, 16);
        properties.flag("misled", is_misled_);
        properties.time("requested", last_request_);
        properties.time("measured", measured_);
    }

    [[nodiscard]] const Message& alarm_message() const override { return status; }
    [[nodiscard]] CanId own_id(const Message& message) const {
        return std::ranges::find(per_bms, &message, &PerBms::message)->id(address_.first);
    }
    [[nodiscard]] FrameBuilder own(const Message& message) const { return {own_id(message), message}; }
    [[nodiscard]] FrameBuilder shared(std::uint32_t id, const Message& message) const {
        return FrameBuilder{{id}, message}.put(u8(0), address_.first);
    }
    [[nodiscard]] bool is_online(unsigned module) const { return module <= modules_ && module != lost_; }
    [[nodiscard]] double amps() const { return std::array{0.0, 20.0, -40.0}.at(mode_); }
    /// Of the whole string.
    [[nodiscard]] std::vector<double> cell_voltages(Time now) const {
        std::vector<double> volts;
        for (unsigned cell = 1; cell <= modules_ * cells_; ++cell)
            volts.push_back(cell_voltage(cell, now, 3.28, 3.34) + 0.001 * amps());
        const double factor = factor_to_stated_voltage(std::accumulate(volts.begin(), volts.end(), 0.0));
        for (auto& cell : volts)
            cell *= factor;
        return volts;
    }

    [[nodiscard]] std::vector<std::string> current_alarms(Time now) const {
        const auto [lowest, highest] = std::ranges::minmax(cell_voltages(now));
        return alarms_at(glossary(), {{"cell_min_V", lowest}, {"cell_max_V", highest}},
                         {{"temperature_max_C", celsius(now)}});
    }

    [[nodiscard]] bool is_shut_down(Time now) const {
        return std::ranges::any_of(current_alarms(now),
                                   [](const auto& name) { return name.ends_with("shutdown"); });
    }

    /// The document says of two alarms that they "will result in opening the contactor". One that the bench
    /// names with `alarm` is only a flag, and has no such effect.
    [[nodiscard]] bool is_requesting_opening(std::span<const std::string> alarms) const {
        return requests_opening_ || std::ranges::any_of(alarms.subspan(alarms_.size()), [](const auto& name) {
                   return name == "critically_discharged_alarm" || name == "over_voltage_alarm";
               });
    }

    void send_cells(unsigned module, std::span<const double> measured, Port& port) const {
        for (unsigned part = 0; is_online(module) && 3 * part < cells_; ++part) {
            auto frame =
                shared(first_cells_id + 2 * (module - 1) + part % 2, *cells[part]).put(u8(1), part / 2);
            unsigned cell = (module - 1) * cells_ + 3 * part;
            for (const auto& signal : cells[part]->signals)
                frame.set(signal.key.view(), cell < measured.size() ? measured[cell++] : 0);
            port.send(frame.length(2 + 2 * std::min(3U, cells_ - 3 * part)));
        }
    }

    void send_series(const Series& layout, Port& port) const {
        const auto& message = *layout.message;
        const double value = &message == &current       ? amps()
                             : &message == &soc         ? 40 + 40 * charge(port.now())
                             : &message == &temperature ? celsius(port.now())
                                                        : usual_celsius(port.now());
        const bool varies = value != 0 && !(&message == &temperature && stated_celsius_);
        for (unsigned first = 0; first < modules_; first += layout.modules_a_frame) {
            const unsigned count = std::min(layout.modules_a_frame, modules_ - first);
            auto frame = shared(layout.first_id + first / layout.modules_a_frame, message);
            for (unsigned slot = 0; slot < count; ++slot) {
                frame.skip(slot * layout.bytes_a_module());
                if (message.signals.size() == 0)
                    frame.put(u8(1), cells_ <= 6 ? 0x3F : 0xFF);
                else
                    frame.set(message.signals.begin()->key.view(),
                              value + 0.1 * ((first + slot) % 4) * (varies ? 1 : 0));
            }
            port.send(frame.length(layout.first_byte() + count * layout.bytes_a_module()));
        }
    }

    void send_slow_messages(Port& port) const {
        const auto& due = series.at(round_ % series.size());
        if (due.message != &upper_balancing || cells_ > 8)
            send_series(due, port);
        if (round_ % series.size() != 1)
            return;
        std::int64_t online = 0;
        for (unsigned module = 1; module <= modules_; ++module)
            online |= is_online(module) ? std::int64_t{1} << (module - 1) : 0;
        for (const auto& bitmap : bitmaps)
            port.send(
                shared(bitmap.id, *bitmap.message).put(module_bits, bitmap.message == &presence ? online : 0));
        port.send(own(revision)
                      .put(u8(0), firmware_[0] << 4 | firmware_[1])
                      .put(u8(1), 0x10)
                      .put(u8(2), 0x26)
                      .put(u8(4), 0x22)
                      .put_text(5, "SIM"));
        if (measured_ != Time{} && port.now() >= measured_)
            port.send(own(insulation_resistance).raw("insulation_resistance_kohm", insulation_).length(4));
    }

    /// Module 0 stands for the BMS.
    void send_identity(unsigned module, Port& port) const {
        if (module != 0 && !is_online(module))
            return;
        auto packed = module == 0 ? text("UBMS{:09}P001 ", address_.first)
                                  : std::string{"1004895A0612\x03\x24\x04\x00\x00\x00", 18};
        if (module != 0) {
            packed[14] = static_cast<char>(address_.first);
            packed[15] = static_cast<char>(module);
        }
        for (unsigned packet = 0; packet < 3; ++packet)
            port.send(own(identity)
                          .put(u8(0), module == 0 ? identity_of_bms : module)
                          .put(u8(1), packet + 1)
                          .put_text(2, packed.substr(6 * packet, 6)));
    }

    void send_own_messages(std::span<const double> measured, Port& port) const {
        const auto now = port.now();
        const double total = std::accumulate(measured.begin(), measured.end(), 0.0);
        const auto [lowest, highest] = std::ranges::minmax(measured);
        const auto alarms = current_alarms(now);
        const bool has_lost = within(lost_, 1, modules_);
        const auto* insulation = measured_ == Time{} ? "invalid"
                                 : now < measured_   ? "in_progress"
                                 : insulation_ < 100 ? "fault"
                                                     : "correct";
        port.send(own(trace)
                      .set("temperature_max_C", celsius(now, 1))
                      .set("temperature_min_C", celsius(now))
                      .set("board_temperature_C", usual_celsius(now) + 1)
                      .set("cell_max_V", highest)
                      .set("cell_min_V", lowest));
        port.send(own(info)
                      .set("voltage_V", total / voltage_scale_)
                      .set("current_A", amps())
                      .set("discharge_limit_A", 300)
                      .set("charge_limit_A", 150)
                      .raw("opening_request", is_requesting_opening(alarms) ? 1 : 0)
                      .raw("discharge_contactor_closed", mode_ == 2 ? 1 : 0)
                      .raw("charge_contactor_closed", mode_ == 1 ? 1 : 0)
                      .raw("insulation", *value_of(insulation_names, insulation)));
        port.send(own(status)
                      .set("soc_pct", 40 + 40 * charge(now))
                      .raw("mode", mode_)
                      .raw("modules_online", modules_ - (has_lost ? 1 : 0))
                      .raise("module_lost", has_lost)
                      .raise("vmu_timeout", timed_out_)
                      .raise_all(alarms));
        port.send(own(valence::charge)
                      .set("current_setpoint_A", mode_ == 1 ? 20 : 0)
                      .set("voltage_setpoint_V", mode_ == 1 ? 3.65 * modules_ * cells_ : 0)
                      .length(5));
    }

    unsigned modules_ = 4;
    unsigned cells_ = fewest_cells;
    unsigned voltage_scale_ = 1;
    unsigned lost_ = 0;
    unsigned insulation_ = 5000;
    unsigned mode_ = 0;
    std::array<unsigned, 2> firmware_{4, 3};
    bool requests_opening_ = false;
    bool timed_out_ = false;
    bool measure_bit_ = false;
    /// It has acted on a charger's status that no charger sent. The document does not say what comes of that.
    bool is_misled_ = false;
    Time last_request_;
    Time measured_;
    Time next_;
    unsigned round_ = 0;
};

} // namespace

std::unique_ptr<Model> Valence::model(Address address, Bitrate rate) const {
    if (address.parts > 1)
        fail(Status::usage, "a valence module is part of its BMS; write valence:{} modules=N", address.first);
    return std::make_unique<ValenceModel>(address, rate);
}

} // namespace canvolt::valence
