#include "canvolt/commission/ready_devices.hpp"

namespace canvolt {
namespace {

/// Who would be left behind at the old rate, in words.
std::vector<std::string> others_than(std::span<const Found> chosen, std::span<const Found> everyone,
                                     bool strangers_talk) {
    std::vector<std::string> others;
    for (const auto& device : everyone) {
        const auto covers = [&device](const Found& whole) {
            return whole.device.family == device.device.family && whole.address().covers(device.address());
        };
        const auto is_its_parent = [&](const Found& whole) {
            return covers(whole) && whole.device != device.device;
        };
        if (std::ranges::none_of(chosen, covers) && std::ranges::none_of(everyone, is_its_parent))
            others.push_back(device.name());
    }
    if (strangers_talk)
        others.emplace_back("a device that canvolt does not know");
    return others;
}

/// A run that was cut short may have left the devices at the new rate and the link at the old.
void find_at_new_rate(Survey& survey, const Selector& selector, Bitrate rate, const Report& report) {
    LinkMover link{survey.session()};
    link.move_to(rate);
    const auto found = find_ready(survey, selector);
    link.stay();
    for (const auto& device : found)
        report({device.device, device.serial, "bitrate", to_string(rate), to_string(rate)});
}

} // namespace

std::vector<Found> choose_ready(std::vector<Found> everyone, const Selector& selector, const Session& session,
                                Found::State also_ready) {
    auto found = select(std::move(everyone), {&selector, 1});
    const auto is_part = [&selector](const Found& device) {
        return selector.family->traits().nested && selector.serial.empty() && selector.address.parts < 2 &&
               device.address().parts == 2;
    };
    std::erase_if(found, is_part);
    if (found.empty())
        fail_as_not_found(selector, session.bus().name());
    const auto is_unassigned = [](const Found& device) { return device.state == Found::State::unassigned; };
    if (selector.is_bare() && !std::ranges::all_of(found, is_unassigned)) {
        if (const auto count = std::erase_if(found, is_unassigned); count > 0)
            session.notify(text("passing over {} without an address", counted(count, "device")));
    }
    for (const auto& device : found) {
        if (device.state != Found::State::ok && device.state != also_ready)
            fail_as_not_ready(device);
    }
    if (!selector.is_bare() && found.size() > 1)
        fail(Status::refused, "{} is {} devices; name one as scan shows it", to_string(selector), found.size());
    return found;
}

std::vector<Found> find_ready(Survey& survey, const Selector& selector, Found::State also_ready) {
    return choose_ready(survey.search({&selector, 1}), selector, survey.session(), also_ready);
}

void require_bitrate(const Family& family, Bitrate rate) {
    family.require(Operation::set_baud);
    std::vector<std::string> rates;
    for (const auto known : family.traits().bitrates) {
        if (known == rate)
            return;
        rates.push_back(to_string(known));
    }
    fail(Status::refused, "{} cannot run at {}; it has {}", family.name(), to_string(rate), join(rates));
}

void change_bitrate(Survey& survey, const Selector& selector, const BitrateChange& change,
                    const Report& report) {
    auto& session = survey.session();
    const auto link = session.bus().link();
    if (!link)
        session.notify(
            text("{} is virtual and has no bit rate; going on without moving the link", session.bus().name()));
    const bool moves = !link || link->rate != change.rate;

    std::vector<Found> everyone;
    despite_silence([&] { everyone = survey.search(); });
    const bool is_there = !select(everyone, {&selector, 1}).empty();
    if (!is_there && link && moves && !session.dry_run() &&
        (change.force || (everyone.empty() && !survey.has_heard_strangers())))
        return find_at_new_rate(survey, selector, change.rate, report);

    const auto chosen = choose_ready(everyone, selector, session);
    if (const auto others = others_than(chosen, everyone, survey.has_heard_strangers());
        moves && !others.empty()) {
        if (!change.force)
            fail(Status::refused,
                 "{} would stay at the old rate and disturb the bus; disconnect them, or use --force",
                 join(others));
        session.notify(text("leaving {} at the old rate", join(others)));
    }
    survey.client_of(selector.family->name()).set_bitrate(chosen, change.rate, change.wait, report);
}

Settings parse_settings(const Family& family, std::span<const std::string> words) {
    family.require(Operation::set);
    const auto& known = family.traits().settings;
    Settings settings;
    for (const auto& word : words) {
        const auto [typed, value] = cut(word, '=');
        const auto* help = std::ranges::find(known, canonical_key(typed), &KeyHelp::key);
        if (help == known.end()) {
            std::vector<std::string> keys;
            for (const auto& other : known)
                keys.emplace_back(other.key);
            fail(Status::usage, "{} has no setting '{}'; it has {}; set-id and set-baud do the rest",
                 family.name(), typed, join(keys));
        }
        if (value ? trim(*value).empty() : help->values != "on|off")
            fail(Status::usage, "{} needs a value: {}", help->key, help->values);
        if (!settings.emplace(help->key, family.parse_setting(help->key, trim(value.value_or("")))).second)
            fail(Status::usage, "{} is given twice", help->key);
    }
    return settings;
}

void change_settings(Survey& survey, const Selector& selector, const Settings& settings,
                     std::optional<Duration> hold, const Report& report) {
    auto& client = survey.client_of(selector.family->name());
    auto everyone = survey.search({&selector, 1});
    if (select(everyone, {&selector, 1}).empty())
        everyone = client.find_with(settings);
    const auto chosen = choose_ready(everyone, selector, survey.session());
    if (chosen.size() > 1 && selector.family->is_held(settings))
        fail(Status::refused, "that setting is kept up for one device at a time, and there are {}; name one",
             chosen.size());
    for (const auto& device : chosen)
        client.apply(device, settings, hold, report);
}

} // namespace canvolt
