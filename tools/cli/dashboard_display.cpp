#include "cli/dashboard_display.hpp"

#include "canvolt/support/io/signals.hpp"
#include "cli/console.hpp"

#include <csignal>
#include <utility>

namespace canvolt::tools {

DashboardDisplay::DashboardDisplay(Dashboard& dashboard, Duration interval)
    : dashboard_{dashboard}, interval_{interval} {
    if (!standard_output().is_terminal())
        return;
    note_signal(SIGWINCH);
    terminal_.emplace();
    divert_notes([this](const Diagnostic& note) {
        dashboard_.note_event(note.message);
        if (notes_.size() < 100)
            notes_.push_back(note.message);
    });
}

DashboardDisplay::~DashboardDisplay() {
    terminal_.reset();
    divert_notes({});
    std::ranges::for_each(notes_, notify);
}

bool DashboardDisplay::update(Time clock) {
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

void DashboardDisplay::print_snapshot() const {
    for (const auto& line : dashboard_.snapshot())
        standard_output().write(line.text.substr(0, line.text.find_last_not_of(' ') + 1) + "\n");
    standard_output().write("\n");
    standard_output().flush();
}

} // namespace canvolt::tools
