#include "canvolt/logread/table/table_columns.hpp"

#include "canvolt/support/text.hpp"
#include "canvolt/table/numbers.hpp"
#include "canvolt/table/rows.hpp"
#include "canvolt/table/stamp.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt {
namespace {

struct ColumnNames {
    Column column;
    /// In lower case, without blanks, signs or units. Where a table has two of them, the earlier one counts.
    std::string_view names;
};

constexpr std::array<ColumnNames, 16> column_names{{
    {Column::time,
     "timestampepoch timestamp timestamps 时间标识 时间戳 time abstime absolutetime timeoffset reltime "
     "relativetime datetime epoch ts t seconds millis micros zeit zeitstempel 时间 systemtime 系统时间 "
     "deltatime delta"},
    {Column::clock, "systemtime 系统时间"},
    {Column::id, "arbitrationid arbid canid frameid messageid msgid cobid identifier id号 帧id id"},
    {Column::extended, "extended isextended isextendedid isextendedframe extendedid ide ext xtd extd"},
    {Column::remote, "remote isremote isremoteframe remoteframe rtr"},
    {Column::error, "error iserror iserrorframe errorframe"},
    {Column::fd, "edl fdf fd isfd canfd"},
    {Column::rate_switch, "brs bitrateswitch"},
    {Column::error_passive, "esi errorstateindicator"},
    {Column::direction, "dir direction rxtx txrx 传输方向 方向"},
    {Column::bus,
     "bus buschannel channel chn chan ch canchannel interface iface can通道 通道号 源通道 通道 第几路can"},
    {Column::length, "datalength length len datalen size 数据长度 长度"},
    {Column::length_code, "dlc candlc datalengthcode"},
    {Column::data, "databytes data payload candata framedata rawdata hexdata bytes daten 数据 帧数据"},
    {Column::lost, "lost"},
    {Column::ascii, "ascii"},
}};

constexpr std::string_view kind_names =
    "type frametype msgtype messagetype cantype format frameformat idtype flags flg "
    "state 帧类型 帧格式 can类型";
/// Each is followed by the byte's number, from 0 or from 1.
constexpr std::string_view byte_names = "d b db data byte databyte";

/// A name that is too common to trust, unless the column `beside` is there too.
struct LooseName {
    std::string_view name;
    std::string_view beside;
    std::string_view meaning;
};

/// As comma.ai's cabana and panda tools write them.
constexpr std::array<LooseName, 3> loose_names{
    {{"addr", "bus", "id"}, {"message", "messagelength", "bytes"}, {"messagelength", "messageid", "length"}}};

struct KnownTable {
    /// Its first cells: `#` is a number, `*` is any end, and `|` separates choices.
    std::string_view row;
    std::string_view header;
};

constexpr std::array<KnownTable, 6> known_tables{{
    {"#,*,true|false,rx|tx,#,#", "Time Stamp,ID,Extended,Dir,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8"},
    {"#,*,true|false,#,#", "Time Stamp,ID,Extended,Bus,LEN,D1,D2,D3,D4,D5,D6,D7,D8"},
    {"#,0x*,0|1,0|1,0|1,#,*", "timestamp,arbitration_id,extended,remote,error,dlc,data"},
    {"*,*,std|ext,*,*", "Time,Identifier (hex),Format,Flags,Data (hex)"},
    {"#,*,*,ch*,*,0x*,*,*,*,x*",
     "Index,System Time,Time Stamp,Channel,Direction,ID,Type,Format,DLC,Data (hex)"},
    {"#,*,*,ch*,0x*,*,*,can*,#,x*",
     "Index,System Time,Time Stamp,Channel,ID,Type,Format,CAN Type,Length,Data (hex)"},
}};

bool lists(std::string_view names, std::string_view word) {
    for (auto name = take_word(names); !name.empty(); name = take_word(names)) {
        if (name == word)
            return true;
    }
    return false;
}

/// Chinese programs write GBK. This turns the few characters that matter here into UTF-8, and leaves the rest.
std::string from_gbk(std::string_view text) {
    constexpr std::string_view in_utf8 =
        "系统时间标识戳通道号源第几路传输方向帧类型格式长度数据扩展远程错误发送加速序名称";
    constexpr std::string_view in_gbk =
        "\xCF\xB5\xCD\xB3\xCA\xB1\xBC\xE4\xB1\xEA\xCA\xB6\xB4\xC1\xCD\xA8\xB5\xC0\xBA\xC5\xD4\xB4\xB5\xDA"
        "\xBC\xB8\xC2\xB7\xB4\xAB\xCA\xE4\xB7\xBD\xCF\xF2\xD6\xA1\xC0\xE0\xD0\xCD\xB8\xF1\xCA\xBD\xB3\xA4"
        "\xB6\xC8\xCA\xFD\xBE\xDD\xC0\xA9\xD5\xB9\xD4\xB6\xB3\xCC\xB4\xED\xCE\xF3\xB7\xA2\xCB\xCD\xBC\xD3"
        "\xCB\xD9\xD0\xF2\xC3\xFB\xB3\xC6";
    std::string result;
    while (!text.empty()) {
        const auto find = [text](std::string_view known, std::size_t width) {
            const auto place = text.size() < width ? std::string_view::npos : known.find(text.substr(0, width));
            return place != std::string_view::npos && place % width == 0 ? std::optional{place / width}
                                                                         : std::nullopt;
        };
        const auto as_utf8 = find(in_utf8, 3);
        const auto index = as_utf8 ? as_utf8 : find(in_gbk, 2);
        result += index ? in_utf8.substr(*index * 3, 3) : text.substr(0, 1);
        text.remove_prefix(as_utf8 ? 3 : index ? 2 : 1);
    }
    return result;
}

/// Letters, digits and all outside ASCII, in lower case.
std::vector<std::string> words_of(std::string_view cell) {
    std::vector<std::string> words(1);
    for (const char letter :
         lower(std::ranges::all_of(cell, is_printable) ? std::string{cell} : from_gbk(cell))) {
        if (is_digit(letter) || (letter >= 'a' && letter <= 'z') || static_cast<unsigned char>(letter) >= 0x80)
            words.back() += letter;
        else if (!words.back().empty())
            words.emplace_back();
    }
    if (words.back().empty())
        words.pop_back();
    return words;
}

/// In nanoseconds. No log counts in more than seconds, and `h` and `d` in a heading name a base.
std::optional<std::int64_t> time_unit_named(std::string_view word) {
    const auto worth = worth_of(word == "epoch" ? "s" : word, Dimension::time);
    return worth && *worth <= 1 ? std::optional<std::int64_t>{std::llround(*worth * 1e9)} : std::nullopt;
}

/// `Time Stamp (uS)` has the name `timestamp` and the remark `us`, and so has `timestamp_us`.
struct Heading {
    explicit Heading(std::string_view cell) {
        const auto bracket = std::min(cell.find_first_of("(["), cell.size());
        auto words = words_of(cell.substr(0, bracket));
        remark = join(words_of(cell.substr(bracket)), "");
        if (words.size() > 1 && (lists("hex dec", words.back()) || time_unit_named(words.back()))) {
            remark = words.back();
            words.pop_back();
        }
        name = join(words, "");
        // asammdf names a bus log's columns by their path.
        if (const auto path = name.rfind("candataframe"); path != std::string::npos)
            name.erase(0, path + 12);
        if (to_unsigned(remark))
            name += remark;
    }

