#include "canvolt/firmware/image_file.hpp"

#include "canvolt/firmware/avr.hpp"
#include "canvolt/firmware/record_reader.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/plain_text.hpp"

#include <algorithm>

namespace canvolt {
namespace {

using namespace std::string_view_literals;

struct ArchiveMark {
    std::string_view kind;
    std::string_view mark;
    std::size_t offset = 0;
};

constexpr std::array<ArchiveMark, 8> archive_marks{{
    {"gzip", "\x1F\x8B\x08"},
    {"zip", "PK\x03\x04"},
    {"xz", "\xFD\x37zXZ"},
    {"bzip2", "1AY&SY", 4},
    {"zstd", "\x28\xB5\x2F\xFD"},
    {"7z", "7z\xBC\xAF"},
    {"rar", "Rar!\x1A"},
    {"tar", "ustar", 257},
}};

std::span<const std::uint8_t> raw_bytes(const std::string& content) {
    return {reinterpret_cast<const std::uint8_t*>(content.data()), content.size()};
}

struct NumberedLine {
    std::size_t number;
    std::string_view words;
};

/// Without comments, and without the NULs with which programmers fill a file's last block.
std::vector<NumberedLine> meaningful_lines(std::string_view plain) {
    plain = plain.substr(0, plain.find_last_not_of("\0\n \t"sv) + 1);
    std::vector<NumberedLine> lines;
    for (std::size_t number = 1; const auto line : split(plain, '\n')) {
        if (!RecordReader::is_comment(trim(line)))
            lines.push_back({number, trim(line)});
        ++number;
    }
    return lines;
}

/// Sorts a file's bytes by the memory that they are for.
class SectionSorter {
public:
    SectionSorter(const std::string& name, Memory memory) : name_{name}, memory_{memory} {}

    void take_raw(std::uint64_t address, std::span<const std::uint8_t> bytes) {
        for (const auto byte : bytes)
            put(address++, byte);
    }

    void take_records(std::span<const NumberedLine> lines) {
        RecordReader reader{[this](std::uint64_t address, std::uint8_t byte) { put(address, byte); }};
        for (const auto& [number, words] : lines) {
            line_ = number;
            reader.take_line(words);
        }
        if (!lines.empty() && !reader.has_ended())
            fail(Status::refused, "the file stops here, without its end record; it may be cut off");
    }

    ImageFile finish() {
        if (memory_.is_eeprom && !eeprom_.empty()) {
            if (!unplaced_.empty() || overflow_)
                left_out_.insert(left_out_.begin(), "program");
            return {eeprom_, left_out_};
        }
        if (overflow_) {
            line_ = overflow_->line;
            fail_as_beyond(overflow_->address);
        }
        if (unplaced_.empty() && std::ranges::count(left_out_, avr::eeprom_section.name) > 0)
            fail(Status::refused, "the file holds an EEPROM section and no program; write it with --eeprom");
        if (unplaced_.empty() && !left_out_.empty())
            fail(Status::refused, "the file holds only what the bootloader cannot write: {}", join(left_out_));
        if (unplaced_.empty())
            fail(Status::refused, "the image is empty");
        return {unplaced_, left_out_};
    }

    /// The file, and the line that is being read.
    [[nodiscard]] std::string place() const { return line_ > 0 ? text("{}:{}", name_, line_) : name_; }

private:
    struct Overflow {
        std::size_t line;
        std::uint64_t address;
    };

    [[noreturn]] void fail_as_beyond(std::uint64_t address) const {
        fail(Status::refused, "address {:#x} is {}; the last that may be written is {:#x}", address,
             memory_.beyond, memory_.size - 1);
    }

    /// Returns false for what does not fit.
    bool store(Image& image, std::uint64_t address, std::uint8_t byte) const {
        if (address >= memory_.size)
            return byte == erased_byte && address < largest_memory;
        if (const auto earlier = image.at(address); earlier && *earlier != byte)
            fail(Status::refused, "address {:#x} is {:02X} here and {:02X} further up", address, byte,
                 *earlier);
        image.put(address, {&byte, 1});
        return true;
    }

