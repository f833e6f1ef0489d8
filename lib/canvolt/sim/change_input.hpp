#pragma once

#include "canvolt/sim/sim_bus.hpp"

namespace canvolt {

/// Takes changes to a running bench from a file descriptor, one on each line, as `Bench::parse_change` reads
/// them.
class ChangeInput {
public:
    /// It does not own the descriptor. One that is closed now is never read, since another file may get its
    /// number.
    ChangeInput(int descriptor, Notify notify);

    /// Schedules the lines that have arrived, without waiting. A bad line is reported and changes nothing.
    void feed(SimBus& simulator);

private:
    [[nodiscard]] bool has_input() const;
    void take_line(SimBus& simulator);

    /// -1 after the end of the input.
    int descriptor_;
    Notify notify_;
    std::string line_;
    std::size_t line_number_ = 0;
};

} // namespace canvolt
