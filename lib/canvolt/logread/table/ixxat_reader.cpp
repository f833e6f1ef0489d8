// IXXAT MiniMon's trace: a table whose times count from the start that its title states.
//
//     ASCII Trace IXXAT MiniMon V3  Version: 1.0.0.1
//     Date: 13.03.2024
//     Start time: 09:30:00
//     Overruns: 0
//     "Time";"Identifier (hex)";"Format";"Flags";"Data (hex)"

#include "canvolt/logread/readers.hpp"
#include "canvolt/logread/table/table_reader.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt {
namespace {

class IxxatReader final : public TableReader {
public:
    using TableReader::TableReader;

private:
    void read_title(std::string_view line) override {
        const auto [key, after] = cut(line, ':');
        // A spreadsheet fills each line up with separators.
        const auto value = trim(after.value_or("").substr(0, after.value_or("").find_first_of(",;\"")));
        if (is_one_of(key, {"date"}))
            day_ = value;
        else if (is_one_of(key, {"start time"}))
            timeline_.start_at(time_of(parse_date(text("{} {}", day_, value))).value_or(Time{}));
        else if (is_one_of(key, {"overruns"}) && to_unsigned(value) > 0)
            lines_.report().recorded_loss(
                lines_.place(), text("the adapter reports {}", counted(*to_unsigned(value), "overrun")));
    }

    std::string day_;
};

} // namespace

bool marks_ixxat(std::string_view line) {
    return contains(line, "ascii trace ixxat");
}

std::unique_ptr<FrameSource> ixxat_reader(Lines lines) {
    return std::make_unique<IxxatReader>(std::move(lines));
}

} // namespace canvolt
