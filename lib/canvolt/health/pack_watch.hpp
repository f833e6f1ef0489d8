#pragma once

#include "canvolt/health/module_watch.hpp"
#include "canvolt/pack/pack.hpp"

#include <deque>

namespace canvolt::health {

/// A key of another device that gives the current.
struct Sensor {
    Selector device;
    /// Empty for the device's one current.
    std::string key;
};

/// What the user stated about a test.
struct Setup {
    std::vector<Selector> devices{};
    std::optional<double> rated_volts{};
    CurrentInputs supply{};
    std::optional<Sensor> sensor{};
};

/// Hands the records of a pack to a watch for each module.
class PackWatch final : public Pack::Listener {
public:
    PackWatch(Pack& pack, Setup setup);
    PackWatch(const PackWatch&) = delete;
    ~PackWatch() override { pack_.remove_listener(*this); }

    /// The time of the log's first frame, from which a current's file may count.
    void note_start(Time time);
    void on_update(const Pack::Update& update) override;
    void on_sweep(const Pack::Sweep& sweep) override;

    /// Call it after `Pack::finish`. Absent for a device that stores no energy.
    [[nodiscard]] std::optional<Assessment> assess(const DeviceInfo& device);
    /// Why the sensor gave no current; empty if it did, or if there is none.
    [[nodiscard]] std::string sensor_fault() const;
    /// Whether what goes wrong with this device matters for the health of any module.
    [[nodiscard]] bool concerns(const Device& device) const;

private:
    struct Module {
        /// `none` for a device that is not measured.
        Storage storage;
        std::optional<ModuleWatch> watch{};
        std::size_t slots = 0;
        bool measures_cells = true;
        bool lacks_times = false;
        bool lacks_scale = false;
    };

    [[nodiscard]] Storage storage_of(const Device& device) const;
    [[nodiscard]] ModuleSpec spec_of(const Place& place, Storage storage) const;
    Module& module_at(std::size_t index, const Record& record);
    void take_current(const Record& record);
    static void take_field(Module& module, const Field& field);

    Pack& pack_;
    Setup setup_;
    /// By the pack's index of the device.
    std::deque<std::optional<Module>> modules_;
    /// Where the current comes from, once it has come, and its name there.
    std::optional<Place> sensor_place_;
    std::string sensor_key_;
    double amps_per_unit_ = 1;
};

} // namespace canvolt::health