    [[nodiscard]] std::optional<int> base() const {
        if (lists("hex h", remark))
            return 16;
        return lists("dec decimal d", remark) ? std::optional{10} : std::nullopt;
    }

    [[nodiscard]] std::optional<std::int64_t> unit() const {
        return time_unit_named(time_unit_named(remark) ? remark : name);
    }

    [[nodiscard]] std::optional<std::uint64_t> byte_number() const {
        const auto digits = std::min(name.find_first_of("0123456789"), name.size());
        return lists(byte_names, name.substr(0, digits)) ? to_unsigned(name.substr(digits)) : std::nullopt;
    }

    std::string name;
    std::string remark;
};

std::size_t place_of(std::string_view names, const std::vector<Heading>& headings) {
    for (auto name = take_word(names); !name.empty(); name = take_word(names)) {
        if (const auto found = std::ranges::find(headings, name, &Heading::name); found != headings.end())
            return static_cast<std::size_t>(found - headings.begin());
    }
    return TableColumns::absent;
}

void rename_loose_names(std::vector<Heading>& headings) {
    for (const auto& [name, beside, meaning] : loose_names) {
        const auto place = place_of(name, headings);
        if (place != TableColumns::absent && place_of(beside, headings) != TableColumns::absent &&
            place_of(meaning, headings) == TableColumns::absent)
            headings[place].name = meaning;
    }
}

void find_columns(const std::vector<Heading>& headings, TableColumns& columns) {
    for (const auto& [column, names] : column_names)
        columns.places[static_cast<std::size_t>(column)] = place_of(names, headings);
    if (columns[Column::clock] == columns[Column::time])
        columns.places[static_cast<std::size_t>(Column::clock)] = TableColumns::absent;
    for (std::size_t place = 0; place < headings.size(); ++place) {
        if (headings[place].byte_number() && !columns.has(Column::data))
            columns.bytes.push_back(place);
        else if (lists(kind_names, headings[place].name))
            columns.kinds.push_back(place);
        else if (std::ranges::count(columns.places, place) == 0)
            columns.unread.push_back(place);
    }
    std::ranges::sort(columns.bytes, {}, [&](std::size_t place) { return headings[place].byte_number(); });
}

void find_conventions(const std::vector<Heading>& headings, TableColumns& columns) {
    const auto is = [&](Column column, std::string_view names) {
        return columns.has(column) && lists(names, headings[columns[column]].name);
    };
    columns.id_base = headings[columns[Column::id]].base();
    columns.data_base = headings[columns.bytes.empty() ? columns[Column::data] : columns.bytes.front()].base();
    columns.first_channel = is(Column::bus, "bus") ? 0 : 1;
    if (columns.has(Column::time)) {
        const auto& time = headings[columns[Column::time]];
        columns.nanoseconds_a_unit = time.unit();
        columns.times_may_be_gaps =
            contains(time.name + time.remark, "rel") || contains(time.name + time.remark, "delta");
    }

    const bool is_savvycan =
        is(Column::time, "timestamp") && is(Column::extended, "extended") && is(Column::length, "len");
    const bool is_python_can = is(Column::id, "arbitrationid");
    const bool is_css = is(Column::time, "timestampepoch");
    if (is_savvycan || is_css || (headings.size() == 2 && is(Column::data, "databytes"))) {
        columns.id_base = columns.id_base.value_or(16);
        columns.data_base = columns.data_base.value_or(16);
    }
    if (!columns.nanoseconds_a_unit &&
        (is_savvycan || is_css || (is_python_can && is(Column::time, "timestamp"))))
        columns.nanoseconds_a_unit = is_savvycan ? time_unit::microsecond : time_unit::second;
    columns.times_are_whole = is_savvycan && columns.nanoseconds_a_unit == time_unit::microsecond;
    columns.has_flags = place_of("flags", headings) != TableColumns::absent;
    columns.data_may_be_base64 = is_python_can;
}

bool cell_fits(std::string_view choices, std::string_view cell) {
    return std::ranges::any_of(split(choices, '|'), [cell](std::string_view choice) {
        if (choice == "#")
            return number_stamp(cell).has_value();
        const auto [start, any_end] = cut(choice, '*');
        return equal_ignoring_case(any_end ? cell.substr(0, start.size()) : without_zero_fraction(cell), start);
    });
}

} // namespace

