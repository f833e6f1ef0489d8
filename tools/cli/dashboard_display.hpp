#pragma once

#include "canvolt/support/signals.hpp"
#include "cli/console.hpp"
#include "cli/terminal.hpp"

#include <csignal>

namespace canvolt::tools {

/// Shows a dashboard: as a full screen on a terminal, and as a snapshot now and then elsewhere.
class DashboardDisplay {
public:
    DashboardDisplay(Dashboard& dashboard, Duration interval) : dashboard_{dashboard}, interval_{interval} {
        if (!standard_output().is_terminal())
            return;
        note_signal(SIGWINCH);
        terminal_.emplace();
        divert_notes([this](std::string_view line) {
            dashboard_.note_event(line);
            if (notes_.size() < 100)
                notes_.emplace_back(line);
        });
    }
    DashboardDisplay(const DashboardDisplay&) = delete;
    ~DashboardDisplay() {
        terminal_.reset();
        divert_notes({});
        std::ranges::for_each(notes_, notify);
    }

    [[nodiscard]] bool is_interactive() const { return terminal_.has_value(); }

    /// `clock` paces the snapshots. Returns true when the user has had enough.
    bool update(Time clock) {
        if (!terminal_) {
            if (clock >= next_snapshot_ && std::exchange(next_snapshot_, clock + interval_) != no_time)
                print_snapshot();
            return standard_output().closed();
        }
        if (const auto now = steady_time(); now >= next_look_) {
            next_look_ = now + 20ms;
            const auto keys = terminal_->read_keys();
            has_quit_ = has_quit_ || keys.quit;
            dashboard_.move_selection(keys.rows_down);
            if (take_signal(SIGWINCH) || keys.any || now >= next_picture_) {
                next_picture_ = now + 250ms;
                terminal_->show(dashboard_.draw(Terminal::screen()));
            }
        }
        return has_quit_;
    }

    void print_snapshot() const {
        for (const auto& line : dashboard_.snapshot())
            standard_output().write(line.text.substr(0, line.text.find_last_not_of(' ') + 1) + "\n");
        standard_output().write("\n");
        standard_output().flush();
    }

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
