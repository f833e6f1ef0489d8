#include "canvolt/commission/readdress.hpp"

namespace canvolt {
namespace {

bool is_shareable(const Family& family, Address address) {
    return family.traits().unassigned == address;
}

/// Carries out one plan among the devices that a search has found.
class Mover {
public:
    Mover(Scanner& scanner, std::vector<DeviceInfo> everyone, std::span<const Assignment> plan,
          const Journal& journal)
        : scanner_{scanner}, everyone_{std::move(everyone)}, plan_{plan}, journal_{journal} {}

    void run(const OnChange& report) {
        if (!bind_from_journal() && !bind_from_plan())
            return scanner_.session().note_end_of_dry_run("which device has which label");
        for (std::size_t row = 0; row < plan_.size(); ++row)
            in_row(row, [&] { check(row); });

        std::vector<std::string> was;
        std::vector<std::size_t> open;
        for (const auto* device : bound_) {
            open.push_back(was.size());
            was.push_back(device->name());
        }
        while (!open.empty()) {
            const auto can_go = [this](std::size_t row) {
                return bound_[row]->address() == plan_[row].to || is_free(row, plan_[row].to);
            };
            const auto ready = std::ranges::find_if(open, can_go);
            if (ready == open.end()) {
                break_cycle(open);
                continue;
            }
            auto& device = *bound_[*ready];
            while (device.address() != plan_[*ready].to)
                step(*ready,
                     addressing_of(*ready).next_step(device.address(), plan_[*ready].to, free_for(*ready)));
            save_journal(std::nullopt);
            report({device.device, device.serial, "address", was[*ready], device.name()});
            open.erase(ready);
        }
    }

private:
    [[nodiscard]] const Family& family_of(std::size_t row) const { return *plan_[row].device.family; }
    [[nodiscard]] Addressing& addressing_of(std::size_t row) const {
        return scanner_.client_of(family_of(row).name()).addressing();
    }
    [[nodiscard]] bool is_bound(const DeviceInfo& device) const {
        return std::ranges::count(bound_, &device) > 0;
    }

    [[nodiscard]] bool is_free(std::size_t row, Address address) const {
        return is_shareable(family_of(row), address) ||
               std::ranges::count(everyone_, Device{family_of(row).name(), address}, &DeviceInfo::device) == 0;
    }
    [[nodiscard]] IsFree free_for(std::size_t row) const {
        return [this, row](Address address) { return is_free(row, address); };
    }

    void in_row(std::size_t row, const std::function<void()>& work) const {
        try {
            work();
        } catch (const Interrupted&) {
            throw;
        } catch (const Error& error) {
            throw Error{error.status(), plan_[row].origin + error.what()};
        }
    }

    std::vector<DeviceInfo*> matching(const Selector& selector) {
        std::vector<DeviceInfo*> found;
        for (auto& device : everyone_) {
            if (matches(selector, device))
                found.push_back(&device);
        }
        return found;
    }

    /// Continues an earlier run of the same plan, which may have been killed in the middle of a swap. Its
    /// journal is used only if all its devices are where it left them, and no other device has an address that
    /// a row names.
    bool bind_from_journal() {
        for (const auto& [serial, at, heading] : journal_.load()) {
            const auto* family = &family_of(bound_.size());
            auto found = matching({family, heading, serial});
            if (found.empty())
                found = matching({family, at, serial});
            if (found.empty())
                break;
            bound_.push_back(found.front());
        }
        const bool is_valid =
            bound_.size() == plan_.size() && std::ranges::all_of(plan_, [this](const Assignment& assignment) {
                return !assignment.device.serial.empty() ||
                       std::ranges::all_of(matching(assignment.device),
                                           [this](const DeviceInfo* device) { return is_bound(*device); });
            });
        if (!is_valid)
            bound_.clear();
        return is_valid;
    }

    /// False in a dry run that could not read the label that a row names.
    bool bind_from_plan() {
        std::set<const Family*> labels_read;
        for (std::size_t row = 0; row < plan_.size(); ++row) {
            const auto& selector = plan_[row].device;
            if (matching(selector).empty() && selector.family->is_label(selector.serial) &&
                labels_read.insert(selector.family).second)
                addressing_of(row).read_hidden_labels(everyone_);
            if (scanner_.session().dry_run() && matching(selector).empty() && may_have_hidden_label(selector))
                return false;
            in_row(row, [&] { bind(selector); });
        }
        return true;
    }

