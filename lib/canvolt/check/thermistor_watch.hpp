#pragma once

#include "canvolt/check/findings.hpp"

namespace canvolt {

/// Finds a temperature sensor that comes off during the run. Maxwell and Millswood devices then report no
/// sensor, and an Ioxus module reports an end of its range. None of them sets an alarm, and a module without
/// its sensor can no longer warn of heat. A sensor that was never there is no fault, since it can be optional.
class ThermistorWatch {
public:
    explicit ThermistorWatch(Findings& findings) : findings_{findings} {}

    void on_update(const Pack::Update& update) {
        if (slots_.includes(update))
            take(update);
    }

private:
    struct Sample {
        Decimal celsius;
        Time time;
    };

    void take(const Pack::Update& update);
    void report(const Record& record, const Field& field, std::string reason);

    Findings& findings_;
    /// By device: its last temperature that was a number.
    std::vector<std::optional<Sample>> last_;
    SlotChoice slots_;
};

} // namespace canvolt
