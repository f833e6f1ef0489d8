#pragma once

#include "canvolt/family/registry.hpp"

namespace canvolt {

/// A DEVICE argument: `family:address`, `family@serial`, or a bare `family` for all of it.
struct Selector {
    const Family* family = nullptr;
    Address address{};
    std::string serial{};

    [[nodiscard]] bool is_bare() const { return address.is_everyone() && serial.empty(); }
    /// By family and address alone. A nested address covers what is under it.
    [[nodiscard]] bool covers(const Device& device) const {
        return device.family == family->name() && address.covers(device.address);
    }
};

/// Throws a usage error, also for a family that `-f` has left out.
Selector parse_selector(std::string_view typed, const Families& families);
std::vector<Selector> parse_selectors(const std::vector<std::string>& typed, const Families& families);
std::string to_string(const Selector& selector);

/// Passes on a decoder's hints unless they are about a family that none of the selectors chooses.
Notify only_hints_about(std::vector<Selector> selectors, Notify notify);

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
