#pragma once

#include "canvolt/view/terminal/dashboard.hpp"
#include "cli/terminal.hpp"

namespace canvolt::tools {

/// Shows a dashboard: as a full screen on a terminal, and as a snapshot now and then elsewhere.
class DashboardDisplay {
public:
    DashboardDisplay(Dashboard& dashboard, Duration interval);
    DashboardDisplay(const DashboardDisplay&) = delete;
    ~DashboardDisplay();

    [[nodiscard]] bool is_interactive() const { return terminal_.has_value(); }
    /// `clock` paces the snapshots. Returns true when the user has had enough.
    bool update(Time clock);
    void print_snapshot() const;

private:
    Dashboard& dashboard_;
    Duration interval_;
    std::optional<Terminal> terminal_;
    std::vector<std::string> notes_;
    Time next_snapshot_ = no_time;
    Time next_look_ = no_time;
    Time next_picture_ = no_time;
    bool has_quit_ = false;
};

} // namespace canvolt::tools