    void put(std::uint64_t address, std::uint8_t byte) {
        const auto* section = avr::section_at(address);
        if (section == nullptr)
            put_unplaced(address, byte);
        else if (section == &avr::data_section)
            fail(Status::refused, "address {:#x} is in RAM; have avr-objcopy take only -j .text -j .data",
                 address);
        else if (section != &avr::eeprom_section || !memory_.is_eeprom)
            leave_out(section->name);
        else if (!store(eeprom_, address - section->start, byte))
            fail_as_beyond(address - section->start);
    }

    void put_unplaced(std::uint64_t address, std::uint8_t byte) {
        if (store(unplaced_, address, byte) || overflow_)
            return;
        if (!memory_.is_eeprom)
            fail_as_beyond(address);
        overflow_ = {line_, address}; // no fault if an EEPROM section follows
    }

    void leave_out(std::string_view section) {
        if (std::ranges::count(left_out_, section) == 0)
            left_out_.emplace_back(section);
    }

    const std::string& name_;
    Memory memory_;
    std::size_t line_ = 0;
    /// From address 0: a program, or the whole of a file that is for the EEPROM alone.
    Image unplaced_;
    Image eeprom_;
    std::optional<Overflow> overflow_;
    std::vector<std::string> left_out_;
};

void require_known_form(const std::string& content, const std::string& name, bool has_records, bool has_base) {
    if (content.starts_with("\177ELF"))
        fail(Status::refused, "{0} is an ELF file; convert it with: avr-objcopy -O ihex {0} firmware.hex",
             name);
    if (has_base && has_records)
        fail(Status::refused,
             "{} holds records with their own addresses; leave out --base, or its text would be flashed", name);
    const auto kind = archive_kind(raw_bytes(content));
    if (!has_records && kind.empty() && content.size() > avr::data_section.start)
        fail(Status::refused,
             "{} is larger than 8 MiB, so it probably includes the EEPROM section or the fuses; convert the "
             "ELF file with avr-objcopy -O ihex, or add -j .text -j .data",
             name);
    if (has_base || has_records || content.empty())
        return;
    if (!kind.empty())
        fail(Status::refused, "{} is a {} archive; unpack it first", name, kind);
    fail(Status::refused,
         "{} is neither Intel HEX nor S-records; for a raw binary, say where it goes with --base", name);
}

} // namespace

std::string_view archive_kind(std::span<const std::uint8_t> start) {
    const std::string_view letters{reinterpret_cast<const char*>(start.data()), start.size()};
    for (const auto& [kind, mark, offset] : archive_marks) {
        if (offset < letters.size() && letters.substr(offset).starts_with(mark))
            return kind;
    }
    return {};
}

std::string create_numbered_hex_file(const std::string& wanted, std::string_view content) {
    const auto stem = wanted.substr(0, wanted.size() - (wanted.ends_with(".hex") ? 4 : 0));
    auto path = wanted;
    for (int number = 2; !create_file(path, content); ++number)
        path = text("{}-{}.hex", stem, number);
    return path;
}

ImageFile parse_image(const std::string& content, const std::string& name, Memory memory,
                      std::optional<std::size_t> base) {
    const auto plain =
        read_all(*plain_text(std::make_unique<Input>(memory_stream(content))), 2 * content.size(), name);
    const auto lines = meaningful_lines(plain);
    require_known_form(content, name, !lines.empty() && RecordReader::is_record(lines.front().words),
                       base.has_value());
    SectionSorter sorter{name, memory};
    try {
        if (base)
            sorter.take_raw(*base, raw_bytes(content));
        else
            sorter.take_records(lines);
        return sorter.finish();
    } catch (const Error& error) {
        fail(error.status(), "{}: {}", sorter.place(), error.what());
    }
}

} // namespace canvolt
