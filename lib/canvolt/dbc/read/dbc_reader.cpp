#include "canvolt/dbc/read/dbc_reader.hpp"

#include "canvolt/dbc/read/draft.hpp"
#include "canvolt/dbc/read/lexer.hpp"
#include "canvolt/dbc/roles/role_attributes.hpp"
#include "canvolt/record/key.hpp"
#include "canvolt/support/text.hpp"

#include <algorithm>
#include <unordered_map>

namespace canvolt::dbc {
namespace {

/// More would bury what else there is to say.
constexpr std::size_t most_faults_named = 100;
/// No double reaches further, and a value's digits must stay few.
constexpr int largest_scale_exponent = 300;
/// Vector's tools keep the signals that are in no message in one of this name.
constexpr std::string_view holder_of_loose_signals = "VECTOR__INDEPENDENT_SIG_MSG";

/// Why the statement that is being read is of no use.
struct Unreadable {
    std::string why;
};

/// Files differ on whether a large identifier carries the mark for 29 bits.
std::optional<CanId> to_can_id(std::uint64_t number) {
    const auto value = number & ~std::uint64_t{CanId::extended_flag};
    if (value > CanId::largest_extended)
        return std::nullopt;
    return CanId{static_cast<std::uint32_t>(value), number > CanId::largest_standard};
}

std::optional<std::uint64_t> to_raw(std::string_view word) {
    if (const auto number = to_number(word))
        return number;
    const auto number = to_decimal(word);
    const auto whole = number && number->decimals <= 0 ? number->count_at(0) : std::nullopt;
    return whole ? std::optional{static_cast<std::uint64_t>(*whole)} : std::nullopt;
}

class Reader {
public:
    explicit Reader(std::string_view content) : lexer_{content} {}

    Draft read() && {
        while (lexer_.peek().kind != Token::Kind::end)
            read_statement();
        is_second_reading_ = true;
        for (const auto& start : postponed_) {
            lexer_ = start;
            read_statement();
        }
        return std::move(draft_);
    }

private:
    struct Statement {
        std::string_view keyword;
        void (Reader::*read)();
        /// What is lost if it is faulty.
        std::string_view subject;
    };

    void read_statement() {
        static constexpr std::array<Statement, 11> statements{{
            {"SG_", &Reader::read_signal, "the signal"},
            {"BO_", &Reader::read_message, "the message"},
            {"CM_", &Reader::read_comment, "a comment"},
            {"BA_", &Reader::read_attribute, "the attribute"},
            {"VAL_", &Reader::read_value_names, "the value table of"},
            {"VAL_TABLE_", &Reader::read_shared_table, "the value table"},
            {"SIG_VALTYPE_", &Reader::read_value_type, "the signal"},
            {"SG_MUL_VAL_", &Reader::read_multiplexing, "the signal"},
            {"BA_DEF_", &Reader::read_attribute_definition, "the attribute"},
            {"BA_DEF_DEF_", &Reader::read_attribute_default, "the attribute"},
            {"NS_", &Reader::skip_keyword_list, ""},
        }};
        const auto* known = std::ranges::find_if(
            statements, [this](const Statement& one) { return lexer_.peek().is(one.keyword); });
        if (known == statements.end())
            return skip_unknown();
        const auto start = lexer_;
        lexer_.expect_prose(known->keyword == "CM_");
        line_ = lexer_.peek().line;
        if (lexer_.peek().hidden_message != 0 && known->keyword == "SG_")
            note_hidden_message(lexer_.peek().hidden_message);
        lexer_.take();
        name_ = {};
        at_stake_ = nullptr;
        lacks_subject_ = false;
        try {
            (this->*known->read)();
            if (lacks_subject_ && !is_second_reading_)
                postponed_.push_back(start);
        } catch (const Unreadable& fault) {
            if (at_stake_ != nullptr)
                at_stake_->is_skipped = true;
            add_fault(text("skipped {}{}{}: {}", known->subject, name_.empty() ? "" : " ", declared_text(name_),
                           fault.why));
            skip_line();
        }
        lexer_.expect_prose(false);
    }

    // Messages and their signals.

