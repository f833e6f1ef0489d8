#include "canvolt/commission/rack/apply.hpp"

#include "canvolt/commission/flash/flash_devices.hpp"
#include "canvolt/commission/flash/version_check.hpp"
#include "canvolt/commission/procedure.hpp"
#include "canvolt/commission/rack/newcomers.hpp"
#include "canvolt/commission/readdress.hpp"
#include "canvolt/record/keys.hpp"

#include <utility>

namespace canvolt {
namespace {

/// Modules of one family that are at one site, so that one procedure can take them together.
struct Batch {
    std::size_t site;
    std::string_view family;
    std::vector<const RackSlot*> slots{};
    std::vector<DeviceInfo> devices{};
};

bool is_saved_by_power_cycle(const Family& family, std::string_view key) {
    return std::ranges::count(family.traits().saved_by_power_cycle, key) > 0;
}

/// The order of the steps matters. Settings come last, so that a fresh module stays silent until it is at the
/// rack's bit rate. A rack that is left at two rates is then silent, and the next run may ask at both.
class RackApplier {
public:
    RackApplier(Scanner& scanner, const Rack& rack, const ApplyOptions& options, const OnChange& report)
        : session_{scanner.session()}, rack_{rack}, options_{options}, report_{report},
          criteria_{criteria_of(rack, {}, true)}, bus_{scanner, rack, criteria_}, inventory_{bus_, rack,
                                                                                             options} {}

    CheckResult run() {
        auto mismatches = inventory_.mismatches();
        if (!mismatches.empty())
            return stopped_by(std::move(mismatches));
        require_clear_way();
        if (session_.dry_run()) {
            rehearse();
            return stopped_by({});
        }
        flash_where([](const DeviceInfo& device) { return device.state == DeviceInfo::State::bootloader; });
        // These come first, since only here can a module still turn out to be wrong or missing.
        for (const auto* family : rack_.families()) {
            if (!comes_one_at_a_time(*family))
                continue;
            give_addresses(*family);
            mismatches = admit_newcomers(bus_, rack_, *family, inventory_, options_, note_change_);
            if (!mismatches.empty())
                return stopped_by(std::move(mismatches));
        }
        for (const auto* family : rack_.families())
            give_addresses(*family);
        change_bitrates();
        change_identifiers();
        bus_.stay();
        flash_where([](const DeviceInfo&) { return true; });
        change_settings();
        return check();
    }

private:
    using SlotFilter = std::function<bool(const RackSlot&, const Sighting&)>;

    CheckResult stopped_by(std::vector<Finding> mismatches) {
        CheckResult result;
        result.devices = inventory_.devices();
        result.findings = std::move(mismatches);
        for (auto& finding : result.findings)
            finding.time = session_.now();
        for (const auto& device : result.devices)
            result.readings.push_back(to_record(device, messages::reading));
        result.ranges.resize(result.devices.size());
        result.not_seen = "the modules' values and settings, as the run stopped before the check";
        return result;
    }

    std::vector<Batch> batches_of(const SlotFilter& is_chosen) {
        std::vector<Batch> batches;
        for (const auto& slot : rack_.slots) {
            const auto* module = inventory_.occupant(slot);
            if (module == nullptr || !is_chosen(slot, *module))
                continue;
            auto batch = std::ranges::find_if(batches, [&](const Batch& known) {
                return known.site == module->site && known.family == slot.device.family;
            });
            if (batch == batches.end())
                batch = batches.insert(batch, {module->site, slot.device.family});
            batch->slots.push_back(&slot);
            batch->devices.push_back(module->device);
        }
        return batches;
    }

    Client& client_at(std::size_t site, std::string_view family) {
        return bus_.go_to(site).scanner.client_of(family);
    }

    [[nodiscard]] std::optional<Bitrate> rate_at(std::size_t site) const { return bus_.sites()[site].rate; }

    std::vector<Batch> at_other_rates() {
        return batches_of(
            [this](const RackSlot&, const Sighting& one) { return rate_at(one.site) != rate_at(0); });
    }

    [[nodiscard]] bool needs_firmware(const RackSlot& slot, const DeviceInfo& device) const {
        const auto& group = rack_.group_of(slot);
        return !group.image_file.empty() &&
               (device.state == DeviceInfo::State::bootloader || !is_version(device.firmware, group.firmware));
    }

