#pragma once

#include "canvolt/support/io/descriptor.hpp"
#include "canvolt/support/io/output.hpp"
#include "canvolt/support/time.hpp"

namespace canvolt {

/// "process 4711 (canvolt flash can0 ...)"
std::string describe_process(int id);

/// Keeps other canvolt processes, whoever runs them, from changing devices on the same bus. The kernel frees it
/// when the process ends, however that happens.
class BusLock {
public:
    /// Waits for a holder for up to `patience`, saying who it is, and then refuses.
    BusLock(const std::string& bus, Duration patience, const Notify& notify);

private:
    Descriptor socket_;
};

} // namespace canvolt
