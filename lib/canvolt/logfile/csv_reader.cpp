// Two tools' CSV, told apart by their header:
//
//     SavvyCAN     Time Stamp,ID,Extended,[Dir,]Bus,LEN,D1,...,D8        microseconds, hex
//     python-can   timestamp,arbitration_id,extended,remote,error,dlc,data        seconds, data in base 64

#include "canvolt/logfile/reader_parts.hpp"
#include "canvolt/logfile/readers.hpp"
#include "canvolt/support/csv.hpp"
#include "canvolt/support/text.hpp"

#include <algorithm>

namespace canvolt {
namespace {

bool is_true(std::string_view cell) {
    return cell == "1" || equal_ignoring_case(cell, "true") || equal_ignoring_case(cell, "wahr");
}

std::optional<std::uint64_t> to_hex_number(std::string_view cell) {
    return to_unsigned(lower(cell).starts_with("0x") ? cell.substr(2) : cell, 16);
}

Flaw read_base64(std::string_view letters, Frame& frame) {
    constexpr std::string_view alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    unsigned pending = 0;
    int bit_count = 0;
    std::size_t size = 0;
    for (const char letter : cut(letters, '=').before) {
        const auto value = alphabet.find(letter);
        if (value == std::string_view::npos || size == frame.data.size())
            return "the data is not base 64";
        pending = pending << 6 | static_cast<unsigned>(value);
        if ((bit_count += 6) >= 8)
            frame.data[size++] = static_cast<std::uint8_t>(pending >> (bit_count -= 8));
    }
    return size == frame.bytes().size() ? nullptr : "the data is not as long as its length says";
}

class CsvReader final : public LineFormat {
public:
    using LineFormat::LineFormat;

private:
    Flaw parse(std::string_view line, Frame& frame) override {
        if (!is_digit(line.front()) && marks_csv(lower(line))) {
            separator_ = line[line.find_first_of(csv_separators)];
            const auto lower_case = lower(line);
            std::string_view rest = lower_case;
            header_ = take_csv_row(rest, separator_);
            return no_frame;
        }
        cells_ = take_csv_row(line, separator_);
        if (header_.empty() || std::ranges::all_of(cells_, &std::string::empty) || is_comment())
            return no_frame;
        const bool savvy = column("len") < header_.size();
        if (const auto* flaw = read_time(savvy, frame))
            return flaw;
        frame.bus = channel_name(to_unsigned(cell("bus")).value_or(0));
        if (is_true(cell("error")))
            return make_error(frame), nullptr;
        if (const auto* flaw = set_identifier(frame, to_hex_number(cell(savvy ? "id" : "arbitration_id")),
                                              is_true(cell("extended"))))
            return flaw;
        const auto length = to_unsigned(cell(savvy ? "len" : "dlc"));
        if (!length || *length > Frame::fd_size || (*length > Frame::classic_size && is_true(cell("remote"))))
            return "bad length";
        frame.length = static_cast<std::uint8_t>(*length);
        frame.type = is_true(cell("remote"))         ? FrameType::remote
                     : *length > Frame::classic_size ? FrameType::fd
                                                     : FrameType::data;
        return savvy ? read_byte_cells(frame) : read_base64(cell("data"), frame);
    }

    /// A spreadsheet's `#DIV/0!` in the first cell is none.
    [[nodiscard]] bool is_comment() const {
        return cells_.front().starts_with('#') && cell("extended").empty();
    }

    Flaw read_time(bool savvy, Frame& frame) const {
        std::string stamp{cell(savvy ? "time stamp" : "timestamp")};
        std::ranges::replace(stamp, ',', '.');
        if (contains(lower(stamp), "e+"))
            return "a spreadsheet has rounded the time to a power of ten; use the original file";
        if (savvy && contains(stamp, "."))
            return "the time is not in whole microseconds; save it without separators for thousands";
        // Python writes small numbers as 1e-05.
        const auto [digits, exponent] = cut(stamp, 'e');
        const auto shift = exponent ? std::clamp<std::int64_t>(to_fixed(*exponent, 0).value_or(0), -6, 0) : 0;
        const auto micros = to_fixed(digits, savvy ? 0 : 6 + static_cast<int>(shift));
        frame.time = Time{Duration{micros.value_or(0)}};
        return micros ? nullptr : "the time is unreadable";
    }

    Flaw read_byte_cells(Frame& frame) const {
        for (std::size_t index = 0; index < frame.bytes().size(); ++index) {
            // An FD frame's further bytes have no heading.
            const auto named = std::min<std::size_t>(index, Frame::classic_size - 1);
            const auto place = column(text("d{}", named + 1)) + index - named;
            const auto byte = place < cells_.size() ? to_hex_number(cells_[place]) : std::nullopt;
            // A spreadsheet drops a leading zero, so one digit is wrong only at a cut.
            if (!byte || *byte > 0xFF ||
                (place + 1 == cells_.size() && cells_[place].size() < 2 && !lines_.was_complete()))
                return "fewer data bytes than its length says";
            frame.data[index] = static_cast<std::uint8_t>(*byte);
        }
        return nullptr;
    }

    [[nodiscard]] std::size_t column(std::string_view name) const {
        return static_cast<std::size_t>(std::ranges::find(header_, name) - header_.begin());
    }
    [[nodiscard]] std::string_view cell(std::string_view name) const {
        const auto index = column(name);
        return index < std::min(header_.size(), cells_.size()) ? std::string_view{cells_[index]} : "";
    }

    char separator_ = ',';
    std::vector<std::string> header_;
    std::vector<std::string> cells_;
};

} // namespace

bool marks_csv(std::string_view line) {
    return line.find_first_of(csv_separators) != std::string_view::npos && contains(line, "extended") &&
           ((contains(line, "time stamp") && contains(line, "len")) || contains(line, "arbitration_id"));
}

std::unique_ptr<FrameSource> csv_reader(Lines lines) {
    return std::make_unique<CsvReader>(std::move(lines));
}

} // namespace canvolt
