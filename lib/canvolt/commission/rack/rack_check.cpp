#include "canvolt/commission/rack/rack_check.hpp"

#include "canvolt/can/socketcan/interface.hpp"
#include "canvolt/commission/rack/mismatches.hpp"
#include "canvolt/connect/near_misses.hpp"
#include "canvolt/connect/watch.hpp"

namespace canvolt {
namespace {

/// Adds to a check what only a rack file can tell: who belongs where, and with which settings.
class SlotAudit {
public:
    SlotAudit(const Rack& rack, std::vector<Sighting> found, bool can_ask)
        : rack_{rack}, found_{std::move(found)}, matching_{match_slots(rack, found_)}, can_ask_{can_ask} {}

    /// `advice` is for a missing module.
    void judge_slots(std::string_view advice) {
        findings_ = find_missing_and_extra(rack_, found_, matching_, advice);
        for_each_module([this](const RackSlot& slot, const Sighting& module) {
            const auto& device = module.device;
            if (device.device != slot.device)
                findings_.push_back(wrong_address(slot, device));
            if (slot.serial.empty() || has_serial_of(device, slot))
                return;
            if (can_ask_)
                findings_.push_back(wrong_module(slot, device));
            else
                unseen_["the serial"].push_back(device.name());
        });
    }

    /// `sites` is empty for a log.
    void judge_sites(std::span<const RackBus::Site> sites) {
        if (rack_.bitrate && (sites.empty() || !sites.front().rate))
            unseen_["the bit rate"];
        for_each_module([&](const RackSlot& /*slot*/, const Sighting& module) {
            if (module.site == 0)
                return;
            if (const auto rate = sites[module.site].rate; rate != sites.front().rate)
                findings_.push_back(wrong_bitrate(module.device, *rate, *sites.front().rate));
            if (sites[module.site].families != sites.front().families)
                findings_.push_back(finding_about(module.device, "setting",
                                                  "it uses other CAN identifiers than the file sets"));
        });
    }

    /// An extra device is found only if its family is looked for.
    void note_left_out(const Families& families) {
        if (families.in_use().size() < families.all().size())
            unseen_["any device of a family that -f leaves out"];
    }

    /// Without a watch, only the settings that nothing can show are noted.
    void judge_settings(const SettingsWatch* watch, std::size_t site) {
        for_each_module([&](const RackSlot& slot, const Sighting& module) {
            const auto& device = module.device;
            if (device.device != slot.device || device.state != DeviceInfo::State::ok || module.site != site)
                return;
            if (watch == nullptr) {
                for (const auto& [key, value] : rack_.group_of(slot).settings_of(SettingKind::write_only))
                    judge_setting(slot, device, {key});
                return;
            }
            for (const auto& state : watch->compare(device))
                judge_setting(slot, device, state);
        });
    }

    [[nodiscard]] bool has_findings() const { return !findings_.empty(); }

    void add_to(CheckResult& result) {
        // A log shows a version only if somebody asked for it.
        std::erase_if(result.findings, [this](const Finding& finding) {
            const bool is_unheard =
                !can_ask_ && finding.check == "firmware" && finding.details["value"].empty();
            if (is_unheard)
                unseen_["the firmware"].push_back(to_string(finding.device));
            return is_unheard;
        });
        for (auto& finding : findings_)
            finding.time = result.last;
        // On an empty bus, each slot has its own finding now.
        std::erase_if(result.findings, [](const Finding& finding) {
            return finding.check == "missing" && finding.device.family.empty();
        });
        result.findings.insert(result.findings.begin(), findings_.begin(), findings_.end());
        std::vector<std::string> gaps;
        if (!result.not_seen.empty())
            gaps.push_back(result.not_seen);
        for (const auto& [what, devices] : unseen_)
            gaps.push_back(devices.empty() ? what : text("{} of {}", what, join(devices)));
        result.not_seen = join(gaps, "; ");
    }

private:
    void for_each_module(const std::function<void(const RackSlot&, const Sighting&)>& judge) const {
        for (std::size_t index = 0; index < rack_.slots.size(); ++index) {
            if (const auto occupant = matching_.occupants[index])
                judge(rack_.slots[index], found_[*occupant]);
        }
    }

    void judge_setting(const RackSlot& slot, const DeviceInfo& device, const SettingState& state) {
        if (state.verdict == SettingState::Verdict::unknown)
            unseen_[text("the setting {}", state.key)].push_back(device.name());
        if (state.verdict != SettingState::Verdict::differs)
            return;
        const auto& wanted = rack_.group_of(slot).typed_settings.at(state.key);
        findings_.push_back(
            finding_about(device, "setting", text("its {} is {}, not {}", state.key, state.value, wanted)));
        findings_.back()
            .details.add_text("key", state.key)
            .add_text("value", state.value)
            .add_text("limit", wanted);
    }

