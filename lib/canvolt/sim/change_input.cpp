#include "canvolt/sim/change_input.hpp"

#include <cerrno>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>
#include <utility>

namespace canvolt {
namespace {

constexpr std::size_t longest_line = 4096;

} // namespace

ChangeInput::ChangeInput(int descriptor, Notify notify)
    : descriptor_{::fcntl(descriptor, F_GETFD) < 0 ? -1 : descriptor}, notify_{std::move(notify)} {}

bool ChangeInput::has_input() const {
    // After `canvolt sim vcan0 &`, the terminal is the shell's. Reading it would suspend the simulator.
    if (const auto foreground = ::tcgetpgrp(descriptor_); foreground > 0 && foreground != ::getpgrp())
        return false;
    pollfd input{descriptor_, POLLIN, 0};
    return ::poll(&input, 1, 0) > 0;
}

void ChangeInput::feed(SimBus& simulator) {
    if (descriptor_ < 0 || !has_input())
        return;
    std::array<char, longest_line> bytes{};
    const auto count = ::read(descriptor_, bytes.data(), bytes.size());
    if (count < 0 && (errno == EINTR || errno == EAGAIN))
        return;
    if (count <= 0) {
        descriptor_ = -1;
        return take_line(simulator); // the last line may lack its line end
    }
    for (const char byte : std::span{bytes}.first(static_cast<std::size_t>(count))) {
        if (byte == '\n')
            take_line(simulator);
        else if (byte != '\r' && line_.size() <= longest_line)
            line_ += byte;
    }
}

void ChangeInput::take_line(SimBus& simulator) {
    const auto line = std::exchange(line_, {});
    ++line_number_;
    try {
        if (line.size() > longest_line)
            fail(Status::usage, "it is longer than {} bytes", longest_line);
        if (const auto words = trim(cut(line, '#').before); !words.empty())
            simulator.wire().schedule(simulator.bench().parse_change(words));
    } catch (const Error& error) {
        notify_(text("skipping line {} of the standard input: {}", line_number_, error.what()));
    }
}

} // namespace canvolt
