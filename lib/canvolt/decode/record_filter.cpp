#include "canvolt/decode/record_filter.hpp"

#include "canvolt/support/text.hpp"

namespace canvolt {

RecordSelection::RecordSelection(std::vector<Selector> devices, const std::vector<std::string>& messages)
    : devices_{std::move(devices)} {
    for (const auto& list : messages) {
        for (const auto name : split(list, ',')) {
            messages_.emplace_back(name);
            if (contains(name, "-"))
                std::ranges::replace(messages_.emplace_back(name), '-', '_');
        }
    }
}

bool RecordSelection::is_chosen(const Record& record) {
    const auto is_its_message = [&record](const std::string& name) {
        return equal_ignoring_case(name, record.message);
    };
    if (!is_chosen_device(record) || (!messages_.empty() && std::ranges::none_of(messages_, is_its_message)))
        return false;
    has_matched_ = true;
    return true;
}

bool RecordSelection::is_chosen_device(const Record& record) {
    const auto states = [&record](const std::string& serial) {
        return !record.request && std::ranges::any_of(serial_keys, [&](std::string_view key) {
            return equal_ignoring_case(record[key], serial);
        });
    };
    bool chosen = devices_.empty();
    for (const auto& selector : devices_) {
        if (!selector.covers(record.device))
            continue;
        chosen = chosen || selector.serial.empty();
        if (!selector.serial.empty() && states(selector.serial))
            known_by_serial_.emplace(record.bus, record.device);
    }
    return chosen || known_by_serial_.contains({record.bus, record.device});
}

} // namespace canvolt
