#include "canvolt/protocol/client.hpp"

#include "canvolt/can/frame_text.hpp"

#include <utility>

namespace canvolt {

std::string_view to_string(DeviceInfo::State state) {
    constexpr std::array<std::string_view, 5> names{"ok", "unassigned", "bootloader", "duplicate", "lost"};
    return names.at(static_cast<std::size_t>(state));
}

void fail_as_not_ready(const DeviceInfo& device) {
    switch (device.state) {
    case DeviceInfo::State::unassigned:
        fail(Status::refused, "{} has no address yet, and says little without one; give it one first",
             device.name());
    case DeviceInfo::State::bootloader:
        fail(Status::refused, "{} is in its bootloader; finish its flash, or start it with flash --leave",
             device.name());
    case DeviceInfo::State::duplicate:
        fail(Status::refused,
             "several devices share the address {}; connect one at a time, or tell them apart with set-id",
             device.name());
    default:
        fail(Status::no_answer, "{} is lost; check its cable", device.name());
    }
}

void Client::move(const DeviceInfo& /*device*/, Address /*to*/) {
    fail_as_unsupported();
}
Address Client::parking_place(Address /*from*/, const IsFree& /*is_free*/) const {
    fail_as_unsupported();
}
void Client::set_bitrate(std::span<const DeviceInfo> /*devices*/, Bitrate /*rate*/, Duration /*wait*/,
                         const OnChange& /*report*/) {
    fail_as_unsupported();
}
Change Client::unlock(const DeviceInfo& /*device*/, std::optional<unsigned> /*level*/) {
    fail_as_unsupported();
}
void Client::apply(const DeviceInfo& /*device*/, const Settings& /*settings*/, std::optional<Duration> /*hold*/,
                   const OnChange& /*report*/) {
    fail_as_unsupported();
}
Change Client::reset(const DeviceInfo& /*device*/, std::string_view /*kind*/) {
    fail_as_unsupported();
}
void Client::rescue(Duration /*span*/, const OnChange& /*report*/) {
    fail_as_unsupported();
}
void Client::flash(const DeviceInfo& /*device*/, const FlashRequest& /*request*/, const OnChange& /*report*/) {
    fail_as_unsupported();
}

void Client::fail_as_unsupported() const {
    fail(Status::unsupported, "{} cannot do that over CAN", family_.name());
}

void Client::fail_without_answer(Address address) const {
    fail(Status::no_answer, "{} does not answer; check its power and cable, then run this again",
         to_string(device_at(address)));
}

bool Client::may_send(const Frame& frame) const {
    return frame.id.valid() && !session_.gate().objection_to({frame, &family_});
}

void Client::require_identifier(CanId id) const {
    session_.require_harmless(any_frame_on(id), family_);
    if (session_.is_hidden(id))
        fail(Status::refused,
             "{} needs identifier {}, which a device uses that the filter hides; leave the filter out",
             family_.name(), to_string(id));
}

void Client::send(const Frame& frame) {
    session_.send(frame, family_);
}

void Client::send_change(const Frame& frame) {
    session_.send_change(frame, family_);
}

std::optional<Frame> Client::ask(const Frame& query, const Accept& accept, int attempts) {
    session_.catch_up();
    for (int attempt = 0; attempt < attempts; ++attempt) {
        send(query);
        if (auto answer = session_.await(accept, session_.timeout()))
            return answer;
    }
    return std::nullopt;
}

bool Client::until_confirmed(const std::function<void()>& change, const std::function<bool()>& took_effect) {
    for (int attempt = 0; attempt < tries; ++attempt) {
        session_.catch_up();
        change();
        if (session_.dry_run() || took_effect())
            return true;
    }
    return false;
}

std::optional<Duration> Client::measure_period(const Accept& accept, Duration slowest) {
    const auto next = [&] { return session_.await(accept, slowest * 11 / 10 + session_.timeout()); };
    session_.catch_up();
    std::array<Duration, 3> gaps{};
    auto last = next();
    for (auto& gap : gaps) {
        const auto frame = last ? next() : std::nullopt;
        if (!frame)
            return std::nullopt;
        gap = frame->time - std::exchange(last, frame)->time;
    }
    std::ranges::sort(gaps);
    return gaps[1];
}

bool Client::has_period(const Accept& accept, Duration period, Duration step, Duration slowest) {
    if (period == 0s) {
        session_.listen(session_.timeout());
        return !session_.await(accept, slowest * 11 / 10);
    }
    const auto measured = measure_period(accept, period);
    return measured && std::chrono::abs(*measured - period) < std::max(step / 2, period / 20);
}

} // namespace canvolt