    /// Refuses now whatever a later step would refuse after others have made their changes.
    void require_clear_way() {
        const auto movers = batches_of(
            [](const RackSlot& slot, const Sighting& one) { return one.device.device != slot.device; });
        for (const auto& batch : movers) {
            for (const auto* slot : batch.slots)
                client_at(batch.site, batch.family).addressing().require_usable(slot->device.address);
        }
        if (const auto batches = at_other_rates(); !batches.empty()) {
            session_.bus().require_link_control();
            if (bus_.has_heard_foreign_traffic())
                fail(Status::refused,
                     "a device that canvolt does not know would stay at {} and disturb the rack at {}; "
                     "disconnect it; nothing was changed",
                     to_string(*bus_.busy_rate()), to_string(*rate_at(0)));
        }
        std::vector<std::string> to_flash;
        for (const auto& slot : rack_.slots) {
            if (const auto* module = inventory_.occupant(slot);
                module != nullptr && needs_firmware(slot, module->device))
                to_flash.push_back(to_string(slot.device));
        }
        if (!to_flash.empty())
            session_.require_consent(
                text("this rewrites the firmware of {} by a procedure that has never been run on hardware, and "
                     "the vendor warns that a mistake is unrecoverable",
                     join(to_flash)));
    }

    void flash_where(const std::function<bool(const DeviceInfo&)>& is_chosen) {
        for (const auto& slot : rack_.slots) {
            auto* module = inventory_.occupant(slot);
            if (module == nullptr || !needs_firmware(slot, module->device) || !is_chosen(module->device))
                continue;
            auto& device = module->device;
            const auto& group = rack_.group_of(slot);
            options_.on_step(text("flashing {}", device.name()));
            auto request = options_.flashing;
            request.chip = group.chip;
            request.image = group.image;
            request.expected_version = group.firmware;
            request.has_consent = true;
            auto& view = bus_.go_to(module->site);
            const Selector selector{&view.pack.families().named(device.device.family), device.address(),
                                    device.serial};
            flash_devices(view.scanner, selector, request, [&](const Change& change) {
                device.serial = change.serial;
                device.firmware = change.now;
                device.state = DeviceInfo::State::ok;
                note_change_(change);
            });
        }
    }

    /// Whether `admit_newcomers` gives this module its address.
    [[nodiscard]] bool is_moved_alone(const RackSlot& slot, const DeviceInfo& device) const {
        const auto& family = rack_.family_of(slot);
        return comes_one_at_a_time(family) && (is_fresh(device, family) || !has_serial_of(device, slot) ||
                                               family.traits().factory_address == slot.device.address);
    }

    /// All at once, so that two modules can swap their addresses.
    void give_addresses(const Family& family) {
        const auto must_move = [&](const RackSlot& slot, const Sighting& one) {
            return slot.device.family == family.name() && one.device.device != slot.device &&
                   !is_moved_alone(slot, one.device);
        };
        for (const auto& batch : batches_of(must_move)) {
            options_.on_step(text("giving {} their addresses", counted(batch.slots.size(), "module")));
            auto& view = bus_.go_to(batch.site);
            std::vector<Assignment> plan;
            for (const auto* slot : batch.slots) {
                const auto& device = inventory_.occupant(*slot)->device;
                plan.push_back({{&view.pack.families().named(batch.family), device.address(), device.serial},
                                slot->device.address});
            }
            readdress_among(view.scanner, inventory_.devices_at(batch.site), plan, Journal{"", "", plan},
                            note_change_);
            for (const auto* slot : batch.slots) {
                if (!session_.dry_run())
                    inventory_.occupant(*slot)->device.device = slot->device;
            }
        }
        for (auto& [device, site] : inventory_.found()) {
            if (!session_.dry_run() && device.device.family == family.name() && family.can(Operation::set_id))
                device.state = DeviceInfo::State::ok;
        }
    }

    /// Stops the modules' cyclic messages. `change_settings` turns them on again.
    void silence(const Batch& batch) {
        for (const auto* slot : batch.slots) {
            const auto& family = rack_.family_of(*slot);
            const auto key = family.traits().cyclic.period_key;
            const auto& device = inventory_.occupant(*slot)->device;
            auto& configuration = client_at(batch.site, batch.family).configuration();
            const auto values = configuration.read_settings(device);
            // An Ioxus interval above 1 s is not read. It is turned off only if the file will bring it back.
            const bool may_send_slowly = bus_.busy_rate() && rack_.group_of(*slot).settings.contains(key);
            if (values.contains(key) ? family.parse_setting(key, values.at(key)) == 0 : !may_send_slowly)
                continue;
            if (values.contains(key))
                periods_before_[slot] = {{key, family.parse_setting(key, values.at(key))}};
            configuration.apply({&device, 1}, {{key, 0}}, std::nullopt, note_change_);
        }
    }

