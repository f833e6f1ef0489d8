#include "canvolt/logread/text/line_pattern.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/table/stamp.hpp"

#include <algorithm>
#include <utility>

namespace canvolt {
namespace {

constexpr char to_lower_case(char character) {
    return character >= 'A' && character <= 'Z' ? static_cast<char>(character | 0x20) : character;
}
constexpr bool is_letter(char character) {
    return to_lower_case(character) >= 'a' && to_lower_case(character) <= 'z';
}
constexpr bool is_word_character(char character) {
    return is_digit(character) || is_letter(character);
}
constexpr bool separates_bytes(char character) {
    return character == ':' || character == '.' || character == ',' || character == '-' || character == ';';
}

std::vector<FlagWord> common_flag_words() {
    using namespace line_flag;
    return {{"rx", received},
            {"tx", sent},
            {"txrq", event},
            {"standard", standard},
            {"std", standard},
            {"s", standard},
            {"extended", extended},
            {"ext", extended},
            {"x", extended},
            {"e", extended},
            {"remote", remote},
            {"rtr", remote},
            {"r", remote},
            {"data", 0},
            {"d", 0},
            {"fd", fd},
            {"brs", rate_switch},
            {"esi", error_passive},
            {"error", error},
            {"errorframe", error}};
}

} // namespace

class LinePattern::Matcher {
public:
    Matcher(const LinePattern& pattern, std::string_view line, LineFields& fields)
        : pattern_{pattern}, parts_{pattern.parts_}, line_{line}, fields_{fields} {
        fields.time = fields.bus = fields.id = fields.tail = {};
        fields.length.reset();
        fields.flags = 0;
        fields.byte_count = fields.data_end = fields.skip_count = 0;
        fields.is_padded = false;
    }

    PatternFit run() {
        using enum PatternFit::Degree;
        auto fits = true;
        std::size_t index = 0;
        for (; fits && index < parts_.size() && parts_[index].kind != Kind::data; ++index)
            fits = take(index);
        const auto has_data = fits && index < parts_.size();
        if (has_data)
            fits = take_data(index);
        // A line with no identifier is of use only if it is an error frame or an event.
        else if (fits)
            fits = is_at_end() && (fields_.flags & (line_flag::error | line_flag::event)) != 0;

        if (flaw_ != nullptr)
            return {bad_data, flaw_, at_};
        if (fits)
            return {whole, nullptr, at_};
        return {has_data || fields_.length ? reaches_data
                : has_begun_               ? begins_alike
                                           : not_at_all,
                nullptr, at_};
    }

private:
    [[nodiscard]] char character(std::size_t place) const { return place < line_.size() ? line_[place] : '\0'; }
    [[nodiscard]] bool is(std::size_t index, Kind kind) const {
        return index < parts_.size() && parts_[index].kind == kind;
    }
    template <typename Test>
    [[nodiscard]] std::size_t end_of_run(std::size_t place, Test belongs) const {
        while (place < line_.size() && belongs(line_[place]))
            ++place;
        return place;
    }
    [[nodiscard]] std::size_t after_blanks(std::size_t place) const {
        return end_of_run(place, [](char letter) { return is_blank(letter); });
    }
    [[nodiscard]] std::size_t after_digits(std::size_t place) const {
        return end_of_run(place, [](char letter) { return is_digit(letter); });
    }
    [[nodiscard]] std::size_t after_hex_digits(std::size_t place) const {
        return end_of_run(place, [](char letter) { return hex_value(letter) != not_hex; });
    }
    [[nodiscard]] std::size_t after_hex_mark(std::size_t place) const {
        return character(place) == '0' && to_lower_case(character(place + 1)) == 'x' ? place + 2 : place;
    }
    [[nodiscard]] bool has_at(std::size_t place, std::string_view lower_case) const {
        return std::ranges::all_of(lower_case,
                                   [&](char letter) { return to_lower_case(character(place++)) == letter; });
    }
    [[nodiscard]] bool is_at_end() const { return after_blanks(at_) == line_.size(); }