    [[nodiscard]] bool may_have_hidden_label(const Selector& selector) const {
        return selector.family->is_label(selector.serial) &&
               std::ranges::any_of(everyone_, [&selector](const DeviceInfo& device) {
                   return device.device.family == selector.family->name() &&
                          device.state == DeviceInfo::State::unassigned;
               });
    }

    void bind(const Selector& selector) {
        const auto found = matching(selector);
        if (found.empty())
            fail_as_not_found(selector, scanner_.session().bus().name());
        if (found.size() > 1) {
            std::vector<std::string> names;
            names.reserve(found.size());
            for (const auto* device : found)
                names.push_back(text("{} with serial {}", device->name(), device->serial));
            fail(Status::refused, "{} is not one device but {}; {}", to_string(selector), join(names, " and "),
                 selector.family->traits().unique_serials ? "name one by its serial" : "connect one at a time");
        }
        if (is_bound(*found.front()))
            fail(Status::refused, "{} is in the plan twice", found.front()->name());
        bound_.push_back(found.front());
    }

    void check(std::size_t row) const {
        const auto& device = *bound_[row];
        const Device target{device.device.family, plan_[row].to};
        // A command by unique serial reaches only that device, even if others share its address.
        if (device.state == DeviceInfo::State::bootloader ||
            (device.state == DeviceInfo::State::duplicate && !family_of(row).traits().unique_serials))
            fail_as_not_ready(device);
        if (is_shareable(family_of(row), target.address))
            return;
        addressing_of(row).require_usable(target.address);
        for (std::size_t earlier = 0; earlier < row; ++earlier) {
            if (&family_of(earlier) == &family_of(row) && plan_[earlier].to == target.address)
                fail(Status::refused, "the plan gives {} to two devices", to_string(target));
        }
        for (const auto& other : everyone_) {
            if (other.device == target && !is_bound(other))
                fail(Status::refused, "{} is taken{}; nothing was changed", to_string(target),
                     other.serial.empty() ? "" : ", by serial " + other.serial);
        }
    }

    void break_cycle(std::span<const std::size_t> open) {
        const auto row = *std::ranges::find_if(open, [&](std::size_t blocker) {
            return std::ranges::any_of(open, [&](std::size_t waiting) {
                return bound_[blocker]->device == Device{family_of(waiting).name(), plan_[waiting].to};
            });
        });
        step(row, addressing_of(row).parking_place(bound_[row]->address(), free_for(row)));
    }

    void step(std::size_t row, Address to) {
        save_journal(std::pair{row, to});
        addressing_of(row).move(*bound_[row], to);
        bound_[row]->device.address = to;
    }

    void save_journal(std::optional<std::pair<std::size_t, Address>> moving) const {
        // If every row names a unique serial, a second run finds the devices without a journal.
        const auto needs_it = [](const Assignment& row) {
            return row.device.serial.empty() || !row.device.family->traits().unique_serials;
        };
        if (scanner_.session().dry_run() || std::ranges::none_of(plan_, needs_it))
            return;
        std::vector<Journal::Row> rows;
        for (const auto* device : bound_)
            rows.push_back({device->serial, device->address(),
                            moving && moving->first == rows.size() ? moving->second : device->address()});
        try {
            journal_.save(rows);
        } catch (const Error&) {
            if (plan_.size() > 1) // one device alone cannot be mistaken for another
                throw;
        }
    }

    Scanner& scanner_;
    std::vector<DeviceInfo> everyone_;
    std::span<const Assignment> plan_;
    const Journal& journal_;
    /// The device of each row, within `everyone_`.
    std::vector<DeviceInfo*> bound_;
};

} // namespace

void readdress(Scanner& scanner, std::span<const Assignment> plan, const Journal& journal,
               const OnChange& report) {
    std::vector<Selector> places;
    for (const auto& assignment : plan) {
        places.push_back(assignment.device);
        places.push_back({assignment.device.family, assignment.to});
    }
    readdress_among(scanner, scanner.search(places), plan, journal, report);
}

void readdress_among(Scanner& scanner, std::vector<DeviceInfo> everyone, std::span<const Assignment> plan,
                     const Journal& journal, const OnChange& report) {
    Mover{scanner, std::move(everyone), plan, journal}.run(report);
}

} // namespace canvolt
