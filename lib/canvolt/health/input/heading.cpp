#include "canvolt/health/input/heading.hpp"

#include "canvolt/support/text.hpp"
#include "canvolt/support/utf8.hpp"

#include <algorithm>

namespace canvolt::health {
namespace {

/// Points for or against a column that has any of these words in its name.
struct Clue {
    Dimension dimension;
    std::string_view words;
    int points;
};

constexpr int points_of_name = 4;
constexpr int points_of_unit = 3;
constexpr int ruled_out = -12;

constexpr std::array<Clue, 16> clues{{
    {Dimension::time,
     "time t timestamp datetime zeit temps tiempo tempo elapsed duration testtime realtime "
     "时间 总时间 测试时间 相对时间 绝对时间",
     points_of_name},
    {Dimension::time, "date datum", 2},
    // Maccor's "Test (Min)", Neware's "Cumulative Time" and PEC's "Total Time" run through the whole test.
    {Dimension::time, "test total cumulative elapsed run testtime 总时间 测试时间", 2},
    {Dimension::time, "step cycle stamp load charge discharge", -1},
    // T (°C) is a temperature, and PEC's "Position Start Time" is not the row's time.
    {Dimension::time, "c °c degc start end remaining", ruled_out},

    // Ewe and Ecell are BioLogic's, and Vf is Gamry's.
    {Dimension::voltage,
     "voltage volt volts mvolts spannung tension tensione voltaje potential u ewe ecell vf vcell vcap 电压",
     points_of_name},
    // With a reference electrode, BioLogic's Ewe is half of the cell, and Ewe-Ece is all of it.
    {Dimension::voltage, "ece ecell", 2},
    {Dimension::voltage, "value wert", 2},
    {Dimension::voltage, "min max mean cell tap mains", -1},
    {Dimension::voltage, "aux open start end oneset", -3},
    {Dimension::voltage, "set setpoint limit control derivative dv dt rated range", ruled_out},

    // Im is Gamry's.
    {Dimension::current, "current cur amps mamps strom courant corrente corriente i im 电流", points_of_name},
    {Dimension::current, "shunt", 2},
    {Dimension::current, "min max mains", -1},
    {Dimension::current, "aux start end", -3},
    {Dimension::current, "set setpoint limit control di dt rated range", ruled_out},
}};

/// `TestTime(s)` as test, time and s. What is not ASCII counts as a letter.
std::vector<std::string> words_of(std::string_view name) {
    const auto is_upper = [](char letter) { return letter >= 'A' && letter <= 'Z'; };
    const auto is_lower = [](char letter) { return letter >= 'a' && letter <= 'z'; };
    std::vector<std::string> words(1);
    for (const char character : name) {
        const bool is_letter = is_upper(character) || is_lower(character) || (character & 0x80) != 0;
        const auto& word = words.back();
        // A capital starts a new word in TestTime, but not in mV or mAmps.
        if (!word.empty() && (!is_letter || (is_upper(character) && word.size() > 2 && is_lower(word.back()))))
            words.emplace_back();
        if (is_letter)
            words.back() += character;
    }
    std::erase(words, "");
    std::ranges::transform(words, words.begin(), lower);
    return words;
}

/// East Asian keyboards have brackets of their own.
std::string with_plain_brackets(std::string name) {
    for (const auto& [wide, plain] : {std::pair{"（", "("}, {"）", ")"}, {"［", "["}, {"］", "]"}}) {
        if (const auto place = name.find(wide); place != std::string::npos)
            name.replace(place, std::string_view{wide}.size(), plain);
    }
    return name;
}

} // namespace

Heading::Heading(std::string_view name) : text_{with_plain_brackets(to_utf8(name))}, words_{words_of(text_)} {
    const auto opening = std::min(text_.find_first_of("(["), text_.size());
    const auto inside = text_.substr(opening, text_.find_first_of(")]") - opening);
    bracketed_ = words_of(inside);
    shows_clock_pattern_ = contains(inside, ":");
}

bool Heading::has_any(std::string_view words) const {
    for (auto word = take_word(words); !word.empty(); word = take_word(words)) {
        if (std::ranges::count(words_, word) > 0)
            return true;
    }
    return false;
}

int Heading::points_of_words(Dimension dimension) const {
    int points = 0;
    for (const auto& clue : clues)
        points += clue.dimension == dimension && has_any(clue.words) ? clue.points : 0;
    return points;
}

bool Heading::names(Dimension dimension) const {
    return std::ranges::any_of(clues, [&](const Clue& clue) {
        return clue.dimension == dimension && clue.points == points_of_name && has_any(clue.words);
    });
}

std::optional<double> Heading::unit(Dimension dimension) const {
    const auto& ending = bracketed_.empty() ? words_ : bracketed_;
    if (ending.empty() || shows_clock_pattern_)
        return std::nullopt;
    // The s of dV/dt (V/s) and the h of mA.h do not make a column a time.
    if (dimension == Dimension::time && ending.size() > 1 && points_of_words(dimension) <= 0)
        return std::nullopt;
    // A program that turns mV into snake case writes m_v.
    const bool has_loose_prefix = ending.size() > 1 && ending[ending.size() - 2] == "m";
    return worth_of((has_loose_prefix ? "m" : "") + ending.back(), dimension);
}

int Heading::points(Dimension dimension) const {
    const bool has_unit = unit(dimension) || (shows_clock_pattern_ && dimension == Dimension::time);
    // PEC's "Voltage (mV)" comes before its "50% DoD Voltage (mV)".
    const bool is_plain =
        dimension != Dimension::time && names(dimension) && words_.size() <= (has_unit ? 2U : 1U);
    // BioLogic may write the mean <I> and the magnitude |I| beside I.
    const bool is_derived = text_.starts_with('<') || text_.starts_with('|');
    return points_of_words(dimension) - (is_derived ? 1 : 0) + (has_unit ? points_of_unit : 0) +
           (is_plain ? 1 : 0);
}

bool Heading::is_called(std::string_view typed) const {
    const auto without_signs = [](std::string_view name) {
        auto letters = lower(name);
        std::erase_if(letters, [](char letter) {
            return (letter & 0x80) == 0 && !is_digit(letter) && (letter < 'a' || letter > 'z');
        });
        return letters;
    };
    const auto wanted = without_signs(with_plain_brackets(to_utf8(typed)));
    return !wanted.empty() && (wanted == without_signs(text_) ||
                               wanted == without_signs(text_.substr(0, text_.find_first_of("([/"))));
}

} // namespace canvolt::health