    void read_message() {
        open_message_ = Open::skipped;
        const auto number = take_number("an identifier");
        const auto id = to_can_id(number);
        name_ = take_word("a name");
        take_if(':');
        const auto length = take_number("a length");
        if (name_ == holder_of_loose_signals)
            return skip_nodes();
        if (!id)
            throw Unreadable{"its identifier has more than 29 bits"};
        if (length > Frame::fd_size)
            throw Unreadable{text("its {} bytes fit no frame", length)};
        if (draft_.messages.size() == most_messages)
            throw Unreadable{text("the limit is {} messages", most_messages)};
        if (const auto [first, is_new] = by_id_.emplace(id->flagged(), draft_.messages.size()); !is_new)
            throw Unreadable{text("{} has its identifier", draft_.messages[first->second].message.name)};
        auto& draft = draft_.messages.emplace_back();
        draft.message.id = *id;
        draft.message.number_in_file = number;
        draft.message.name = declared_text(name_);
        draft.message.length = static_cast<unsigned>(length);
        draft.line = line_;
        open_message_ = Open::last;
        skip_nodes();
    }

    /// A signal comes after a `BO_` in a comment. Right under a message's own line, that is an older form of
    /// it.
    void note_hidden_message(unsigned line) {
        if (open_message_ == Open::last && line <= draft_.messages.back().line + 1 &&
            draft_.messages.back().signals.empty())
            return;
        open_message_ = Open::skipped;
        draft_.faults.push_back({line, "skipped the signals of a message that is commented out"});
    }

    void read_signal() {
        if (open_message_ == Open::skipped)
            return skip_line();
        name_ = take_word("a name");
        if (open_message_ == Open::none)
            throw Unreadable{"it follows no message"};
        auto& message = draft_.messages.back();
        if (message.signals.size() == most_signals_in_message)
            throw Unreadable{text("the limit is {} signals in a message", most_signals_in_message)};
        if (message.find(name_) != nullptr)
            throw Unreadable{"its message has another of that name"};

        at_stake_ = &message.signals.emplace_back();
        at_stake_->symbol = name_;
        at_stake_->line = line_;
        auto& signal = at_stake_->signal;
        signal.name = declared_text(name_);
        if (lexer_.peek().kind == Token::Kind::word)
            read_multiplex_mark(*at_stake_);
        expect(':');
        read_position(signal, message.message.length);
        expect('(');
        signal.factor = take_decimal("a factor");
        expect(',');
        signal.offset = take_decimal("an offset");
        expect(')');
        if (signal.factor.count == 0)
            throw Unreadable{"its factor is 0"};
        read_range(signal);
        if (lexer_.peek().kind == Token::Kind::string || lexer_.peek().kind == Token::Kind::unclosed)
            signal.unit = declared_text(trim(unescaped(take_string("a unit"))));
        skip_nodes();
    }

    /// `M` for a multiplexor, `m3` for a signal that it selects, and `m3M` for both.
    void read_multiplex_mark(DraftSignal& draft) {
        const auto mark = lower(take_word("':'"));
        draft.is_multiplexor = mark.ends_with('m');
        if (mark == "m")
            return;
        const auto value = to_unsigned(mark.substr(1, mark.size() - (draft.is_multiplexor ? 2 : 1)));
        if (!mark.starts_with('m') || !value)
            throw Unreadable{"expected ':', or a multiplex mark such as M or m3, after its name"};
        draft.signal.selected_by = {{*value, *value}};
    }

    /// `start|width@1+`. SavvyCAN's editor marks floats here and not with `SIG_VALTYPE_`: @2 and @3 are a
    /// big-endian float and double, and @5 and @6 are little-endian ones.
    void read_position(Signal& signal, unsigned message_length) {
        const auto start = take_number("a start bit");
        expect('|');
        const auto width = take_number("a number of bits");
        expect('@');
        const auto form = take_joined("a byte order and a sign");
        if (form.size() != 2 || !contains("012356", form.substr(0, 1)) || !contains("+-", form.substr(1)))
            throw Unreadable{text("expected @0+, @0-, @1+ or @1-, not @{}", declared_text(form))};
        if (width == 0 || width > 64)
            throw Unreadable{text("it has {} bits, and may have 1 to 64", width)};
        const Position position{static_cast<unsigned>(start), static_cast<unsigned>(width),
                                contains("156", form.substr(0, 1)) ? ByteOrder::little : ByteOrder::big,
                                form[1] == '-'};
        if (start >= 8 * message_length || position.end() > message_length)
            throw Unreadable{text("it lies beyond its message's {}", counted(message_length, "byte"))};
        signal.position = position;
        signal.is_float = form[0] > '1';
        if (const unsigned bits = contains("25", form.substr(0, 1)) ? 32 : 64; signal.is_float && width != bits)
            throw Unreadable{text("@{} marks a float of {} bits, and it has {}", form[0], bits, width)};
    }

