#include "canvolt/logread/table/table_reader.hpp"

#include "canvolt/logread/readers.hpp"
#include "canvolt/support/text.hpp"
#include "canvolt/table/numbers.hpp"

#include <algorithm>
#include <utility>

namespace canvolt {
namespace {

bool is_true(std::string_view cell) {
    return is_one_of(cell, {"1", "true", "wahr", "vrai", "yes", "y", "x"});
}

/// `214 H` and `214h` as `214`.
std::string_view without_hex_suffix(std::string_view cell) {
    return cell.ends_with('h') || cell.ends_with('H') ? trim(cell.substr(0, cell.size() - 1)) : cell;
}

/// Takes one number from `x| 11 22`, `[17, 34]`, `11-22` or `0x11:0x22`.
std::string_view take_data_word(std::string_view& text) {
    constexpr std::string_view between = " \t,;:-|[]\"";
    if (text.starts_with("x|") || text.starts_with("X|"))
        text.remove_prefix(2);
    text.remove_prefix(std::min(text.find_first_not_of(between), text.size()));
    const auto word = text.substr(0, text.find_first_of(between));
    text.remove_prefix(word.size());
    return word;
}

} // namespace

Flaw TableReader::parse(std::string_view line, Frame& frame) {
    if (!columns_ && !read_table_header(line, stated_separator_)) {
        if (auto implied = columns_for_row(line))
            start_table(std::move(*implied));
    }
    if (columns_) {
        split_row(line);
        if (std::ranges::all_of(cells_, &std::string_view::empty))
            return no_frame;
    }
    const auto identifier = columns_ ? without_hex_suffix(cell_of(Column::id)) : "";
    if (to_unsigned(identifier, 16) || to_number(identifier)) {
        if (!knows_formats_)
            detect_formats(line);
        return parse_row(line, frame);
    }

    // Files may have been joined, so a title and a header can come again.
    if (auto header = read_table_header(line, stated_separator_))
        return start_table(std::move(*header)), no_frame;
    const auto start = trim(line).front();
    if (!columns_ || start == '#' ||
        (cells_.size() == 1 && !is_digit(start) && lines_.was_complete() && !knows_formats_))
        return read_title(trim(line)), no_frame;
    if (!knows_formats_)
        detect_formats(line);
    return parse_row(line, frame);
}

void TableReader::split_row(std::string_view line) {
    split_cells(line, columns_->separator, cells_);
    for (std::size_t place = 0; place < cells_.size(); ++place) {
        // In a cell of data, 17,0 is two bytes.
        auto& cell = cells_[place];
        if (!cell.ends_with('0') || place == (*columns_)[Column::time] ||
            (place == (*columns_)[Column::data] && contains(cell, ",")))
            continue;
        const auto whole = without_zero_fraction(cell);
        if (whole.size() < cell.size() && std::ranges::count(columns_->unread, place) == 0)
            columns_->has_zero_fractions = true;
        cell = whole;
    }
}

void TableReader::start_table(TableColumns columns) {
    if (!columns_)
        channels_ = Channels{columns.first_channel};
    knows_formats_ = knows_formats_ && columns_->places == columns.places;
    columns_ = std::move(columns);
    shapes_.forget();
}

/// Decides from the first rows what the header leaves open.
void TableReader::detect_formats(std::string_view first_row) {
    std::vector<std::string_view> times;
    BaseEvidence of_ids;
    BaseEvidence of_data;
    std::size_t rows = 0;
    std::size_t frames = 0;
    for (const auto row : lines_.ahead(first_row)) {
        split_row(row);
        ++rows;
        const auto identifier = without_hex_suffix(cell_of(Column::id));
        if (!to_unsigned(identifier, 16) && !to_number(identifier))
            continue;
        times.push_back(cell_of(Column::time));
        of_ids.see_identifier(identifier.size() < cell_of(Column::id).size() ? "0x0" : identifier);
        bool is_frame = true;
        auto text = has_base64() ? "0x0" : data_text();
        for (auto word = take_data_word(text); !word.empty(); word = take_data_word(text)) {
            of_data.see_byte(word, false);
            is_frame = is_frame && word.find_first_not_of("0123456789abcdefABCDEFxX") == std::string_view::npos;
        }
        for (const auto place : columns_->bytes)
            of_data.see_byte(cell_at(place), false);
        frames += is_frame ? 1 : 0;
    }
    constexpr std::size_t rows_to_judge_by = 3;
    if (frames == 0 && rows >= rows_to_judge_by && !has_frames())
        fail_as_unknown_format(lines_.name());

    detect_times(times);
    detect_bases(of_ids, of_data);
    knows_formats_ = true;
    split_row(first_row);
}

/// Identifiers in decimal beside data in hexadecimal are common, and the reverse occurs too.
void TableReader::detect_bases(const BaseEvidence& of_ids, const BaseEvidence& of_data) {
    const auto chosen = lines_.options().base;
    const auto shown_by_ids = columns_->id_base ? columns_->id_base : of_ids.base();
    if (of_data.base() == 16 && columns_->data_base != 10)
        data_base_ = 16;
    else if (columns_->data_base || (!of_data.base_matters() && shown_by_ids == 16))
        data_base_ = chosen.value_or(columns_->data_base.value_or(16));
    else
        data_base_ = choose_base(of_data);
    id_base_ = chosen.value_or(shown_by_ids.value_or(data_base_));
    const bool is_guess = id_base_ == 10 || !shown_by_ids;
    if (!chosen && !columns_->id_base && is_guess && of_data.base() == 16)
        lines_.note(text("its identifiers are taken as {}; if they are not, add ,base={} to the file's name",
                         id_base_ == 10 ? "decimal" : "hexadecimal", id_base_ == 10 ? "hex" : "dec"));
}

Flaw TableReader::parse_row(std::string_view line, Frame& frame) {
    if (const auto* flaw = read_time(cell_of(Column::time)))
        return flaw;
    const auto words = read_words();
    const bool has_loss = words.overrun || to_unsigned(cell_of(Column::lost)) > 0;
    if (has_loss)
        lines_.report().recorded_loss(lines_.place(), "the logger says that it lost frames");
    if (words.error) {
        frame.bus = channels_.name(cell_of(Column::bus));
        return make_error(frame), nullptr;
    }
    if (columns_->has(Column::direction) || words.sent)
        frame.direction = words.sent ? Direction::sent : Direction::received;
    frame.type = words.remote ? FrameType::remote : words.fd ? FrameType::fd : FrameType::data;
    const auto identifier = without_hex_suffix(cell_of(Column::id));
    const int base = identifier.size() < cell_of(Column::id).size() ? 16 : id_base_;
    const auto* flaw = read_identifier(identifier, base, words.extended, frame);
    if (flaw = flaw != nullptr ? flaw : read_data(line, frame); flaw != nullptr)
        return flaw;
    if (frame.type == FrameType::fd)
        frame.extra = fd_flags(words.rate_switch, is_true(cell_of(Column::error_passive)));
    frame.bus = channels_.name(cell_of(Column::bus));
    if (!words.unknown.empty())
        doubt_kind(words.unknown, frame);
    mark_unread(line, frame);
    if (has_loss)
        places_.id = {}; // keeps the row out of the shape cache, so that the next loss is reported too
    return nullptr;
}

/// A type or flag that is not understood might mark an error, a loss or an extended identifier.
void TableReader::doubt_kind(std::string_view cell, const Frame& frame) {
    // No warning where the cell just says what the identifier shows. Kvaser's flags are 2 (standard) and 4.
    const bool fits_identifier = frame.id.extended ? is_one_of(cell, {"e", columns_->has_flags ? "4" : "1"})
                                                   : cell == "2" && columns_->has_flags;
    if (!fits_identifier && !std::exchange(doubts_kinds_, true))
        lines_.doubt(
            text("line {} has the unknown type or flag '{}', and such rows are taken as data frames; if "
                 "they are, rename that column",
                 lines_.number(), printable(cell.substr(0, 20))));
}

FrameWords TableReader::read_words() {
    FrameWords words;
    for (const auto place : columns_->kinds) {
        if (!read_kind(cell_at(place), words))
            words.unknown = cell_at(place);
    }
    const auto read_flag = [&](Column column, bool& flag) {
        const auto cell = cell_of(column);
        if (is_true(cell))
            flag = true;
        else if (!is_one_of(cell, {"", "0", "false", "rx"}))
            words.add(cell);
    };
    read_flag(Column::extended, words.extended);
    read_flag(Column::remote, words.remote);
    read_flag(Column::error, words.error);
    read_flag(Column::fd, words.fd);
    read_flag(Column::rate_switch, words.rate_switch);
    read_flag(Column::direction, words.sent);
    words.error = words.error || is_one_of(cell_of(Column::id).substr(0, 5), {"error"});
    return words;
}

Flaw TableReader::read_data(std::string_view line, Frame& frame) {
    // IXXAT's programs write "Remote request  DLC = 2".
    const auto text = data_text();
    if (is_one_of(text.substr(0, 6), {"remote"}))
        frame.type = FrameType::remote;
    if (frame.type == FrameType::remote) {
        const auto in_words = to_unsigned(trim(cut(text, '=').after.value_or("")));
        return set_length(frame, stated_length().value_or(in_words.value_or(0)));
    }
    const auto found = columns_->bytes.empty() ? read_data_cell(text, frame) : read_byte_cells(frame);
    if (!found)
        return contains(lower(text), "e+") ? "a spreadsheet has rounded the data; use the original file"
                                           : "the data is unreadable";
    if (const auto* flaw = choose_length(*found, frame))
        return flaw;
    std::fill(frame.data.begin() + frame.length, frame.data.end(), 0);
    return may_be_cut(line, frame) ? cut_line : nullptr;
}

std::optional<std::size_t> TableReader::read_data_cell(std::string_view text, Frame& frame) {
    if (has_base64())
        return read_base64(places_.base64 = cut(text, '=').before, frame);
    std::size_t count = 0;
    for (auto word = take_data_word(text); !word.empty(); word = take_data_word(text)) {
        const bool is_marked = is_one_of(word.substr(0, 2), {"0x"});
        word.remove_prefix(is_marked ? 2 : 0);
        const int base = is_marked || word.size() > 3 ? 16 : data_base_;
        const bool is_run = base == 16 && word.size() > 2;
        if (is_run && word.size() % 2 != 0)
            return std::nullopt;
        for (const auto size = is_run ? 2 : word.size(); !word.empty(); word.remove_prefix(size)) {
            if (!read_byte(word.substr(0, size), base, count++, frame))
                return std::nullopt;
        }
    }
    return count;
}

std::size_t TableReader::read_byte_cells(Frame& frame) {
    for (std::size_t count = 0;; ++count) {
        const auto cell = cell_at(place_of_byte(count));
        const bool is_marked = is_one_of(cell.substr(0, 2), {"0x"});
        if (!read_byte(cell.substr(is_marked ? 2 : 0), is_marked ? 16 : data_base_, count, frame))
            return count;
    }
}

bool TableReader::read_byte(std::string_view digits, int base, std::size_t index, Frame& frame) {
    const auto byte = to_unsigned(digits, base);
    if (!byte || *byte > 0xFF || index >= frame.data.size())
        return false;
    frame.data[index] = static_cast<std::uint8_t>(*byte);
    if (base == 16 && digits.size() == 2 && index < places_.bytes.size())
        places_.bytes[index] = digits.data();
    return true;
}

/// Tables put a count or a length code under either name, and some pad the data.
Flaw TableReader::choose_length(std::size_t found, Frame& frame) const {
    if (!columns_->has(Column::length) && !columns_->has(Column::length_code)) {
        const bool ends_in_nonsense = !columns_->bytes.empty() && !cell_at(place_of_byte(found)).empty();
        return ends_in_nonsense ? "the data is unreadable" : set_length(frame, found);
    }
    const auto stated = stated_length();
    if (!stated)
        return "bad length";
    if (*stated > Frame::classic_size && *stated < fd_lengths.size() && found != *stated) {
        if (found == fd_lengths[*stated])
            return set_length(frame, found);
        if (found == Frame::classic_size && frame.type == FrameType::data && !columns_->has(Column::length))
            return set_length_code(frame, stated);
    }
    if (found < *stated)
        return "fewer data bytes than its length says";
    const bool is_padded = !columns_->bytes.empty() || found == Frame::classic_size || found == Frame::fd_size;
    return found == *stated || is_padded ? set_length(frame, stated) : "more data bytes than its length says";
}

bool TableReader::may_be_cut(std::string_view line, const Frame& frame) const {
    if (lines_.was_complete() || line.ends_with('"'))
        return false;
    const auto last = cells_.size() - 1;
    const auto first_of_data =
        columns_->bytes.empty() ? (*columns_)[Column::data] : std::ranges::min(columns_->bytes);
    const auto matters = [&](std::size_t place) {
        return place != TableColumns::absent && place >= last && place != first_of_data;
    };
    if (std::ranges::any_of(std::array{Column::time, Column::id, Column::bus},
                            [&](Column column) { return matters((*columns_)[column]); }))
        return true;
    if (!columns_->has(Column::length) && !columns_->has(Column::length_code) && last >= first_of_data &&
        frame.length < Frame::classic_size && !has_usual_length(frame))
        return true;
    // A spreadsheet writes 05 as 5, so a short byte is suspect only at the very end of the file.
    const bool ends_in_data = columns_->bytes.empty()
                                  ? last >= first_of_data && !has_base64()
                                  : frame.length > 0 && last == place_of_byte(frame.length - 1U);
    const auto digits = line.size() - (line.find_last_not_of("0123456789abcdefABCDEF") + 1);
    return last < first_of_data || (ends_in_data && digits > 0 && digits < (data_base_ == 16 ? 2U : 3U));
}

void TableReader::mark_unread(std::string_view line, const Frame& frame) {
    for (const auto place : columns_->unread)
        places_.unread.push_back(cell_at(place));
    places_.unread.push_back(cell_of(Column::clock));
    for (auto index = std::size_t{frame.length}; index < columns_->bytes.size(); ++index)
        places_.unread.push_back(cell_at(columns_->bytes[index]));
    if (const auto place = (*columns_)[Column::ascii]; place == columns_->count - 1 && place < cells_.size())
        places_.tail = line.substr(static_cast<std::size_t>(cells_[place].data() - line.data()));
}

/// An FD frame's further bytes have no heading.
std::size_t TableReader::place_of_byte(std::size_t index) const {
    const auto& places = columns_->bytes;
    if (index < places.size())
        return places[index];
    return places.back() + 1 == columns_->count ? columns_->count + index - places.size()
                                                : TableColumns::absent;
}

/// In the last column, the bytes may each have a cell.
std::string_view TableReader::data_text() const {
    const auto cell = cell_of(Column::data);
    const auto place = (*columns_)[Column::data];
    if (place != columns_->count - 1 || cells_.size() <= columns_->count)
        return cell;
    return {cell.data(), cells_.back().data() + cells_.back().size()};
}

std::optional<std::uint64_t> TableReader::stated_length() const {
    const auto cell = cell_of(columns_->has(Column::length) ? Column::length : Column::length_code);
    return cell.size() == 1 ? to_unsigned(cell, 16) : to_number(cell);
}

/// No hexadecimal text has the size and padding that this many bytes have in base 64.
bool TableReader::has_base64() const {
    const auto letters = cell_of(Column::data);
    const auto length = stated_length().value_or(0);
    return columns_->data_may_be_base64 && length > 0 && length <= Frame::fd_size &&
           letters.size() == (length + 2) / 3 * 4 && cut(letters, '=').before.size() == (length * 4 + 2) / 3;
}

bool marks_table(std::string_view line) {
    return read_table_header(line) || imply_table_header(line);
}

std::unique_ptr<FrameSource> table_reader(Lines lines) {
    return std::make_unique<TableReader>(std::move(lines));
}

} // namespace canvolt
