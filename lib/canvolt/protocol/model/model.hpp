#pragma once

#include "canvolt/layout/frame_builder.hpp"
#include "canvolt/layout/glossary.hpp"
#include "canvolt/protocol/model/properties.hpp"

namespace canvolt {

/// A simulated device's connection to the wire.
class Port {
public:
    virtual ~Port() = default;
    [[nodiscard]] virtual Time now() const = 0;
    /// Queues a frame, to go out after `delay` and the device's own reaction time.
    virtual void send(const Frame& frame, Duration delay) = 0;
    void send(const Frame& frame) { send(frame, 0s); }
};

/// A simulated device that behaves as its document says.
class Model {
public:
    Model(Address address, Bitrate rate)
        : address_{address}, rate_{rate}, personality_{address.first * 31U + address.second} {}
    virtual ~Model() = default;

    [[nodiscard]] Address address() const { return address_; }
    [[nodiscard]] Bitrate rate() const { return rate_; }

    virtual void hear(const Frame& frame, Port& port) = 0;
    /// Does what is due, and returns when to call it again. It is also called after each `hear`.
    virtual Time tick(Port& port) = 0;
    /// Forgets whatever the real device forgets in a power cycle.
    virtual void power_on(Time now) = 0;

    /// Loads or saves all that a bench file keeps.
    void exchange_all(Properties& properties);
    /// For a family that has a model of its cells: follow a `TestCycle` in place of the usual ups and downs.
    void play_discharge() { plays_discharge_ = true; }

protected:
    /// What the device measures, by the key that its family's thresholds use.
    using Measurements = std::initializer_list<std::pair<std::string_view, double>>;

    virtual void exchange(Properties& properties) = 0;
    /// The message whose flags `alarm=` may name.
    [[nodiscard]] virtual const Message& alarm_message() const = 0;

    /// From 0 to 1 and back in four minutes, the same for the whole bench: a charge, then a discharge.
    [[nodiscard]] static double charge(Time now);
    [[nodiscard]] static bool is_charging(Time now);
    /// Between `empty` and `full` by the charge, with this cell's own offset. The weak cell swings further.
    [[nodiscard]] double cell_voltage(unsigned cell, Time now, double empty, double full) const;
    /// From -3 to 3: how this cell differs from its neighbours.
    [[nodiscard]] int quirk(unsigned cell) const;
    /// Multiplies the cells, whose sum is `total`, so that they add up to the bench's `voltage`. Else 1.
    [[nodiscard]] double factor_to_stated_voltage(double total) const;
    /// The bench's `temperature`. Without one, `usual_celsius` plus `offset`, by which sensors differ.
    [[nodiscard]] double celsius(Time now, double offset = 0) const;
    [[nodiscard]] double usual_celsius(Time now) const;

    /// The bench's `alarm` names, and the alarms whose thresholds these values cross. Voltages count only if
    /// the bench states `voltage`, and temperatures only if it states `temperature`. A bench without these keys
    /// then has no alarm that it did not ask for, even with a weak cell or in a full discharge.
    [[nodiscard]] std::vector<std::string> alarms_at(const Glossary& glossary, Measurements voltages,
                                                     Measurements temperatures) const;

    /// Whether a periodic frame is due, moving `next` on if so.
    static bool is_due(Time& next, Duration period, Time now);

    Address address_;
    Bitrate rate_;
    /// Raised whatever the values are.
    std::vector<std::string> alarms_;
    /// Counted from 1; 0 for none.
    unsigned weak_cell_ = 0;
    unsigned leaky_cell_ = 0;
    bool plays_discharge_ = false;
    /// Of the whole device.
    std::optional<Decimal> stated_volts_;
    std::optional<Decimal> stated_celsius_;

private:
    unsigned personality_;
};

} // namespace canvolt