    /// Tools fill in `[least|most]` too carelessly for it to say which values are valid.
    /// A range that cannot be read is left at zero, and is no fault.
    void read_range(Signal& signal) {
        if (!take_if('['))
            return;
        std::array<std::optional<Decimal>, 2> bounds;
        std::size_t words = 0;
        while (!at_end() &&
               (lexer_.peek().kind == Token::Kind::word || lexer_.peek().is('|') || lexer_.peek().is(','))) {
            if (const auto token = lexer_.take(); token.kind == Token::Kind::word && words++ < bounds.size())
                bounds.at(words - 1) = to_decimal(token.text);
        }
        if (words == bounds.size() && bounds[0] && bounds[1])
            std::tie(signal.minimum, signal.maximum) = std::pair{*bounds[0], *bounds[1]};
        expect(']');
    }

    // What other statements say about them.

    void read_value_type() {
        at_stake_ = take_signal("SIG_VALTYPE_");
        if (at_stake_ == nullptr)
            return skip_statement();
        take_if(':');
        const auto type = take_number("a type");
        auto& signal = at_stake_->signal;
        signal.is_float = type != 0;
        if (type > 2)
            throw Unreadable{text("its value type is {}, and may be 0, 1 or 2", type)};
        if (signal.is_float && signal.position.width != 32 && signal.position.width != 64)
            throw Unreadable{text("a float has 32 or 64 bits, not {}", signal.position.width)};
    }

    void read_multiplexing() {
        at_stake_ = take_signal("SG_MUL_VAL_");
        if (at_stake_ == nullptr)
            return skip_statement();
        const auto multiplexor = take_word("a multiplexor");
        if (at_stake_->multiplexor.empty())
            at_stake_->signal.selected_by.clear();
        else if (at_stake_->multiplexor != multiplexor)
            throw Unreadable{"it has two multiplexors"};
        at_stake_->multiplexor = multiplexor;
        do {
            const auto range = take_joined("a range such as 1-3");
            const auto [first, last] = cut(range, '-');
            const auto least = to_number(first);
            const auto most = to_number(last.value_or(first));
            if (!least || !most || *least > *most)
                throw Unreadable{text("expected a range such as 1-3, not '{}'", declared_text(range))};
            at_stake_->signal.selected_by.push_back({*least, *most});
        } while ((take_if(',') || !lexer_.peek().starts_line) && !at_end());
    }

    void read_value_names() {
        // Without a number, it is about an environment variable.
        auto* draft = to_number(lexer_.peek().text) ? take_signal() : nullptr;
        if (draft == nullptr)
            return skip_statement();
        const auto shared = shared_tables_.find(lexer_.peek().text);
        if (shared == shared_tables_.end()) {
            draft->signal.value_names = take_value_names();
        } else {
            lexer_.take();
            draft->signal.value_names = shared->second;
        }
    }

    void read_shared_table() {
        name_ = take_word("a name");
        shared_tables_[name_] = take_value_names();
    }

    std::vector<ValueName> take_value_names() {
        std::vector<ValueName> names;
        while (!at_end()) {
            const auto raw = to_raw(lexer_.peek().text);
            if (!raw)
                fail_to_find("a whole number");
            lexer_.take();
            names.push_back({*raw, declared_text(unescaped(take_string("a text in quotes")))});
        }
        return names;
    }

    void read_attribute() {
        name_ = take_value("a name");
        if (take_if("BO_")) {
            const auto name = lower(name_);
            auto* draft = message_on(to_can_id(take_number("an identifier")));
            const auto value = take_value("a value");
            lacks_subject_ = draft == nullptr;
            if (draft != nullptr && name == "systemmessagelongsymbol" && !value.empty())
                draft->message.name = declared_text(unescaped(value));
            else if (draft != nullptr && name == "genmsgcycletime" && !to_fixed(value, 0))
                throw Unreadable{text("expected milliseconds, not '{}'", declared_text(value))};
            else if (draft != nullptr)
                draft->attributes[name] = value;
        } else if (take_if("SG_")) {
            read_signal_attribute();
        } else if (equal_ignoring_case(name_, storage_attribute)) {
            const auto storage = storage_from_word(take_value("a value"));
            if (!storage)
                throw Unreadable{"its value must be capacitor or battery"};
            draft_.storage = *storage;
        } else if (lexer_.peek().kind == Token::Kind::string) {
            draft_.of_network[lower(name_)] = take_value("a value");
        }
        skip_statement();
    }

