#pragma once

#include "canvolt/decode/selector.hpp"

#include <set>

namespace canvolt {

/// The keys under which records carry what `family@serial` may name.
inline constexpr std::array<std::string_view, 2> serial_keys{"serial", "label"};

/// Passes on the records of the chosen devices and messages. No choice of either means all.
/// A device that is named by serial passes from the moment that it states the serial.
class RecordFilter final : public RecordSink {
public:
    RecordFilter(std::vector<Selector> devices, const std::vector<std::string>& messages, RecordSink& next);
    void take(const Record& record) override;

    [[nodiscard]] std::uint64_t passed() const { return passed_; }

private:
    bool is_chosen_device(const Record& record);

    std::vector<Selector> devices_;
    std::vector<std::string> messages_;
    std::set<std::pair<std::string_view, Device>> known_by_serial_;
    RecordSink& next_;
    std::uint64_t passed_ = 0;
};

} // namespace canvolt
