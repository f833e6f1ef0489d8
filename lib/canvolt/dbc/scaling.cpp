#include "canvolt/dbc/scaling.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>
#include <limits>

namespace canvolt::dbc {
namespace {

/// Up to this many decimals, or zeros before the point, an integer signal is scaled exactly.
constexpr int most_exact_places = 40;

/// A sum of decimal products of any size, as on paper.
class LongSum {
public:
    explicit LongSum(int decimals) : decimals_{static_cast<std::size_t>(decimals)} {}

    void add_product(bool negative, std::uint64_t size, Decimal factor) {
        const int sign = negative == (factor.count < 0) ? 1 : -1;
        auto place = static_cast<std::size_t>(static_cast<int>(decimals_) - factor.decimals);
        for (auto count = factor.count; count != 0; count /= 10, ++place) {
            const auto digit = static_cast<int>(count < 0 ? -(count % 10) : count % 10);
            auto at = place;
            for (auto rest = size; rest != 0; rest /= 10)
                columns_.at(at++) += sign * digit * static_cast<int>(rest % 10);
        }
    }

    [[nodiscard]] std::string digits() const {
        auto positive = carried(1);
        return positive ? *positive : "-" + *carried(-1);
    }

private:
    /// Absent if the sum times `sign` is below zero.
    [[nodiscard]] std::optional<std::string> carried(int sign) const {
        std::string digits;
        int carry = 0;
        for (const int column : columns_) {
            const int sum = sign * column + carry;
            const int digit = (sum % 10 + 10) % 10;
            carry = (sum - digit) / 10;
            digits += static_cast<char>('0' + digit);
        }
        if (carry < 0)
            return std::nullopt;
        while (digits.size() > decimals_ + 1 && digits.back() == '0')
            digits.pop_back();
        if (decimals_ > 0)
            digits.insert(decimals_, ".");
        std::ranges::reverse(digits);
        return digits;
    }

    std::size_t decimals_;
    /// The lowest first. Each of two 64-bit counts adds 20 digits.
    std::array<int, 2 * most_exact_places + 42> columns_{};
};

std::optional<Decimal> scaled_exactly(Decimal raw, Decimal factor, Decimal offset) {
    Decimal product{0, raw.decimals + factor.decimals};
    if (__builtin_mul_overflow(raw.count, factor.count, &product.count))
        return std::nullopt;
    Decimal sum{0, std::max({product.decimals, offset.decimals, 0})};
    const auto left = product.count_at(sum.decimals);
    const auto right = offset.count_at(sum.decimals);
    if (!left || !right || __builtin_add_overflow(*left, *right, &sum.count) ||
        sum.decimals > most_exact_places)
        return std::nullopt;
    return sum;
}

bool is_narrow(const Signal& signal) {
    if (signal.is_float || signal.position.width > 62)
        return false;
    const auto beyond = std::int64_t{1} << signal.position.width;
    return scaled_exactly({beyond}, signal.factor, signal.offset) &&
           scaled_exactly({-beyond}, signal.factor, signal.offset);
}

bool is_finite(double value) {
    return value >= std::numeric_limits<double>::lowest() && value <= std::numeric_limits<double>::max();
}

} // namespace

Scaling::Scaling(const Signal& signal)
    : form_{signal.position.is_signed ? Form::wide_signed : Form::wide_unsigned},
      decimals_{std::max({signal.factor.decimals, signal.offset.decimals, 0})}, factor_{signal.factor},
      offset_{signal.offset} {
    if (signal.is_float) {
        form_ = signal.position.width == 32 ? Form::float_32 : Form::float_64;
    } else if (is_narrow(signal)) {
        form_ = Form::narrow;
        step_ = *factor_.count_at(decimals_);
        base_ = *offset_.count_at(decimals_);
    }
}

double Scaling::as_float(std::uint64_t raw) const {
    return form_ == Form::float_32 ? std::bit_cast<float>(static_cast<std::uint32_t>(raw))
                                   : std::bit_cast<double>(raw);
}

std::optional<std::uint64_t> Scaling::table_entry(std::uint64_t raw) const {
    if (form_ < Form::float_32)
        return raw;
    constexpr double within_an_integer = 9e18;
    const double value = as_float(raw);
    const auto whole =
        value > -within_an_integer && value < within_an_integer ? static_cast<std::int64_t>(value) : 0;
    return static_cast<double>(whole) == value ? std::optional{static_cast<std::uint64_t>(whole)}
                                               : std::nullopt;
}

[[gnu::noinline]] void Scaling::add_slowly(Record& record, const Key& key, std::uint64_t raw) const {
    if (form_ >= Form::float_32)
        return add_float(record, key, raw);
    const auto count = static_cast<std::int64_t>(raw);
    const bool negative = form_ == Form::wide_signed && count < 0;
    if (const auto exact = count >= 0 || negative ? scaled_exactly({count}, factor_, offset_) : std::nullopt) {
        record.add_number(key, *exact);
    } else if (decimals_ > most_exact_places ||
               std::min(factor_.decimals, offset_.decimals) < -most_exact_places) {
        add_rounded(record, key, negative ? static_cast<double>(count) : static_cast<double>(raw));
    } else {
        LongSum sum{decimals_};
        sum.add_product(negative, negative ? 0 - raw : raw, factor_);
        sum.add_product(false, 1, offset_);
        record.add_digits(key, sum.digits());
    }
}

void Scaling::add_float(Record& record, const Key& key, std::uint64_t raw) const {
    const double value = as_float(raw);
    if (!is_finite(value))
        return add_rounded(record, key, value);
    // The fewest digits that give the same float: its sender meant 0.1, not 0.100000001.
    const auto digits = form_ == Form::float_32 ? text("{}", static_cast<float>(value)) : text("{}", value);
    if (const auto exact = scaled_exactly(to_decimal(digits).value(), factor_, offset_))
        record.add_number(key, *exact);
    else if (offset_.count == 0 && std::is_eq(compare(factor_, {1})))
        record.add_digits(key, digits);
    else
        add_rounded(record, key, value);
}

void Scaling::add_rounded(Record& record, const Key& key, double raw) const {
    const double value = raw * factor_.value() + offset_.value();
    if (!is_finite(value))
        record.add_null(key);
    else if (form_ == Form::float_32)
        record.add_digits(key, text("{:.9g}", value));
    else
        record.add_digits(key, text("{:.15g}", value));
}

} // namespace canvolt::dbc
