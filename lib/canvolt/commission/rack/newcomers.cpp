#include "canvolt/commission/rack/newcomers.hpp"

#include "canvolt/commission/rack/mismatches.hpp"

#include <numeric>

namespace canvolt {
namespace {

class Admission {
public:
    Admission(RackBus& bus, const Rack& rack, const Family& family, Inventory& inventory,
              const ApplyOptions& options, const OnChange& report)
        : bus_{bus}, rack_{rack}, family_{family}, inventory_{inventory}, options_{options}, report_{report},
          factory_slot_{rack.slot_at({family.name(), *family.traits().factory_address})},
          sites_(bus.sites().size()) {
        std::iota(sites_.begin(), sites_.end(), 0);
    }

    std::vector<Finding> run() {
        // The module of the factory address's own slot waits elsewhere while others are connected.
        const auto bring_back = [this] {
            if (factory_slot_ != nullptr)
                move_into_slot(*factory_slot_);
        };
        Undo after_failure{bus_.session(), "give the waiting module its address back", bring_back};
        auto findings = fill_slots();
        if (findings.empty()) {
            after_failure.dismiss();
            bring_back();
        }
        return findings;
    }

private:
    std::vector<Finding> fill_slots() {
        for (const auto& slot : rack_.slots) {
            if (&rack_.family_of(slot) == &family_ && &slot != factory_slot_)
                move_into_slot(slot);
        }
        for (const auto& slot : rack_.slots) {
            if (&rack_.family_of(slot) != &family_ || inventory_.occupant(slot) != nullptr)
                continue;
            clear_factory_address();
            const auto newcomers = await_newcomers(slot);
            if (newcomers.empty())
                return inventory_.missing();
            if (auto findings = inventory_.mismatches_of(slot, newcomers.front()); !findings.empty())
                return findings;
            inventory_.add(slot, newcomers.front());
            move_into_slot(slot);
        }
        return {};
    }

    void move_into_slot(const RackSlot& slot) {
        if (const auto* module = inventory_.occupant(slot);
            module != nullptr && module->device.device != slot.device)
            inventory_.move(slot, slot.device.address, report_);
    }

    void clear_factory_address() {
        const auto* module = factory_slot_ == nullptr ? nullptr : inventory_.occupant(*factory_slot_);
        if (module == nullptr || !is_fresh(module->device, family_))
            return;
        const auto is_no_slot = [this](Address address) {
            return rack_.slot_at({family_.name(), address}) == nullptr;
        };
        const auto& addressing = bus_.go_to(module->site).scanner.client_of(family_.name()).addressing();
        inventory_.move(*factory_slot_, addressing.parking_place(module->device.address(), is_no_slot),
                        report_);
    }

    /// Whoever is at the factory address, at any site; none once the time is up.
    std::vector<Sighting> await_newcomers(const RackSlot& slot) {
        auto& session = bus_.session();
        session.notify(text("connect the module for slot {} ({}){}; waiting up to {}",
                            &slot - rack_.slots.data() + 1, to_string(slot.device),
                            slot.serial.empty() ? "" : ", with serial " + slot.serial,
                            to_string(options_.patience)));
        if (!bus_.left_out_because().empty() && bus_.busy_rate() != family_.traits().factory_rate)
            session.notify(text("a factory-fresh module will not be found: {}", bus_.left_out_because()));
        for (const auto deadline = session.now() + options_.patience; session.now() < deadline;) {
            bus_.find_busy_rate();
            for (auto site = sites_.begin(); site != sites_.end(); ++site) {
                auto found = bus_.search(*site, Device{family_.name(), *family_.traits().factory_address});
                std::erase_if(found, [this](const Sighting& one) { return !is_fresh(one.device, family_); });
                if (!found.empty()) {
                    std::rotate(sites_.begin(), site,
                                std::next(site)); // the next one is likely to be there too
                    return found;
                }
            }
        }
        return {};
    }

    RackBus& bus_;
    const Rack& rack_;
    const Family& family_;
    Inventory& inventory_;
    const ApplyOptions& options_;
    const OnChange& report_;
    /// Null unless the factory address is a slot too.
    const RackSlot* factory_slot_;
    /// In the order in which they are tried.
    std::vector<std::size_t> sites_;
};

} // namespace

std::vector<Finding> admit_newcomers(RackBus& bus, const Rack& rack, const Family& family, Inventory& inventory,
                                     const ApplyOptions& options, const OnChange& report) {
    return Admission{bus, rack, family, inventory, options, report}.run();
}

} // namespace canvolt
