#include "canvolt/can/socket_bus.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/can/interface.hpp"
#include "canvolt/support/signals.hpp"

namespace canvolt {
namespace {

/// How long no frame may leave before nobody is taken to acknowledge.
constexpr Duration patience = 1s;
/// A busy bus can keep a frame of low priority waiting, but not this long.
constexpr Duration patience_while_busy = 5s;
constexpr std::size_t inbox_capacity = 1 << 14;

} // namespace

SocketBus::SocketBus(const std::string& interface) : socket_{interface, {}, true}, name_{bus_name(interface)} {}

void SocketBus::send(const Frame& frame) {
    const auto start = now();
    for (auto outcome = socket_.write(frame); outcome != RawSocket::Outcome::done;
         outcome = socket_.write(frame)) {
        require_success(outcome);
        wait_for_progress(start);
    }
    if (unconfirmed_++ == 0)
        last_progress_ = now();
}

bool SocketBus::receive(Frame& frame, Time deadline) {
    while (inbox_.empty()) {
        if (read_one())
            continue;
        if (unconfirmed_ > 0 && now() - last_progress_ > patience) {
            if (last_heard_ < last_progress_)
                fail_as_stuck();
            unconfirmed_ = 0;
        }
        pollfd readable{socket_.descriptor(), POLLIN, 0};
        if (deadline <= now() || !wait_until_ready({&readable, 1}, deadline))
            return false;
    }
    frame = inbox_.front();
    inbox_.pop_front();
    return true;
}

bool SocketBus::read_one() {
    Frame frame;
    const auto outcome = socket_.read(frame);
    // The kernel reports each time that the link went down, also when it is up again.
    if (outcome == RawSocket::Outcome::down && is_up(socket_.interface()))
        return true;
    require_success(outcome);
    if (outcome == RawSocket::Outcome::later)
        return false;
    if (reports_bus_off(frame))
        fail_as_bus_off(name_);
    if (frame.direction == Direction::sent) {
        unconfirmed_ -= std::min<std::uint64_t>(unconfirmed_, 1);
        last_progress_ = now();
        return true;
    }
    if (frame.type != FrameType::error)
        last_heard_ = now();
    if (inbox_.size() < inbox_capacity)
        inbox_.push_back(frame);
    else
        ++overflowed_;
    return true;
}

void SocketBus::require_success(RawSocket::Outcome outcome) const {
    if (outcome == RawSocket::Outcome::gone ||
        (outcome == RawSocket::Outcome::down && !is_can_interface(socket_.interface())))
        fail(Status::io, "{} was unplugged; plug it in and run this again", name_);
    if (outcome == RawSocket::Outcome::down)
        fail_as_down(socket_.interface());
}

void SocketBus::wait_for_progress(Time since) {
    // poll() calls a full queue writable, so wait for an echo instead.
    pollfd readable{socket_.descriptor(), POLLIN, 0};
    wait_until_ready({&readable, 1}, now() + 1ms);
    for (std::size_t count = 0; count < inbox_capacity && read_one(); ++count) {
    }
    since = std::max(since, last_progress_);
    if (now() - since > (last_heard_ > since ? patience_while_busy : patience))
        fail_as_stuck();
}

void SocketBus::fail_as_stuck() {
    unconfirmed_ = 0;
    if (is_bus_off(socket_.interface()))
        fail_as_bus_off(name_);
    if (link().value_or(Link{}).listen_only)
        fail(Status::io, "{} is in listen-only mode and cannot send; leave that mode with --bitrate RATE",
             name_);
    throw NotAcknowledged{name_};
}

std::optional<Link> SocketBus::link() const {
    return link_of(socket_.interface());
}

void SocketBus::require_link_control() const {
    require_link_permission(socket_.interface());
}

void SocketBus::set_link(const Link& link) {
    // Stopping the link would throw away a last command that is still queued.
    pollfd readable{socket_.descriptor(), POLLIN, 0};
    Frame ignored;
    for (const auto deadline = now() + 50ms; unconfirmed_ > 0 && now() < deadline;) {
        if (wait_until_ready({&readable, 1}, deadline) && socket_.read(ignored) == RawSocket::Outcome::done &&
            ignored.direction == Direction::sent)
            --unconfirmed_;
    }
    configure_link(socket_.interface(), link);
    // What was heard at the old rate says nothing about the new one.
    socket_ = RawSocket{socket_.interface(), {}, true};
    inbox_.clear();
    unconfirmed_ = 0;
}

void SocketBus::close() {
    for (Frame ignored; unconfirmed_ > 0 && now() - last_progress_ <= 2 * patience;)
        receive(ignored, now() + 1ms);
}

} // namespace canvolt
