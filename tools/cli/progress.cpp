#include "cli/progress.hpp"

#include "cli/console.hpp"

#include <unistd.h>
#include <utility>

namespace canvolt::tools {

void Progress::operator()(std::string_view phase, std::size_t done, std::size_t total) {
    if (done == 1) {
        started_ = steady_time();
        last_step_ = 0;
    }
    const bool on_terminal = ::isatty(STDERR_FILENO) == 1;
    const auto step = done * (on_terminal ? 100 : 4) / total;
    if (std::exchange(last_step_, step) == step)
        return;
    if (!on_terminal)
        return notify(text("{} {}%", phase, done * 100 / total));

    constexpr std::size_t width = 40;
    const auto left = done < 2 ? 0
                               : (steady_time() - started_) * static_cast<std::int64_t>(total - done) /
                                     static_cast<std::int64_t>(done - 1) / 1s;
    show_status_line(done == total
                         ? ""
                         : text("{} [{:<{}}] {:3}%  {}:{:02} left", phase,
                                std::string(done * width / total, '#'), width, step, left / 60, left % 60));
}

} // namespace canvolt::tools