    /// Takes the text up to `end` as the field of part `index`. A field ends where its word does, unless the
    /// pattern says what is joined to it, as in `{id}h`.
    bool take_field(std::size_t index, std::size_t end, std::string_view& field) {
        const auto is_joined =
            is(index + 1, Kind::text) || is(index + 1, Kind::flags) || is(index + 1, Kind::dir);
        if (end == at_ || (is_word_character(character(end)) && !is_joined))
            return false;
        field = {line_.data() + at_, end - at_};
        at_ = end;
        return has_begun_ = true;
    }

    bool take(std::size_t index) {
        const auto& part = parts_[index];
        if (part.kind == Kind::blank)
            return take_blank(at_);
        // Flags that are joined to a field, as in `{id}{flags}`, end with its word.
        if (part.kind == Kind::flags && index > 0 && parts_[index - 1].kind < Kind::text) {
            take_flag_word(at_);
            return true;
        }
        at_ = after_blanks(at_);
        switch (part.kind) {
        case Kind::text:
            if (!has_at(at_, part.text))
                return false;
            at_ += part.text.size();
            return has_begun_ = true;
        case Kind::time:
            return take_field(index, end_of_time(index), fields_.time);
        case Kind::id:
            return take_field(index, after_hex_digits(after_hex_mark(at_)), fields_.id);
        case Kind::len:
            return take_length(index);
        case Kind::bus:
            return take_bus(index);
        case Kind::flags:
            while (take_flag_word(after_blanks(at_))) {
            }
            return true;
        case Kind::dir:
            return take_direction(index);
        case Kind::number:
            return take_field(index, after_hex_digits(at_), fields_.skips[fields_.skip_count++]);
        default:
            return take_skip(index);
        }
    }

    /// An empty field may have taken the blanks already.
    bool take_blank(std::size_t& place) const {
        const auto fits =
            place == 0 || place == line_.size() || is_blank(line_[place]) || is_blank(line_[place - 1]);
        place = after_blanks(place);
        return fits;
    }

    /// The mark that ends a field, as the comma in `{time},{id}`. In `{time}: {id}` the blank does that.
    [[nodiscard]] char mark_after(std::size_t index) const {
        return is(index + 1, Kind::text) && parts_[index + 1].text.size() == 1 && !is(index + 2, Kind::blank)
                   ? parts_[index + 1].text.front()
                   : '\0';
    }

    /// Takes `12.5`, `-12,5`, `10:00:12.120` and `2024-03-05 10:00:12.120+01:00`.
    [[nodiscard]] std::size_t end_of_time(std::size_t index) const {
        const auto stop = mark_after(index);
        const auto after_groups = [&](std::size_t place, std::string_view marks, int& groups) {
            for (place = after_digits(place), groups = 1;
                 is_digit(character(place + 1)) && line_[place] != stop &&
                 std::ranges::count(marks, line_[place]) > 0;
                 ++groups)
                place = after_digits(place + 1);
            return place;
        };
        const auto start = character(at_) == '-' ? at_ + 1 : at_;
        if (!is_digit(character(start)))
            return at_;
        int groups = 0;
        constexpr std::size_t digits_of_a_year = 4;
        const auto first_end = after_digits(start);
        if (first_end - start > digits_of_a_year)
            return after_groups(first_end, ".,:", groups);
        const auto day_end = after_groups(first_end, "-/.", groups);
        const auto after_day = to_lower_case(character(day_end));
        if (groups != 3 || (after_day != 't' && after_day != ' ') || !is_digit(character(day_end + 1)))
            return after_groups(first_end, ".,:", groups);
        const auto end = after_groups(day_end + 1, ".,:+-", groups);
        return to_lower_case(character(end)) == 'z' ? end + 1 : end;
    }

    bool take_length(std::size_t index) {
        auto& digits = fields_.length_digits;
        if (!take_field(index, after_digits(at_), digits) || digits.size() > 2)
            return false;
        const auto last = static_cast<unsigned>(digits.back() - '0');
        fields_.length = digits.size() == 1 ? last : 10 * static_cast<unsigned>(digits.front() - '0') + last;
        return true;
    }

    bool take_bus(std::size_t index) {
        // CRTD writes `2R11`, or only `R11` for its first bus.
        if (is(index + 1, Kind::dir) || is(index + 1, Kind::flags))
            return !is_digit(character(at_)) || take_field(index, after_digits(at_), fields_.bus);
        // python-can ends its line with the adapter's description, which has blanks.
        if (index + 1 == parts_.size())
            return take_field(index, at_ + trim(line_.substr(at_)).size(), fields_.bus);
        const auto stop = is(index + 1, Kind::text) ? parts_[index + 1].text.front() : '\0';
        const auto end =
            end_of_run(at_, [stop](char letter) { return !is_blank(letter) && to_lower_case(letter) != stop; });
        return take_field(index, end, fields_.bus);
    }

