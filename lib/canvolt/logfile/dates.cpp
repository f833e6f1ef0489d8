#include "canvolt/logfile/dates.hpp"

namespace canvolt {

std::optional<Time> to_time(const CalendarTime& date, bool utc) {
    using namespace std::chrono;
    const auto local = from_local(date);
    if (!local || !utc)
        return local;
    return sys_days{year{date.year} / date.month / date.day} + date.since_midnight;
}

} // namespace canvolt