    /// An Ioxus module takes its new bit rate at a power cycle, which then saves these settings too.
    void set_what_needs_power_cycle(const Batch& batch) {
        const auto note_if_changed = [this](const Change& change) {
            if (change.was != change.now)
                note_change_(change);
        };
        for (const auto* slot : batch.slots) {
            auto settings = rack_.group_of(*slot).settings;
            std::erase_if(settings, [&](const auto& setting) {
                return !is_saved_by_power_cycle(rack_.family_of(*slot), setting.first);
            });
            if (!settings.empty())
                client_at(batch.site, batch.family)
                    .configuration()
                    .apply({&inventory_.occupant(*slot)->device, 1}, settings, std::nullopt, note_if_changed);
        }
    }

    void change_bitrates() {
        const auto batches = at_other_rates();
        if (batches.empty())
            return;
        options_.on_step(text("changing the bit rate to {}", to_string(*rate_at(0))));
        for (const auto& batch : batches) {
            silence(batch);
            set_what_needs_power_cycle(batch);
        }
        // In a dry run the modules go on sending, and stay where they are.
        if (!session_.dry_run())
            bus_.note_silence();
        for (const auto& batch : batches) {
            client_at(batch.site, batch.family)
                .addressing()
                .set_bitrate(batch.devices, *rate_at(0), options_.patience, note_change_);
            for (const auto* slot : batch.slots) {
                if (!session_.dry_run())
                    inventory_.occupant(*slot)->site = bus_.at_rack_rate(batch.site);
            }
        }
    }

    void change_identifiers() {
        for (const auto& batch :
             batches_of([](const RackSlot&, const Sighting& one) { return one.site != 0; })) {
            options_.on_step("changing the CAN identifiers");
            const auto identifiers = rack_.group_of(*batch.slots.front()).settings_of(SettingKind::identifier);
            client_at(batch.site, batch.family)
                .configuration()
                .apply(batch.devices, identifiers, std::nullopt, note_change_);
            for (const auto* slot : batch.slots)
                inventory_.occupant(*slot)->site = 0;
        }
    }

    /// The settings that a module does not hold yet, or cannot show that it holds.
    Settings settings_to_send(const RackSlot& slot, const DeviceInfo& device, const SettingsWatch& watch) {
        const auto& group = rack_.group_of(slot);
        Settings settings;
        for (const auto& state : watch.compare(device)) {
            if (state.verdict != SettingState::Verdict::same)
                settings.emplace(state.key, group.settings.at(state.key));
        }
        // One SECH command holds both keys, and one that is left out would have to be measured again.
        const auto observed = group.settings_of(SettingKind::observed);
        if (std::ranges::any_of(observed,
                                [&](const auto& setting) { return settings.contains(setting.first); }))
            settings.insert(observed.begin(), observed.end());
        for (const auto& [key, period] : periods_before_[&slot]) {
            if (!group.settings.contains(key))
                settings.emplace(key, period);
        }
        return settings;
    }

    void change_settings() {
        const auto is_in_place = [](const RackSlot& slot, const Sighting& one) {
            return one.site == 0 && one.device.device == slot.device &&
                   one.device.state == DeviceInfo::State::ok;
        };
        const auto batches = batches_of(is_in_place);
        if (batches.empty())
            return;
        options_.on_step("comparing the settings");
        if (std::exchange(has_changed_, false))
            bus_.start_afresh();
        const auto is_told_by_records = [](const ModuleGroup& group) {
            return !group.settings_of(SettingKind::observed).empty() ||
                   !group.settings_of(SettingKind::reported).empty();
        };
        if (!bus_.has_searched(0) && std::ranges::any_of(rack_.groups, is_told_by_records))
            bus_.search(0);
        auto& view = bus_.go_to(0);
        std::vector<DeviceInfo> devices;
        for (const auto& batch : batches)
            devices.insert(devices.end(), batch.devices.begin(), batch.devices.end());
        view.settings.examine(view.scanner, devices);

        for (const auto& device : devices) {
            const auto& slot = *rack_.slot_at(device.device);
            const auto settings = settings_to_send(slot, device, view.settings);
            if (settings.empty())
                continue;
            options_.on_step(text("setting {}", device.name()));
            view.scanner.client_of(device.device.family)
                .configuration()
                .apply({&device, 1}, settings, std::nullopt, note_change_);
            for (const auto& [key, value] : settings) {
                if (is_saved_by_power_cycle(rack_.family_of(slot), key))
                    unsaved_[key].push_back(device.name());
            }
        }
    }