    /// Takes the word at `place` if it consists of known flags, such as `Rx` or `FBP`.
    bool take_flag_word(std::size_t place) {
        unsigned flags = 0;
        do {
            const auto known = std::ranges::find_if(
                pattern_.flag_words_, [&](const FlagWord& flag) { return has_at(place, flag.word); });
            if (known == pattern_.flag_words_.end())
                return false;
            flags |= known->flags;
            place += known->word.size();
        } while (is_word_character(character(place)));
        fields_.flags |= flags;
        at_ = place;
        return true;
    }

    bool take_direction(std::size_t index) {
        const auto letter = to_lower_case(character(at_));
        const auto size = has_at(at_, "txrq") ? 4U : to_lower_case(character(at_ + 1)) == 'x' ? 2U : 1U;
        std::string_view word;
        if ((letter != 'r' && letter != 't') || !take_field(index, at_ + size, word))
            return false;
        fields_.flags |= size == 4 ? line_flag::event : letter == 'r' ? line_flag::received : line_flag::sent;
        return true;
    }

    /// Whether the text and blanks that follow part `index` in the pattern stand at `place`.
    [[nodiscard]] bool is_followed_at(std::size_t index, std::size_t place) const {
        for (++index; is(index, Kind::text) || is(index, Kind::blank); ++index) {
            if (is(index, Kind::blank) ? !take_blank(place) : !has_at(place, parts_[index].text))
                return false;
            place += parts_[index].text.size();
        }
        return true;
    }

    /// Skips up to the first place where the pattern's next text stands. If only a blank and a field follow,
    /// that is one word. Trying further places could make a frame of a damaged line's last bytes.
    bool take_skip(std::size_t index) {
        auto end = at_;
        if (index + 1 == parts_.size()) {
            fields_.tail = line_.substr(std::exchange(at_, line_.size()));
            return true;
        }
        if (is(index + 1, Kind::blank) && !is(index + 2, Kind::text)) {
            end = end_of_run(at_, [](char letter) { return !is_blank(letter); });
        } else {
            const auto first = is(index + 1, Kind::text) ? parts_[index + 1].text.front() : '\0';
            while (end < line_.size() &&
                   !((first == '\0' || to_lower_case(line_[end]) == first) && is_followed_at(index, end)))
                ++end;
        }
        fields_.skips[fields_.skip_count++] = {line_.data() + at_, end - at_};
        at_ = end;
        return true;
    }

    /// Takes the next byte, or run of joined bytes. All must be written in the same way as the first.
    bool take_bytes() {
        auto start = after_blanks(at_);
        auto separator = start > at_ ? ' ' : '\0';
        const auto is_first = fields_.byte_count == 0;
        if (!is_first && separates_bytes(character(start))) {
            separator = line_[start];
            start = after_blanks(start + 1);
        }
        const auto digits = after_hex_mark(start);
        const auto end = after_hex_digits(digits);
        const auto size = end - digits;
        const auto is_joined = is_first ? size > 3 : widest_ > 3;
        // CanKing writes the time after the bytes, as in `0A C2  20.25`.
        const auto is_decimal =
            !is_first && separator == ' ' && character(end) == '.' && is_digit(character(end + 1));
        if (size == 0 || is_word_character(character(end)) || is_decimal || (is_joined && size % 2 != 0) ||
            fields_.byte_count + (is_joined ? size / 2 : 1) > fields_.bytes.size())
            return false;
        if (is_first)
            widest_ = std::max<std::size_t>(size, 3);
        else if (size > widest_ || separator == '\0' || (separator_ != '\0' && separator != separator_))
            return false;
        separator_ = is_first ? '\0' : separator;
        const auto step = is_joined ? 2 : size;
        for (auto place = digits; place < end; place += step)
            fields_.bytes[fields_.byte_count++] = {{line_.data() + place, step}, is_joined || digits > start};
        at_ = fields_.data_end = end;
        return true;
    }