std::optional<TableColumns> read_table_header(std::string_view line, std::string_view stated_separator) {
    // Every name for the identifier has these letters, and the test is much quicker than what follows.
    if (const auto letters = lower(line); !contains(letters, "id") && !contains(letters, "addr"))
        return std::nullopt;
    RowCells cells;
    for (const char separator : text("{}{} ", stated_separator, table_separators)) {
        split_cells(line, separator, cells);
        cells.resize(std::min(cells.size(), TableColumns::most));
        if (cells.empty())
            continue;
        std::vector<Heading> headings(cells.begin(), cells.end());
        // Only ZLG's text sets its columns apart by blanks. It leaves the one for a frame's name empty.
        if (separator == ' ' && stated_separator != " " && headings.front().name != "序号")
            break;
        std::erase_if(headings,
                      [&](const Heading& heading) { return separator == ' ' && heading.name == "名称"; });
        TableColumns columns;
        columns.separator = separator;
        columns.count = headings.size();
        rename_loose_names(headings);
        find_columns(headings, columns);
        if (columns.has(Column::id) && (columns.has(Column::data) || !columns.bytes.empty())) {
            find_conventions(headings, columns);
            return columns;
        }
    }
    return std::nullopt;
}

std::optional<TableColumns> imply_table_header(std::string_view row) {
    RowCells cells;
    for (const char separator : table_separators) {
        split_cells(row, separator, cells);
        for (const auto& known : known_tables) {
            const auto patterns = split(known.row, ',');
            if (cells.size() < patterns.size() ||
                !std::equal(patterns.begin(), patterns.end(), cells.begin(), cell_fits))
                continue;
            auto columns = read_table_header(known.header);
            columns->separator = separator;
            return columns;
        }
    }
    return std::nullopt;
}

bool FrameWords::add(std::string_view cell) {
    constexpr std::string_view plain_words =
        "0 s std standard sff 11 11bit bit can can2 0a 0b classic data d dt "
        "frame dataframe msg message normal ok none rx request esi";
    bool all_known = true;
    for (const auto& word : words_of(cell)) {
        // Chinese has no blanks between words. Only ZLG's programs write it here, from a short list.
        bool is_known = lists(plain_words, word) || !std::ranges::all_of(word, is_printable);
        const auto set = [&is_known](bool& flag, bool is_meant) {
            flag = flag || is_meant;
            is_known = is_known || is_meant;
        };
        set(extended, lists("ext extended extend x xtd eff 29 29bit", word) || contains(word, "扩展"));
        set(remote, lists("rtr remote", word) || contains(word, "远程"));
        set(error, lists("err error errorframe", word) || contains(word, "错误"));
        set(fd, lists("fd fdf", word) || word.starts_with("canfd"));
        set(rate_switch, word == "brs" || contains(word, "加速"));
        set(sent, lists("tx t send sent transmit self", word) || contains(word, "发送"));
        set(overrun, lists("ovr overrun", word));
        all_known = all_known && is_known;
    }
    return all_known;
}

} // namespace canvolt
