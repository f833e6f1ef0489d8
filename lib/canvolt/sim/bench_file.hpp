#pragma once

#include "canvolt/can/lock.hpp"
#include "canvolt/sim/sim_bus.hpp"

namespace canvolt {

/// A bench that keeps its state in a file, which is created from the default bench if it is missing.
/// The time since the last run passes on the bench too. One process has the file at a time.
class BenchFileBus final : public SimBus {
public:
    static std::unique_ptr<BenchFileBus> open(const std::string& path, const Notify& notify);

    BenchFileBus(Bench bench, std::string path, BusLock lock, Notify notify);
    BenchFileBus(const BenchFileBus&) = delete;
    ~BenchFileBus() override;

    void save();
    void close() override;

private:
    std::string path_;
    BusLock lock_;
    Notify notify_;
    bool closed_ = false;
};

} // namespace canvolt
