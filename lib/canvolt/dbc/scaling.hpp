#pragma once

#include "canvolt/dbc/database.hpp"
#include "canvolt/record/record.hpp"

namespace canvolt::dbc {

/// Turns a signal's raw value into raw × factor + offset. That is done in decimal, as the file states the two,
/// so 3 × 0.1 is 0.3.
class Scaling {
public:
    explicit Scaling(const Signal& signal);

    /// `raw` has the signal's sign in all its upper bits. A float that is no finite number gives null.
    void add_value(Record& record, const Key& key, std::uint64_t raw) const {
        if (form_ == Form::narrow)
            record.add_number(key, {static_cast<std::int64_t>(raw) * step_ + base_, decimals_});
        else
            add_slowly(record, key, raw);
    }

    /// The raw value as a value table would state it; absent for a float that is no whole number.
    [[nodiscard]] std::optional<std::uint64_t> table_entry(std::uint64_t raw) const;

private:
    /// An integer is narrow if no raw value can overflow a `Decimal`.
    enum class Form : std::uint8_t { narrow, wide_signed, wide_unsigned, float_32, float_64 };

    void add_slowly(Record& record, const Key& key, std::uint64_t raw) const;
    void add_float(Record& record, const Key& key, std::uint64_t raw) const;
    void add_rounded(Record& record, const Key& key, double raw) const;
    [[nodiscard]] double as_float(std::uint64_t raw) const;

    Form form_;
    int decimals_;
    /// The factor and the offset at `decimals_`, if it is narrow.
    std::int64_t step_ = 0;
    std::int64_t base_ = 0;
    Decimal factor_;
    Decimal offset_;
};

} // namespace canvolt::dbc
