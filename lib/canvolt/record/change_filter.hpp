#pragma once

#include "canvolt/record/record.hpp"

#include <unordered_map>

namespace canvolt {

/// Passes on only the fields that differ from the last record of the same device and message.
class ChangeFilter final : public RecordSink {
public:
    explicit ChangeFilter(RecordSink& next) : next_{next} {}
    void take(const Record& record) override;

private:
    bool update(std::size_t place, std::size_t value);

    RecordSink& next_;
    /// Hashes on both sides, so that an entry has a small fixed size.
    std::unordered_map<std::size_t, std::size_t> last_values_;
    Record changed_;
};

} // namespace canvolt
