#pragma once

#include "canvolt/can/lock.hpp"
#include "canvolt/sim/sim_bus.hpp"

namespace canvolt {

/// A bench that keeps its state in a file, which is created from the default bench if it is missing.
/// The time since the last run passes on the bench too. One process has the file at a time.
/// If the user edits the file meanwhile, it is left as it is, and the state is saved beside it.
class BenchFileBus final : public SimBus {
public:
    static std::unique_ptr<BenchFileBus> open(const std::string& path, const Notify& notify);

    BenchFileBus(Bench bench, std::string path, std::string content, BusLock lock, Notify notify);
    BenchFileBus(const BenchFileBus&) = delete;
    ~BenchFileBus() override;

    void close() override;

private:
    void save();

    std::string path_;
    /// What the file held when it was opened.
    std::string content_;
    BusLock lock_;
    Notify notify_;
    bool closed_ = false;
};

} // namespace canvolt