    /// Reports a change that a dry run can foresee, although it cannot show its frames.
    void foresee(const RackSlot& slot, std::string_view setting, const std::string& was, std::string now) {
        const auto* module = inventory_.occupant(slot);
        has_left_out_frames_ = true;
        report_({slot.device, module != nullptr ? module->device.serial : slot.serial, setting,
                 was.empty() ? std::nullopt : std::optional{was}, std::move(now)});
    }

    /// `has_addresses` says that every module of the rack is in its slot already.
    void foresee_changes(const RackSlot& slot, bool has_addresses) {
        const auto& group = rack_.group_of(slot);
        const auto* module = inventory_.occupant(slot);
        const auto device = module != nullptr ? module->device : DeviceInfo{};
        if (module == nullptr || (device.device != slot.device && is_moved_alone(slot, device)))
            foresee(slot, "address", module != nullptr ? device.name() : "", to_string(slot.device));
        const auto rate = module != nullptr ? rate_at(module->site) : std::nullopt;
        if (rate != rate_at(0) && rack_.bitrate && !has_addresses)
            foresee(slot, "bitrate", rate ? to_string(*rate) : "", to_string(*rate_at(0)));
        if (needs_firmware(slot, device))
            foresee(slot, "firmware", device.firmware, group.firmware);
        if (module != nullptr && module->site == 0 && device.device == slot.device &&
            device.state == DeviceInfo::State::ok)
            return;
        has_left_out_frames_ = true;
        for (const auto& [key, typed] : group.typed_settings) {
            const bool is_shown =
                has_addresses && rate != rate_at(0) && is_saved_by_power_cycle(*group.family, key);
            if (!is_shown)
                foresee(slot, key, "", typed);
        }
    }

    void rehearse() {
        for (const auto* family : rack_.families())
            give_addresses(*family);
        const bool has_addresses = std::ranges::all_of(rack_.slots, [this](const RackSlot& slot) {
            const auto* module = inventory_.occupant(slot);
            return module != nullptr && module->device.device == slot.device &&
                   module->device.state == DeviceInfo::State::ok;
        });
        if (has_addresses)
            change_bitrates();
        for (const auto& slot : rack_.slots)
            foresee_changes(slot, has_addresses);
        change_settings();
        if (has_left_out_frames_)
            session_.note_end_of_dry_run(
                "changes that it has not made; it has listed all that those modules may need");
        session_.notify("a dry run leaves out the check");
    }

    CheckResult check() {
        options_.on_step("checking the rack");
        if (has_changed_)
            bus_.start_afresh();
        auto result = check_rack_on(bus_, rack_, {}, SettingsCheck::just_confirmed);
        for (const auto& [key, devices] : unsaved_)
            result.not_seen += text("{}the power cycle that saves the {} of {}",
                                    result.not_seen.empty() ? "" : "; ", key, join(devices));
        return result;
    }

    Session& session_;
    const Rack& rack_;
    const ApplyOptions& options_;
    const OnChange& report_;
    Criteria criteria_;
    RackBus bus_;
    Inventory inventory_;
    /// Whether what was heard so far is out of date. A setting that cannot be read back changes none of it.
    bool has_changed_ = false;
    OnChange note_change_ = [this](const Change& change) {
        has_changed_ = has_changed_ || change.verified();
        report_(change);
    };
    /// The periods that `silence` has turned off.
    std::map<const RackSlot*, Settings> periods_before_;
    /// The settings that still wait for a power cycle, each with its devices.
    std::map<std::string_view, std::vector<std::string>> unsaved_;
    /// Whether a dry run has met a change whose frames it cannot show.
    bool has_left_out_frames_ = false;
};

} // namespace

CheckResult apply_rack(Scanner& scanner, const Rack& rack, const ApplyOptions& options,
                       const OnChange& report) {
    return RackApplier{scanner, rack, options, report}.run();
}

CheckResult apply_rack(const Source& bus, const ConnectOptions& connect, const Families& families,
                       const Rack& rack, const ApplyOptions& options, RecordSink& changes) {
    CheckResult result;
    std::uint64_t dropped = 0;
    const auto steps = [&](Connection& connection, const OnChange& report, RecordSink& /*results*/) {
        const auto start = connection.session().now();
        result = apply_rack(connection.scanner(), rack, options, report);
        result.first = start;
        result.last = connection.session().now();
        dropped = connection.session().bus().dropped();
    };
    const auto status =
        run_procedure(bus, with_rate_of(rack, bus, connect), families, {"apply", steps}, changes);
    if (status != Status::done || dropped > 0)
        result.findings.push_back(
            {{},
             {},
             "incomplete",
             "frames were lost, a setting could not be restored, or a file could not be written"});
    return result;
}

} // namespace canvolt
