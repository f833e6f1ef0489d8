#pragma once

#include "canvolt/support/io/descriptor.hpp"
#include "canvolt/view/terminal/dashboard.hpp"

#include <termios.h>

namespace canvolt::tools {

/// The terminal of standard output as a full screen, until the end of its scope.
class Terminal {
public:
    struct Keys {
        std::ptrdiff_t rows_down = 0;
        bool quit = false;
        bool any = false;
    };

    Terminal();
    Terminal(const Terminal&) = delete;
    ~Terminal();

    [[nodiscard]] static Screen screen();
    /// What has been typed, without waiting.
    Keys read_keys();
    void show(const std::vector<ScreenLine>& lines);

private:
    /// Not standard input, which may be the pipe that brings the frames.
    Descriptor keyboard_;
    termios original_{};
    std::string shown_;
};

} // namespace canvolt::tools
