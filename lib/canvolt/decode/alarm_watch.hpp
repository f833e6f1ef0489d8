#pragma once

#include "canvolt/record/record.hpp"

#include <map>
#include <tuple>

namespace canvolt {

/// Tells which alarms are new: those that were not in the device's last message of the same name.
class AlarmWatch {
public:
    /// The names are valid as long as the record is.
    std::vector<std::string_view> new_in(const Record& record);

private:
    /// Only messages with an active alarm, by bus, device, message and page.
    std::map<std::tuple<std::string_view, Device, std::string_view, std::uint32_t>, std::string> active_;
};

} // namespace canvolt