    /// Takes bytes until there are `most`.
    void take_bytes_up_to(std::size_t most) {
        while (fields_.byte_count < most && take_bytes()) {
            if (widest_ <= 3 && (separator_ == '\0' || separator_ == ' '))
                take_short_bytes(most);
        }
    }

    /// The fast path of `take_bytes`, for `E8 3 C7`. A sketch prints no leading zeros, so its lines have too
    /// many shapes for `LineShapes`, and each one comes here.
    void take_short_bytes(std::size_t most) {
        const auto line = line_;
        const auto is_hex_at = [line](std::size_t place) {
            return place < line.size() && hex_value(line[place]) != not_hex;
        };
        auto place = at_;
        auto count = fields_.byte_count;
        while (count < most && is_hex_at(place + 1) && line[place] == ' ') {
            const std::size_t size = is_hex_at(place + 2) ? 2 : 1;
            const auto end = place + 1 + size;
            if (end < line.size() && line[end] != ' ')
                break;
            fields_.bytes[count++] = {{line.data() + place + 1, size}, false};
            place = end;
        }
        separator_ = count > fields_.byte_count ? ' ' : separator_;
        fields_.byte_count = count;
        at_ = fields_.data_end = place;
    }

    bool take_rest(std::size_t index) {
        while (++index < parts_.size()) {
            if (!take(index))
                return false;
        }
        return is_at_end();
    }

    void take_remote_mark() {
        for (const std::string_view words : {"remote request frame", "remote request", "remote", "rtr"}) {
            if (has_at(at_, words)) {
                at_ += words.size();
                fields_.flags |= line_flag::remote;
            }
        }
    }

    /// Takes `{data}` and all that follows it.
    bool take_data(std::size_t index) {
        at_ = fields_.data_end = after_blanks(at_);
        if (to_lower_case(character(at_)) == 'r')
            take_remote_mark();
        if ((fields_.flags & line_flag::remote) != 0)
            return take_rest(index);
        if (index + 1 < parts_.size())
            return fields_.length ? take_stated_bytes(false) && take_rest(index)
                                  : take_bytes_before_rest(index);
        if (fields_.length && !take_stated_bytes(true))
            return false;
        if (!fields_.length)
            take_bytes_up_to(fields_.bytes.size());
        // Microchip's analyzer ends each byte with its separator, the last one too.
        if (fields_.byte_count > 0 && separates_bytes(character(at_)))
            ++at_;
        return is_at_end();
    }

    bool take_stated_bytes(bool ends_line) {
        const auto stated = *fields_.length;
        const auto is_fd = (fields_.flags & line_flag::fd) != 0;
        const auto may_be_code = stated > Frame::classic_size && stated < fd_lengths.size();
        std::size_t wanted = stated;
        if (may_be_code && pattern_.has_length_codes_)
            wanted = is_fd ? fd_lengths[stated] : Frame::classic_size;
        take_bytes_up_to(ends_line ? fields_.bytes.size() : wanted);

        const auto found = fields_.byte_count;
        if (found == wanted || (found == Frame::classic_size && may_be_code && !is_fd))
            return true;
        if (found == Frame::classic_size && wanted < found) {
            fields_.byte_count = wanted;
            return fields_.is_padded = true;
        }
        flaw_ =
            found < wanted ? "fewer data bytes than its length says" : "more data bytes than its length says";
        return false;
    }

    /// With no length before them, the bytes are as many as leave enough for the rest, as in `{data},{len}`.
    bool take_bytes_before_rest(std::size_t index) {
        struct End {
            std::size_t place;
            std::size_t count;
        };
        std::array<End, Frame::fd_size + 1> ends; // NOLINT(*-member-init): only the first `taken` are read
        std::size_t taken = 0;
        do
            ends[taken++] = {at_, fields_.byte_count};
        while (take_bytes());

        const auto flags = fields_.flags;
        const auto skip_count = fields_.skip_count;
        while (taken-- > 0) {
            at_ = fields_.data_end = ends[taken].place;
            fields_.byte_count = ends[taken].count;
            fields_.flags = flags;
            fields_.skip_count = skip_count;
            fields_.length.reset();
            if (take_rest(index) && fields_.length.value_or(ends[taken].count) == ends[taken].count)
                return true;
        }
        return false;
    }

