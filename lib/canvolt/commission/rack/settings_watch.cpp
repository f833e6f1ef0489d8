#include "canvolt/commission/rack/settings_watch.hpp"

#include "canvolt/poll/poller.hpp"

namespace canvolt {
namespace {

using SettingVerdict = SettingState::Verdict;

/// The median of three gaps is right even if one frame was lost.
constexpr std::size_t arrivals_for_a_period = 4;

/// Those of the family's cyclic messages that the settings choose; all if they do not say.
std::vector<std::string_view> chosen_messages(const Family& family, const Settings& settings) {
    const auto& cyclic = family.traits().cyclic;
    const auto mask = find_setting(settings, cyclic.messages_key);
    std::vector<std::string_view> chosen;
    for (const auto message : cyclic.messages) {
        if (!mask || (*mask & family.parse_setting(cyclic.messages_key, message)) != 0)
            chosen.push_back(message);
    }
    return chosen;
}

SettingState compare_value(const ModuleGroup& group, std::string_view key, const std::string& value) {
    try {
        if (group.family->parse_setting(key, value) == group.settings.at(key))
            return {key, SettingVerdict::same};
    } catch (const Error&) {
        return {key, SettingVerdict::differs, value}; // a code that the document does not list
    }
    return {key, SettingVerdict::differs, value};
}

} // namespace

std::optional<Duration> stated_period(const ModuleGroup& group) {
    const auto& cyclic = group.family->traits().cyclic;
    if (find_setting(group.settings, cyclic.messages_key) == 0)
        return 0s;
    const auto count = find_setting(group.settings, cyclic.period_key);
    return count ? std::optional{cyclic.step * *count} : std::nullopt;
}

std::map<std::string_view, Duration> stated_periods(const ModuleGroup& group) {
    std::map<std::string_view, Duration> periods;
    const auto period = stated_period(group).value_or(0s);
    const auto& cyclic = group.family->traits().cyclic;
    const auto chosen = chosen_messages(*group.family, group.settings);
    // Where the file leaves the choice of messages open, only the first one is expected: the status.
    const bool is_open = !cyclic.messages_key.empty() && !group.settings.contains(cyclic.messages_key);
    for (const auto message : std::span{chosen}.first(period == 0s ? 0 : is_open ? 1 : chosen.size()))
        periods.emplace(message, period);
    return periods;
}

SettingsWatch::SettingsWatch(Pack& pack, const Rack& rack) : pack_{pack}, rack_{rack} {
    pack_.add_listener(*this);
}

SettingsWatch::~SettingsWatch() {
    pack_.remove_listener(*this);
}

const ModuleGroup* SettingsWatch::group_at(const Device& device) const {
    const auto* slot = rack_.slot_at(device);
    return slot == nullptr ? nullptr : &rack_.group_of(*slot);
}

void SettingsWatch::on_update(const Pack::Update& update) {
    if (is_closed_ || !pack_.has_times())
        return;
    since_ = since_ == no_time ? update.time : since_;
    until_ = update.time;
    const auto& messages = update.family.traits().cyclic.messages;
    const auto* message = std::ranges::find(messages, update.record.message);
    if (message == messages.end())
        return;
    auto& arrivals = heard_[{update.record.bus, update.record.device}]
                         .try_emplace(*message, Arrivals{update.slot, {}})
                         .first->second;
    if (arrivals.slot != update.slot)
        return;
    if (arrivals.times.size() == arrivals_for_a_period)
        arrivals.times.erase(arrivals.times.begin());
    arrivals.times.push_back(update.time);
}

void SettingsWatch::on_request(const Record& request, Time /*time*/) {
    if (!is_closed_ && polled_.size() < most_devices)
        polled_.insert(request.device);
}

std::optional<Duration> SettingsWatch::period_of(const Place& place) const {
    const auto heard = heard_.find(place);
    if (heard == heard_.end())
        return std::nullopt;
    for (const auto& [message, arrivals] : heard->second) {
        if (arrivals.times.size() < arrivals_for_a_period)
            continue;
        std::array<Duration, arrivals_for_a_period - 1> gaps{};
        for (std::size_t index = 0; index < gaps.size(); ++index)
            gaps.at(index) = arrivals.times[index + 1] - arrivals.times[index];
        std::ranges::sort(gaps);
        return gaps.at(gaps.size() / 2);
    }
    return std::nullopt;
}

/// After this long, a device that has not sent what the file wants is set differently.
Duration SettingsWatch::time_to_show(const ModuleGroup& group) const {
    const auto period = stated_period(group).value_or(0s);
    const auto span = period > 0s ? period * std::int64_t{arrivals_for_a_period + 1}
                                  : group.family->traits().cyclic.longest_period;
    return span * 11 / 10;
}

void SettingsWatch::observe(Scanner& scanner, std::vector<DeviceInfo> devices) {
    auto& session = scanner.session();
    if (devices.empty())
        return;
    scanner.listen(session.timeout() / 4); // answers to a question may still be coming
    heard_.clear();
    polled_.clear();
    const auto start = session.now();
    const auto has_shown = [&](const DeviceInfo& device) {
        return period_of(place_of(device)) || session.now() - start > time_to_show(*group_at(device.device));
    };
    const auto is_slow = [&](const DeviceInfo& device) { return time_to_show(*group_at(device.device)) > 10s; };
    if (std::ranges::any_of(devices, is_slow))
        session.notify("listening for long enough to tell how often the modules send");
    while (std::erase_if(devices, has_shown), !devices.empty())
        scanner.listen(50ms);
    since_ = start;
    until_ = session.now();
}

void SettingsWatch::examine(Scanner& scanner, std::span<const DeviceInfo> devices) {
    if (scanner.is_passive())
        return;
    std::vector<DeviceInfo> observed;
    std::vector<DeviceInfo> reporting;
    for (const auto& device : devices) {
        const auto* group = group_at(device.device);
        if (group == nullptr || device.state != DeviceInfo::State::ok)
            continue;
        if (std::ranges::count(group->family->traits().configuration, SettingKind::queried,
                               &StoredSetting::kind) > 0)
            answers_[device.device] =
                scanner.client_of(device.device.family).configuration().read_settings(device);
        if (!group->settings_of(SettingKind::observed).empty())
            observed.push_back(device);
        if (!group->settings_of(SettingKind::reported).empty())
            reporting.push_back(device);
    }
    observe(scanner, observed);
    is_closed_ = true;
    Poller{scanner, reporting, 0s}.complete_readings();
}

SettingState SettingsWatch::compare_sending(const DeviceInfo& device, std::string_view key) const {
    const auto& group = *group_at(device.device);
    const auto& cyclic = group.family->traits().cyclic;
    // A host can poll an Ioxus or SECH module, and turns a silent Maxwell module on to read it.
    const bool host_can_cause_it =
        !group.settings_of(SettingKind::observed).empty() || stated_period(group) == 0s;
    const auto asks_it = [&](const Device& asked) {
        return asked.family == device.device.family && asked.address.covers(device.address());
    };
    if (since_ == no_time || (host_can_cause_it && std::ranges::any_of(polled_, asks_it)))
        return {key};

    const auto heard = heard_.find(place_of(device));
    const auto period = period_of(place_of(device));
    const bool has_had_time = until_ - since_ >= time_to_show(group);
    std::vector<std::string> messages;
    for (const auto message : cyclic.messages) {
        if (heard != heard_.end() && heard->second.contains(message))
            messages.emplace_back(message);
    }
    if (!period && !has_had_time)
        return {key};
    if (group.settings.at(key) == 0 && messages.empty())
        return {key, SettingVerdict::same};
    if (key == cyclic.messages_key)
        return compare_value(group, key, messages.empty() ? "off" : join(messages, ","));
    if (!period)
        return {key, SettingVerdict::differs, messages.empty() ? "off" : "slower"};
    // A device's clock may be off by a few percent.
    const auto wanted = cyclic.step * group.settings.at(key);
    const bool is_same = std::chrono::abs(*period - wanted) < std::max(cyclic.step / 2, wanted / 20);
    return {key, is_same ? SettingVerdict::same : SettingVerdict::differs,
            text("{}ms", (*period + cyclic.step / 2) / cyclic.step * cyclic.step / 1ms)};
}

std::vector<SettingState> SettingsWatch::compare(const DeviceInfo& device) const {
    const auto& group = *group_at(device.device);
    const auto& traits = group.family->traits();
    const auto answers = answers_.find(device.device);
    std::vector<SettingState> states;
    for (const auto& [key, kind] : traits.configuration) {
        if (!group.settings.contains(key))
            continue;
        const auto reported = kind == SettingKind::reported
                                  ? group.family->setting_in(pack_.reading_of(device), key)
                                  : std::nullopt;
        if (kind == SettingKind::identifier) // it was heard on them
            states.push_back({key, SettingVerdict::same});
        else if (answers != answers_.end() && answers->second.contains(key))
            states.push_back(compare_value(group, key, answers->second.at(key)));
        else if (reported)
            states.push_back(compare_value(group, key, *reported));
        else if (key == traits.cyclic.period_key || key == traits.cyclic.messages_key)
            states.push_back(compare_sending(device, key));
        else
            states.push_back({key});
    }
    return states;
}

} // namespace canvolt
