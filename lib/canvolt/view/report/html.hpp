#pragma once

#include "canvolt/support/time.hpp"

#include <vector>

namespace canvolt::html {

/// Markup. A plain text becomes one only by being escaped, so nothing from a device or a user can be taken for
/// it.
class Html {
public:
    Html() = default;
    Html(std::string_view plain);                                     // NOLINT(google-explicit-constructor)
    Html(const std::string& plain) : Html{std::string_view{plain}} {} // NOLINT(google-explicit-constructor)
    Html(const char* plain) : Html{std::string_view{plain}} {}        // NOLINT(google-explicit-constructor)
    /// For markup that canvolt made of its own words and numbers.
    static Html trusted(std::string markup);

    Html& operator+=(const Html& more);
    friend Html operator+(Html left, const Html& right) { return left += right; }

    [[nodiscard]] const std::string& markup() const { return markup_; }

private:
    std::string markup_;
};

/// `opening` is a literal: the tag's name, and any attributes.
Html element(std::string_view opening, const Html& content);

using Row = std::vector<Html>;
Html table(const Row& headings, const std::vector<Row>& rows);
/// Each row has its heading on the left.
Html fact_table(const std::vector<std::pair<std::string, std::string>>& facts);

/// A date in UTC; or seconds, for a clock that does not count from 1970.
std::string to_words(Time time);
/// From one to the other, without a second date if it is the same.
std::string to_words(Time from, Time to);

/// A whole page, with its style.
std::string page(std::string_view title, const Html& body);

} // namespace canvolt::html