    const LinePattern& pattern_;
    std::span<const Part> parts_;
    std::string_view line_;
    LineFields& fields_;
    std::size_t at_ = 0;
    /// The most digits that a word of the data may have.
    std::size_t widest_ = 0;
    /// What stands between the bytes; 0 until there are two.
    char separator_ = '\0';
    bool has_begun_ = false;
    Flaw flaw_ = nullptr;
};

LinePattern::LinePattern(std::string_view pattern, const PatternDialect& dialect)
    : source_{pattern}, flag_words_{dialect.flags}, has_length_codes_{dialect.has_length_codes} {
    if (pattern.size() > longest)
        fail(Status::usage, "the line pattern has more than {} characters, which is the limit", longest);
    for (auto rest = trim(pattern); !rest.empty();) {
        const auto [name, after] = cut(rest.substr(1), '}');
        const auto is_field =
            rest.front() == '{' && after && !name.empty() && std::ranges::all_of(name, is_letter);
        const auto kind = is_blank(rest.front()) ? Kind::blank : Kind::text;
        if (is_field)
            add_field(name);
        else if (parts_.empty() || parts_.back().kind != kind)
            parts_.push_back({kind});
        if (!is_field && kind == Kind::text)
            parts_.back().text += to_lower_case(rest.front());
        rest = is_field ? *after : rest.substr(1);
    }
    if (count_of(Kind::skip) + count_of(Kind::number) > LineFields::most_skips)
        fail(Status::usage, "the line pattern skips more than {} fields, which is the limit",
             LineFields::most_skips);

    // The longest word wins, and of two equal words the dialect's.
    std::ranges::copy(common_flag_words(), std::back_inserter(flag_words_));
    std::ranges::stable_sort(flag_words_, std::greater{},
                             [](const FlagWord& flag) { return flag.word.size(); });
}

void LinePattern::add_field(std::string_view name) {
    // In the order of `Kind`.
    const auto names = split("time id len data bus flags dir number skip", ' ');
    const auto found = std::ranges::find(names, lower(name));
    if (found == names.end())
        fail(
            Status::usage,
            "a line pattern has no field {{{}}}; it has {{time}}, {{id}}, {{len}}, {{data}}, {{bus}}, {{dir}}, "
            "{{flags}}, {{number}} and {{skip}}",
            name);
    const auto kind = static_cast<Kind>(found - names.begin());
    if (kind <= Kind::bus && count_of(kind) > 0)
        fail(Status::usage, "the line pattern '{}' has {{{}}} twice; write {{skip}} for one of them",
             printable(source_), name);
    if (!parts_.empty() && parts_.back().kind == Kind::skip)
        fail(Status::usage, "the line pattern '{}' needs a blank or other text between {{skip}} and {{{}}}",
             printable(source_), name);
    parts_.push_back({kind});
}

std::size_t LinePattern::count_of(Kind kind) const {
    return static_cast<std::size_t>(std::ranges::count(parts_, kind, &Part::kind));
}

[[gnu::flatten]] PatternFit LinePattern::match(std::string_view line, LineFields& fields) const {
    return Matcher{*this, line, fields}.run();
}

void LinePattern::require_id_and_data() const {
    if (count_of(Kind::id) == 0 || count_of(Kind::data) == 0)
        fail(Status::usage,
             "the line pattern '{}' needs both {{id}} and {{data}}, as in line={{time}} {{id}} {{data}}",
             printable(source_));
}

bool LinePattern::has_words() const {
    return std::ranges::any_of(parts_, [](const Part& part) {
        return part.kind == Kind::dir || std::ranges::any_of(part.text, is_letter);
    });
}

std::optional<std::int64_t> LinePattern::unit_of_time() const {
    auto part = std::ranges::find(parts_, Kind::time, &Part::kind);
    while (part != parts_.end() && (part->kind == Kind::time || part->kind == Kind::blank))
        ++part;
    if (part == parts_.end())
        return std::nullopt;
    const std::string word{part->text.begin(), std::ranges::find_if_not(part->text, is_letter)};
    return word == "s"    ? std::optional{time_unit::second}
           : word == "ms" ? std::optional{time_unit::millisecond}
           : word == "us" ? std::optional{time_unit::microsecond}
           : word == "ns" ? std::optional{time_unit::nanosecond}
                          : std::nullopt;
}

} // namespace canvolt
