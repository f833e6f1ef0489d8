#include "cli/terminal.hpp"

#include "cli/console.hpp"

#include <cstdlib>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace canvolt::tools {
namespace {

// The alternate screen, with no cursor and no wrapping; and back.
constexpr std::string_view enter_screen = "\033[?1049h\033[?25l\033[?7l";
constexpr std::string_view leave_screen = "\033[0m\033[?7h\033[?25h\033[?1049l";

bool locale_is_unicode() {
    for (const char* variable : {"LC_ALL", "LC_CTYPE", "LANG"}) {
        if (const char* value = std::getenv(variable); value != nullptr && *value != '\0')
            return contains(lower(value), "utf");
    }
    return false;
}

std::string_view attributes(ScreenLine::Style style) {
    constexpr std::array<std::string_view, 5> codes{"", "\033[1;4m", "\033[7m", "\033[1;31m", "\033[2m"};
    return style == ScreenLine::Style::alarm && !colour_is_welcome()
               ? "\033[1m"
               : codes.at(static_cast<std::size_t>(style));
}

} // namespace

Terminal::Terminal() {
    const char* name = ::ttyname(STDOUT_FILENO);
    for (const char* path : {name != nullptr ? name : "", "/dev/tty"}) {
        if (!keyboard_)
            keyboard_ = Descriptor{::open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)};
    }
    ::tcgetattr(STDOUT_FILENO, &original_);
    auto raw = original_;
    raw.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
    raw.c_cc[VSUSP] = raw.c_cc[VQUIT] =
        _POSIX_VDISABLE; // either would leave the screen and the devices as they are
    ::tcsetattr(STDOUT_FILENO, TCSANOW, &raw);
    static_cast<void>(write_all(STDOUT_FILENO, enter_screen));
}

Terminal::~Terminal() {
    static_cast<void>(write_all(STDOUT_FILENO, leave_screen));
    ::tcsetattr(STDOUT_FILENO, TCSAFLUSH, &original_);
}

Screen Terminal::screen() {
    winsize size{};
    ::ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
    return {size.ws_col > 0 ? size.ws_col : 80U, size.ws_row > 0 ? size.ws_row : 24U, locale_is_unicode()};
}

Terminal::Keys Terminal::read_keys() {
    constexpr std::ptrdiff_t page = 10;
    constexpr std::ptrdiff_t far = 100'000;
    constexpr std::array<std::pair<std::string_view, std::ptrdiff_t>, 14> moves{{{"[A", -1},
                                                                                 {"OA", -1},
                                                                                 {"k", -1},
                                                                                 {"[B", 1},
                                                                                 {"OB", 1},
                                                                                 {"j", 1},
                                                                                 {"[5~", -page},
                                                                                 {"[6~", page},
                                                                                 {"[H", -far},
                                                                                 {"OH", -far},
                                                                                 {"[1~", -far},
                                                                                 {"[F", far},
                                                                                 {"OF", far},
                                                                                 {"[4~", far}}};
    std::array<char, 256> buffer{};
    const auto size = ::read(keyboard_.get(), buffer.data(), buffer.size());
    Keys keys{.any = size > 0};
    for (std::string_view typed{buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
         !typed.empty(); typed.remove_prefix(1)) {
        keys.quit = keys.quit || typed.front() == 'q';
        for (const auto& [sequence, rows] : moves)
            keys.rows_down += typed.starts_with(sequence) ? rows : 0;
    }
    return keys;
}

void Terminal::show(const std::vector<ScreenLine>& lines) {
    std::string picture;
    for (std::size_t row = 1; const auto& line : lines)
        picture += text("\033[{};1H\033[K{}{}\033[0m", row++, attributes(line.style), line.text);
    if (picture != shown_)
        static_cast<void>(write_all(STDOUT_FILENO, picture));
    shown_ = std::move(picture);
}

} // namespace canvolt::tools
