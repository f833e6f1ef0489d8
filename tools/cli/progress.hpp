#pragma once

#include "canvolt/support/time.hpp"

namespace canvolt::tools {

/// On a terminal, a bar with the time left; elsewhere, a line for each quarter.
class Progress {
public:
    void operator()(std::string_view phase, std::size_t done, std::size_t total);

private:
    Time started_;
    std::size_t last_step_ = 0;
};

} // namespace canvolt::tools
