#include "canvolt/poll/poller.hpp"

namespace canvolt {
namespace {

constexpr unsigned most_polling_rounds = 8;

} // namespace

Poller::Poller(Scanner& scanner, const std::vector<DeviceInfo>& devices, Pace pace)
    : scanner_{scanner}, pace_{pace} {
    add(devices);
}

void Poller::add(const std::vector<DeviceInfo>& devices) {
    for (const auto& device : devices) {
        if (device.state != DeviceInfo::State::ok ||
            std::ranges::count(devices_, device.device, &DeviceInfo::device) > 0)
            continue;
        devices_.push_back(device);
        if (!scanner_.is_passive() && scanner_.pack().stated_periods(device.device).empty())
            wake(device);
    }
}

void Poller::wake(const DeviceInfo& device) {
    try {
        if (auto* waker = scanner_.client_of(device.device.family).waker())
            awake_.push_back(waker->wake(device, pace_));
    } catch (const Interrupted&) {
        throw;
    } catch (const Error& error) {
        if (error.status() == Status::io)
            throw;
        scanner_.session().notify(error.what()); // one device must not keep the others from being read
    }
}

Checklist Poller::checklist_of(const DeviceInfo& device) const {
    const auto relatives = std::ranges::count_if(devices_, [&](const DeviceInfo& other) {
        return other.device.family == device.device.family && other.address().first == device.address().first;
    });
    auto list = scanner_.client_of(device.device.family)
                    .checklist(device.address(), static_cast<std::size_t>(relatives));
    const auto& stated = scanner_.pack().stated_periods(device.device);
    if (stated.empty() || !polls_of(device).empty())
        return list;
    // It was not woken, so it sends only what the user says that it sends.
    Checklist unwoken{.patience = list.patience};
    for (const auto& [message, period] : stated) {
        if (period > 0s)
            unwoken.required.emplace_back(message);
        unwoken.patience = std::max(unwoken.patience, list.patience + period);
    }
    return unwoken;
}

std::vector<std::string> Poller::lacking(const DeviceInfo& device, const std::vector<std::string>& items,
                                         Time since) const {
    const auto* state = scanner_.pack().state_of(place_of(device));
    auto absent = items;
    std::erase_if(absent, [&](const std::string& item) { return state != nullptr && state->has(item, since); });
    return absent;
}

bool Poller::is_whole(const DeviceInfo& device, const Checklist& list, Time since) const {
    return lacking(device, list.required, since).empty() && lacking(device, list.wanted, since).empty();
}

std::vector<std::string> Poller::missing(const DeviceInfo& device) const {
    return lacking(device, checklist_of(device).required, no_time);
}

std::vector<Frame> Poller::polls_of(const DeviceInfo& device) const {
    if (scanner_.is_passive() || device.state != DeviceInfo::State::ok)
        return {};
    return scanner_.client_of(device.device.family).polls(device.address());
}

void Poller::await_answers(const DeviceInfo& device) {
    auto& session = scanner_.session();
    const auto deadline = session.now() + session.timeout();
    const auto is_answer = [&](const Frame& frame) {
        const auto* state = scanner_.pack().state_of(place_of(device));
        return state != nullptr && state->last_heard() >= frame.time;
    };
    const auto pause = session.timeout() / 40;
    for (auto wait = session.timeout(); session.await(is_answer, wait) && session.now() < deadline;)
        wait = pause;
}

bool Poller::ask(const DeviceInfo& device) {
    bool has_asked = false;
    for (const auto& poll : polls_of(device)) {
        if (scanner_.send_if_free(poll, scanner_.client_of(device.device.family).family())) {
            has_asked = true;
            await_answers(device); // one question at a time
        }
    }
    return has_asked;
}

void Poller::look_for_bystanders(std::span<const DeviceInfo> devices) {
    std::vector<Outgoing> polls;
    for (const auto& device : devices) {
        for (const auto& poll : polls_of(device))
            polls.push_back({poll, &scanner_.client_of(device.device.family).family()});
    }
    scanner_.session().gate().prepare_for(polls);
}

void Poller::ask_once(std::span<const DeviceInfo> devices) {
    scanner_.session().gate().doubt_absences();
    look_for_bystanders(devices);
    for (const auto& device : devices)
        ask(device);
    scanner_.report_left_out();
}

void Poller::complete_readings() {
    auto& session = scanner_.session();
    const auto start = session.now();
    look_for_bystanders(devices_);
    std::vector<std::pair<const DeviceInfo*, Checklist>> waiting;
    for (const auto& device : devices_) {
        auto list = checklist_of(device);
        unsigned rounds = 0;
        while (rounds < most_polling_rounds && (rounds < list.least_rounds || !is_whole(device, list, start)) &&
               ask(device))
            ++rounds;
        if (rounds == 0)
            waiting.emplace_back(&device, std::move(list));
    }
    scanner_.report_left_out();
    const auto is_done = [&](const auto& entry) {
        const auto& [device, list] = entry;
        return session.now() >= start + list.patience ||
               is_whole(*device, list, list.round > 0s ? start - list.round : no_time);
    };
    while (std::erase_if(waiting, is_done), !waiting.empty())
        scanner_.listen(50ms);
}

} // namespace canvolt
