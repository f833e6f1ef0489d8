#pragma once

#include "canvolt/commission/plan.hpp"

namespace canvolt {

/// Records where the devices of a plan are now. Take a plan that swaps the addresses 1 and 2: without this
/// journal, a second run would swap them back, and could not finish a first run that was killed.
class Journal {
public:
    struct Row {
        std::string serial;
        /// While a device is being moved, it may be at either address.
        Address at;
        Address heading;
    };

    /// The file is in `folder`, and named after the bus and the plan. With no folder, nothing is kept.
    Journal(const std::string& folder, std::string_view bus, std::span<const Assignment> plan);

    /// One row for each of the plan's, or none if there has been no run.
    [[nodiscard]] std::vector<Row> load() const;
    void save(std::span<const Row> rows) const;

private:
    std::string folder_;
    std::string path_;
    std::span<const Assignment> plan_;
};

} // namespace canvolt
