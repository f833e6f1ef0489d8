#pragma once

#include "canvolt/table/numbers.hpp"

#include <string>
#include <vector>

namespace canvolt::health {

/// What a column's name says about it, such as `Total Time (Seconds)` or `<I>/mA`.
class Heading {
public:
    explicit Heading(std::string_view name);

    /// Positive if the column can hold this quantity. Of several, the one with the most points is taken.
    [[nodiscard]] int points(Dimension dimension) const;
    /// Whether a word, and not just the unit, names the quantity.
    [[nodiscard]] bool names(Dimension dimension) const;
    /// What its unit is worth in seconds, volts or amperes.
    [[nodiscard]] std::optional<double> unit(Dimension dimension) const;
    /// Whether it has any of these words, which are in lower case with blanks between them.
    [[nodiscard]] bool has_any(std::string_view words) const;
    /// Whether the user means it by `typed`. Case and signs do not matter, and the unit may be left out.
    [[nodiscard]] bool is_called(std::string_view typed) const;

    [[nodiscard]] const std::string& text() const { return text_; }

private:
    [[nodiscard]] int points_of_words(Dimension dimension) const;

    std::string text_;
    std::vector<std::string> words_;
    /// Those within the first pair of brackets.
    std::vector<std::string> bracketed_;
    /// As in Neware's `Time(h:min:s.ms)`, which is a pattern and not a unit.
    bool shows_clock_pattern_;
};

} // namespace canvolt::health
