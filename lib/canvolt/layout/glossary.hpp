#pragma once

// What a family's alarms, keys and messages mean, with the vendor's thresholds and remedies. `explain` and the
// family's manual page show the text. `check` and the simulator use the thresholds.
//
// A glossary is built by a function on first use. A constexpr table would hold thousands of pointers, and the
// loader would have to adjust each of them in every run.

#include "canvolt/record/decimal.hpp"

#include <deque>
#include <vector>

namespace canvolt {

/// The value of a key at which a device sets an alarm.
struct Threshold {
    /// Some documents say that a value "exceeds" a bound, and others that it "reaches" one.
    enum class Direction : std::uint8_t { above, at_or_above, below, at_or_below };

    /// As records have it, with its unit: `voltage_V`. It can be a derived key, such as `cell_spread_V`.
    std::string_view key;
    Direction direction = Direction::above;
    /// In the key's unit. Where the bound is adjustable, this is the factory's value.
    Decimal bound;
    /// The key of `canvolt set` that moves the bound, if there is one.
    std::string_view setting{};
    /// The parameter in the vendor's own tool that moves the bound, if there is one.
    std::string_view vendor_parameter{};

    [[nodiscard]] bool is_upper() const { return direction <= Direction::at_or_above; }
    /// Whether a device may have another bound than `bound`.
    [[nodiscard]] bool is_adjustable() const { return !setting.empty() || !vendor_parameter.empty(); }
    [[nodiscard]] bool is_crossed_by(Decimal value) const;
};

/// `voltage_V above 134.0`.
std::string to_string(const Threshold& threshold);

/// One alarm, key or message. A text is empty where the document is silent.
struct Term {
    enum class Kind : std::uint8_t { alarm, key, message };
    /// An error is beyond what the vendor allows. A warning comes before that.
    enum class Severity : std::uint8_t { unstated, warning, error };

    Kind kind = Kind::key;
    /// `N` and `M` stand for any number, as in `cell_N_V`.
    std::string_view name;
    /// Where the document describes it.
    std::string_view section;
    /// Whole sentences, as are `remedy` and `condition`.
    std::string_view meaning;

    // The rest is for alarms.
    Severity severity = Severity::unstated;
    /// Crossing any one of them sets the alarm.
    std::vector<Threshold> thresholds{};
    /// What the document says about the threshold that `thresholds` cannot hold.
    std::string_view condition{};
    std::string_view remedy{};
    /// The flag that is set along with this alarm and adds nothing to it, such as a general `error`.
    std::string_view summary{};
    /// For a flag that stays set after its cause has gone: the alarm that it remembers.
    std::string_view latch_of{};

    [[nodiscard]] bool is_error() const { return severity == Severity::error; }
    [[nodiscard]] bool latches() const { return !latch_of.empty(); }

    // These let a glossary state a term in one expression. A bound is a decimal number, such as "126.6".
    Term& above(std::string_view key, std::string_view bound);
    Term& at_or_above(std::string_view key, std::string_view bound);
    Term& below(std::string_view key, std::string_view bound);
    Term& at_or_below(std::string_view key, std::string_view bound);
    /// These two apply to the threshold that was stated last.
    Term& moved_by_setting(std::string_view setting);
    Term& moved_by_parameter(std::string_view parameter);
    Term& with_condition(std::string_view sentences);
    Term& with_remedy(std::string_view sentences);
    Term& summarised_by(std::string_view flag);
};

std::string_view to_string(Term::Kind kind);

class Glossary {
public:
    /// `source` names the document that the sections refer to. All texts must be literals.
    explicit Glossary(std::string_view source = {}) : document_{source} {}

    /// Whether a word of a term's name can stand for `word` in a record, as `N` does for 12.
    static bool stands_for(std::string_view general, std::string_view word);

    [[nodiscard]] std::string_view document() const { return document_; }
    [[nodiscard]] const std::deque<Term>& terms() const { return terms_; }
    /// By the name that records have, such as `cell_12_V` or `voltage_counts`. Null if there is no such term.
    [[nodiscard]] const Term* find(Term::Kind kind, std::string_view name) const;
    [[nodiscard]] const Term* find_alarm(std::string_view name) const { return find(Term::Kind::alarm, name); }
    /// The alarms that `flag` summarises. Empty for any other flag.
    [[nodiscard]] std::vector<const Term*> causes_of(std::string_view flag) const;

    Term& alarm(std::string_view name, std::string_view section, std::string_view meaning);
    Term& warning(std::string_view name, std::string_view section, std::string_view meaning);
    Term& error(std::string_view name, std::string_view section, std::string_view meaning);
    /// A flag that remembers the alarm `original`, whose severity and thresholds it shares.
    Term& latch(std::string_view name, std::string_view original, std::string_view section,
                std::string_view meaning);
    void key(std::string_view name, std::string_view section, std::string_view meaning);
    void message(std::string_view name, std::string_view section, std::string_view meaning);
    /// The keys that canvolt works out for any module with cells, or with taps, unless they are there already.
    void add_derived_cell_keys();
    void add_derived_tap_keys();

private:
    void add_derived_key(std::string_view name, std::string_view meaning);
    Term& add(Term::Kind kind, std::string_view name, std::string_view section, std::string_view meaning);

    std::string_view document_;
    std::deque<Term> terms_;
};

} // namespace canvolt
