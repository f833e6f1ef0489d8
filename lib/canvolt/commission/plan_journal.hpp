#pragma once

#include "canvolt/commission/plan.hpp"

namespace canvolt {

/// Where the devices of a plan have got to. A plan that names devices by address means others once they have
/// moved: without this, a second run would swap two devices back, and could not finish a run that was killed.
class Journal {
public:
    struct Row {
        std::string serial;
        /// The device is at one of these two.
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
