#include "canvolt/family/ioxus/ioxus.hpp"

namespace canvolt::ioxus {
namespace {

/// A module's message 2 also gives the scale of the counts that came before it, unless a host has changed
/// something in between.
class IoxusScaleFinder final : public ScaleFinder {
public:
    void take(const Record& record) override {
        for (const auto* command : {&set_module_id, &set_group, &set_module_voltage})
            was_changed_ = was_changed_ || (record.request && record.message == command->message.name);
        if (record.message != settings.name)
            return;
        const auto* rating = rating_for(value_of(rating_names, record["module_voltage"]).value_or(0));
        if (auto& known = ratings_.try_emplace(record.device.address, rating).first->second; known != rating)
            known = nullptr;
    }

    [[nodiscard]] std::optional<Decimal> volts(Address device, std::int64_t counts) const override {
        const auto known = ratings_.find(device);
        if (was_changed_ || known == ratings_.end() || known->second == nullptr)
            return std::nullopt;
        return known->second->count.of(counts);
    }

private:
    /// Null for a module that has stated two.
    std::map<Address, const Rating*> ratings_;
    bool was_changed_ = false;
};

} // namespace

std::unique_ptr<ScaleFinder> Ioxus::scale_finder() const {
    return std::make_unique<IoxusScaleFinder>();
}

} // namespace canvolt::ioxus
