#include "canvolt/protocol/client.hpp"

#include "canvolt/can/frame_text.hpp"

#include <utility>

namespace canvolt {
namespace {

/// A message that takes several frames is complete only when each of its keys has come.
std::vector<std::string> items_of(std::span<const RequiredMessage> messages) {
    std::vector<std::string> items;
    for (const auto& required : messages) {
        if (required.keys.empty())
            items.emplace_back(required.message);
        items.insert(items.end(), required.keys.begin(), required.keys.end());
    }
    return items;
}

} // namespace

Checklist Client::checklist(Address device, std::size_t parts) const {
    return {.required = items_of(family_.required_messages(device, parts))};
}

std::vector<std::string> Client::always_sent(Address device, std::size_t parts) const {
    auto messages = family_.required_messages(device, parts);
    std::erase_if(messages,
                  [](const auto& message) { return message.kind == RequiredMessage::Kind::optional; });
    return items_of(messages);
}

Change Client::unlock(const DeviceInfo& /*device*/, std::optional<unsigned> /*level*/) {
    fail_as_unsupported();
}
Change Client::reset(const DeviceInfo& /*device*/, std::string_view /*kind*/) {
    fail_as_unsupported();
}
void Client::rescue(Duration /*span*/, const OnChange& /*report*/) {
    fail_as_unsupported();
}

void Client::fail_as_unsupported() const {
    fail(Status::unsupported, "{} cannot do that over CAN", family_.name());
}

void Client::fail_without_answer(Address address) const {
    canvolt::fail_without_answer(device_at(address));
}

bool Client::may_send(const Frame& frame) const {
    return frame.id.valid() && !session_.gate().objection_to({frame, &family_});
}

void Client::require_identifier(CanId id) const {
    session_.require_harmless(any_frame_on(id), family_);
    if (session_.is_hidden(id))
        fail(Status::refused,
             "{} needs identifier {}, but a device that your filter hides uses it; remove the filter",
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
