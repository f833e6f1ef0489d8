#pragma once

#include "canvolt/decode/selector.hpp"

#include <set>

namespace canvolt {

/// The keys under which records carry what `family@serial` may name.
inline constexpr std::array<std::string_view, 2> serial_keys{"serial", "label"};

/// The records that `--device` and `--message` choose. With neither, it is all of them.
/// A device that is named by serial is included from the moment that it states the serial.
class RecordSelection {
public:
    explicit RecordSelection(std::vector<Selector> devices = {}, const std::vector<std::string>& messages = {});

    bool includes(const Record& record) { return is_everything() || is_chosen(record); }
    [[nodiscard]] bool is_everything() const { return devices_.empty() && messages_.empty(); }
    /// Whether any record so far was included.
    [[nodiscard]] bool has_matched() const { return has_matched_ || is_everything(); }

private:
    bool is_chosen(const Record& record);
    bool is_chosen_device(const Record& record);

    std::vector<Selector> devices_;
    std::vector<std::string> messages_;
    std::set<std::pair<std::string_view, Device>> known_by_serial_;
    bool has_matched_ = false;
};

/// Passes on the records of a selection.
class RecordFilter final : public RecordSink {
public:
    RecordFilter(std::vector<Selector> devices, const std::vector<std::string>& messages, RecordSink& next)
        : selection_{std::move(devices), messages}, next_{next} {}

    void take(const Record& record) override {
        if (selection_.includes(record))
            next_.take(record);
    }
    [[nodiscard]] const RecordSelection& selection() const { return selection_; }

private:
    RecordSelection selection_;
    RecordSink& next_;
};

} // namespace canvolt