    void read_signal_attribute() {
        if (equal_ignoring_case(name_, "SystemSignalLongSymbol")) {
            auto* draft = take_signal();
            if (const auto value = draft != nullptr ? take_value("a value") : ""; !value.empty()) {
                draft->signal.short_name = draft->symbol;
                draft->signal.name = declared_text(unescaped(value));
            }
        } else if (auto* draft =
                       equal_ignoring_case(name_, role_attribute) ? take_signal(role_attribute) : nullptr) {
            const auto word = take_value("a role");
            const auto role = role_from_attribute(word);
            if (!role)
                throw Unreadable{text("'{}' is not a role; the roles are voltage, current, -current, "
                                      "temperature, soc, cell and alarm",
                                      declared_text(word))};
            draft->signal.role = *role;
        }
    }

    void read_attribute_definition() {
        if (take_if("BO_")) {
            name_ = take_value("a name");
            if (take_if("ENUM")) {
                auto& words = draft_.enumerations[lower(name_)] = {};
                for (; !at_end(); take_if(','))
                    words.push_back(take_value("a word"));
            }
        }
        take_if("SG_");
        skip_statement();
    }

    void read_attribute_default() {
        name_ = take_value("a name");
        if (!at_end())
            draft_.defaults[lower(name_)] = take_value("a value");
    }

    // What is skipped.

    void read_comment() {
        if (take_if("SG_") || take_if("BO_") || take_if("BU_") || take_if("EV_")) {
            while (!at_end() && lexer_.peek().kind == Token::Kind::word)
                lexer_.take();
        }
        take_string("a text in quotes");
    }

    void skip_keyword_list() {
        take_if(':');
        while (lexer_.peek().kind == Token::Kind::word && !lexer_.peek().is("BO_") && !lexer_.peek().is("BU_"))
            lexer_.take();
    }

    /// A section that says nothing about decoding, the rest of a statement, or a line that was mistyped.
    void skip_unknown() {
        const auto first = lexer_.take();
        if (!first.starts_line)
            return;
        line_ = first.line;
        const auto shape = take_rest_of_line();
        if (!first.is_boundary && shape.has_position && shape.has_colon) {
            add_fault("skipped a signal: its line does not begin with SG_");
        } else if ((!first.is_boundary && shape.has_colon && lower(first.text).starts_with("bo")) ||
                   (shape.is_plain && shape.has_length && lexer_.peek().is("SG_"))) {
            // Its signals must not go to the message before it.
            open_message_ = Open::skipped;
            add_fault("skipped a message: its line does not begin with BO_");
        }
        if (first.is_boundary)
            skip_statement();
    }

    struct LineShape {
        bool has_colon = false;
        bool has_position = false;
        /// A number after a colon or after another number, as in a message's line.
        bool has_length = false;
        /// Nothing but words and colons.
        bool is_plain = true;
    };

    LineShape take_rest_of_line() {
        LineShape shape;
        bool has_number = false;
        while (!lexer_.peek().starts_line && !at_end()) {
            const auto token = lexer_.take();
            const bool is_number = to_number(token.text).has_value();
            shape.has_length = shape.has_length || (is_number && (has_number || shape.has_colon));
            has_number = has_number || is_number;
            shape.has_colon = shape.has_colon || token.is(':');
            shape.has_position = shape.has_position || token.is('@');
            shape.is_plain = shape.is_plain && (token.kind == Token::Kind::word || token.is(':'));
        }
        return shape;
    }

    void skip_statement() {
        while (!at_end())
            lexer_.take();
    }

    void skip_line() {
        while (!at_end() && !lexer_.peek().starts_line)
            lexer_.take();
    }

    /// The senders or receivers, which the next message or signal may follow on the same line.
    void skip_nodes() {
        while (!at_end() && !lexer_.peek().starts_line && !lexer_.peek().is("SG_") && !lexer_.peek().is("BO_"))
            lexer_.take();
    }

    // Tokens. Each `take_` throws `Unreadable` where the statement has something else.

    [[nodiscard]] bool at_end() const { return lexer_.peek().is_boundary || lexer_.peek().is(';'); }

    [[noreturn]] void fail_to_find(std::string_view expected) const {
        if (lexer_.peek().kind == Token::Kind::unclosed)
            throw Unreadable{"a quote is not closed"};
        if (at_end())
            throw Unreadable{text("it ends where {} should come", expected)};
        throw Unreadable{text("expected {}, not '{}'", expected, declared_text(lexer_.peek().text))};
    }