    const Rack& rack_;
    std::vector<Sighting> found_;
    Matching matching_;
    bool can_ask_;
    std::vector<Finding> findings_;
    /// What could not be compared, and for which devices.
    std::map<std::string, std::vector<std::string>> unseen_;
};

/// The rack's own site, unless all that was found is elsewhere.
std::size_t site_to_check(std::span<const Sighting> found) {
    return found.empty() ? 0 : std::ranges::min(found, {}, &Sighting::site).site;
}

CheckResult check_log(const Source& source, const ConnectOptions& connect, const Families& families,
                      const Rack& rack, const Criteria& criteria, const CheckOptions& options) {
    Pack pack{families, only_doubts_about({}, connect.notify)};
    const SettingsWatch settings{pack, rack};
    auto result = run_check(source, connect, pack, criteria, options);
    SlotAudit audit{rack, sightings_in(pack, 0), false};
    audit.judge_slots("");
    audit.judge_sites({});
    audit.note_left_out(families);
    audit.judge_settings(&settings, 0);
    audit.add_to(result);
    return result;
}

} // namespace

Criteria criteria_of(const Rack& rack, Criteria common, bool can_ask) {
    for (const auto& slot : rack.slots) {
        const auto& group = rack.group_of(slot);
        // A Maxwell module whose mask the file leaves open may send nothing, and must then be turned on.
        const bool may_be_silent = can_ask && group.settings_of(SettingKind::observed).empty() &&
                                   !group.settings.contains(group.family->traits().cyclic.messages_key);
        common.per_device.push_back({slot.device, group.limits, group.ignored_alarms, group.firmware,
                                     may_be_silent ? StatedPeriods{} : stated_periods(group)});
    }
    return common;
}

CheckResult check_rack_on(RackBus& bus, const Rack& rack, CheckOptions options, SettingsCheck settings) {
    CheckResult result{};
    result.first = bus.session().now();
    auto found = bus.has_searched(0) ? sightings_in(bus.go_to(0).pack, 0) : bus.survey();
    const auto site = site_to_check(found);
    if (!bus.has_searched(site))
        bus.search(site);
    auto& view = bus.go_to(site);
    const auto devices = view.pack.device_list().devices();
    if (settings == SettingsCheck::compare)
        view.settings.examine(view.scanner, devices);

    const auto audit_slots = [&] {
        std::erase_if(found, [site](const Sighting& one) { return one.site == site; });
        std::ranges::move(sightings_in(view.pack, site), std::back_inserter(found));
        SlotAudit audit{rack, found, !view.scanner.is_passive()};
        audit.judge_slots(bus.left_out_because());
        audit.judge_sites(bus.sites());
        audit.note_left_out(view.pack.families());
        audit.judge_settings(settings == SettingsCheck::compare ? &view.settings : nullptr, site);
        return audit;
    };
    if (bus.criteria().fail_fast && audit_slots().has_findings())
        options.span.reset();
    try {
        view.checker.set_finding_sink(options.on_finding);
        view.checker.examine(view.scanner, devices, options.span);
    } catch (const Interrupted&) {
        result.was_stopped = true;
        view.checker.note_stop();
    }
    view.pack.decoder().finish();
    view.pack.finish();
    result.last = bus.session().now();
    conclude_check(view.checker, view.pack, result);
    audit_slots().add_to(result); // only now, since a device may have joined
    return result;
}

CheckResult check_rack(const Source& source, const ConnectOptions& connect, const Families& families,
                       const Rack& rack, const Criteria& common, const CheckOptions& options) {
    const auto criteria = criteria_of(rack, common, source.is_live() && !options.passive);
    if (!source.is_live())
        return check_log(source, connect, families, rack, criteria, options);
    CheckResult result;
    const auto check = [&](Scanner& scanner) {
        RackBus bus{scanner, rack, criteria};
        result = check_rack_on(bus, rack, options, SettingsCheck::compare);
    };
    Pack opening_pack{families}; // the rack's bus makes one of its own for each site
    const auto watched = watch(source, with_rate_of(rack, source, connect), opening_pack,
                               {.passive = options.passive, .on_bus = check});
    if (!watched.shortfall.empty())
        result.findings.push_back({{}, {}, "incomplete", watched.shortfall});
    return result;
}

ConnectOptions with_rate_of(const Rack& rack, const Source& source, ConnectOptions connect) {
    const bool needs_rate =
        source.kind == Source::Kind::adapter || (source.kind == Source::Kind::interface && !is_up(source.name));
    if (needs_rate && !connect.rate && !connect.finds_rate)
        connect.rate = rack.bitrate;
    return connect;
}

} // namespace canvolt
