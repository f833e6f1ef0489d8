#pragma once

#include "canvolt/layout/frame_builder.hpp"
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
    /// Does what is due. It is also called after every frame that it `hear`s. Returns when to call it again.
    virtual Time tick(Port& port) = 0;
    /// Loses what a power cycle loses.
    virtual void power_on(Time now) = 0;

    /// Loads or saves all that a bench file keeps.
    void exchange_all(Properties& properties);
    /// For a family that has a model of its cells: follow a `TestCycle` in place of the usual ups and downs.
    void play_discharge() { plays_discharge_ = true; }

protected:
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
    [[nodiscard]] double celsius(Time now) const;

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

private:
    unsigned personality_;
};

} // namespace canvolt