    template <typename WordOrSymbol>
    bool take_if(WordOrSymbol wanted) {
        const bool is_there = lexer_.peek().is(wanted);
        if (is_there)
            lexer_.take();
        return is_there;
    }

    void expect(char symbol) {
        if (!take_if(symbol))
            fail_to_find(text("'{}'", symbol));
    }

    std::string_view take_word(std::string_view expected) {
        if (lexer_.peek().kind != Token::Kind::word || at_end())
            fail_to_find(expected);
        return lexer_.take().text;
    }

    /// Words with the blanks between them left out, since `1 - 3` means `1-3`.
    std::string take_joined(std::string_view expected) {
        std::string joined{take_word(expected)};
        while (lexer_.peek().kind == Token::Kind::word && !at_end() &&
               (joined.ends_with('-') || contains("+-", lexer_.peek().text.substr(0, 1))))
            joined += lexer_.take().text;
        return joined;
    }

    std::string_view take_string(std::string_view expected) {
        if (lexer_.peek().kind != Token::Kind::string)
            fail_to_find(expected);
        return lexer_.take().text;
    }

    std::string_view take_value(std::string_view expected) {
        return lexer_.peek().kind == Token::Kind::word ? take_word(expected) : take_string(expected);
    }

    std::uint64_t take_number(std::string_view expected) {
        const auto number = to_number(lexer_.peek().text);
        if (!number)
            fail_to_find(expected);
        lexer_.take();
        return *number;
    }

    Decimal take_decimal(std::string_view expected) {
        const auto number = to_decimal(lexer_.peek().text);
        if (!number || number->decimals > largest_scale_exponent || number->decimals < -largest_scale_exponent)
            fail_to_find(expected);
        lexer_.take();
        return *number;
    }

    /// Null if there is no such message. Files are full of statements about what has been deleted.
    DraftMessage* message_on(std::optional<CanId> id) {
        const auto found = id ? by_id_.find(id->flagged()) : by_id_.end();
        return found == by_id_.end() ? nullptr : &draft_.messages[found->second];
    }

    /// `vital` is the keyword of a statement without which a signal is misread, so that a misspelt name
    /// matters.
    DraftSignal* take_signal(std::string_view vital = {}) {
        const auto id = to_can_id(take_number("an identifier"));
        auto* message = message_on(id);
        if (message == nullptr && id) // the mark for 29 bits may be on one side only
            message = message_on(CanId{id->value, !id->extended});
        name_ = take_word("a signal");
        auto* signal = message != nullptr ? message->find(name_) : nullptr;
        lacks_subject_ = signal == nullptr;
        if (message != nullptr && signal == nullptr && !vital.empty() && is_second_reading_)
            add_fault(
                text("skipped {}: {} has no signal {}", vital, message->message.name, declared_text(name_)));
        return signal != nullptr && !signal->is_skipped ? signal : nullptr;
    }

    void add_fault(std::string words) { draft_.faults.push_back({line_, std::move(words)}); }

    Lexer lexer_;
    Draft draft_;
    std::unordered_map<std::uint32_t, std::size_t> by_id_;
    std::map<std::string_view, std::vector<ValueName>> shared_tables_;
    /// Where the next signal belongs.
    enum class Open : std::uint8_t { none, last, skipped } open_message_ = Open::none;
    /// Where the statements begin whose message or signal may yet come.
    std::vector<Lexer> postponed_;
    bool is_second_reading_ = false;

    // Of the statement that is being read.
    unsigned line_ = 0;
    std::string_view name_;
    /// The signal that would be misread without it.
    DraftSignal* at_stake_ = nullptr;
    bool lacks_subject_ = false;
};

} // namespace

Description read_dbc(std::string_view content, std::string_view name, const Notify& notify) {
    auto draft = Reader{content}.read();
    auto database = resolve(draft);
    std::ranges::stable_sort(draft.faults, {}, &Fault::line);
    const auto named = std::min(draft.faults.size(), most_faults_named);
    for (const auto& fault : std::span{draft.faults}.first(named))
        notify(text("{}:{}: {}", name, fault.line, fault.words));
    if (named < draft.faults.size())
        notify(text("{}: and {} more like these", name, draft.faults.size() - named));
    return {std::move(database), draft.storage};
}

} // namespace canvolt::dbc
