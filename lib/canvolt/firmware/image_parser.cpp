#include "canvolt/firmware/image.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/plain_text.hpp"

#include <numeric>

namespace canvolt {
namespace {

std::uint64_t big_endian(std::span<const std::uint8_t> bytes) {
    return std::accumulate(bytes.begin(), bytes.end(), std::uint64_t{0},
                           [](std::uint64_t sum, std::uint8_t byte) { return sum << 8 | byte; });
}

bool is_comment(std::string_view line) {
    return line.empty() || line.front() == ';' || line.front() == '#' || line.starts_with("//");
}

bool is_s_record(std::string_view line) {
    return line.size() > 1 && (line[0] == 'S' || line[0] == 's') && is_digit(line[1]);
}

bool starts_with_record(std::string_view content) {
    for (Halves rest{{}, content}; rest.after;) {
        rest = cut(*rest.after, '\n');
        if (const auto line = trim(rest.before); !is_comment(line))
            return line.size() > 5 && (line.front() == ':' || is_s_record(line)) &&
                   hex_to_bytes(line.substr(2, 4));
    }
    return false;
}

class ImageParser {
public:
    explicit ImageParser(Memory memory) : memory_{memory} {}

    void take_line(std::string_view line) {
        if (ended_)
            fail(Status::refused, "a record follows the end record; were two files joined?");
        if (line.front() == ':')
            take_intel(checked(line.substr(1), 5, 0x00));
        else if (is_s_record(line))
            take_motorola(line[1] - '0', checked(line.substr(2), 1, 0xFF));
        else
            fail(Status::refused, "this line is no record");
    }

    void put(std::uint64_t address, std::span<const std::uint8_t> bytes) {
        for (const auto& byte : bytes) {
            if (address >= memory_.size)
                fail(Status::refused, "address {:#x} is {}; the last that may be written is {:#x}", address,
                     memory_.beyond, memory_.size - 1);
            if (const auto earlier = image_.at(address); earlier && *earlier != byte)
                fail(Status::refused, "address {:#x} is {:02X} here and {:02X} further up", address, byte,
                     *earlier);
            image_.put(address++, {&byte, 1});
        }
    }

    /// Without a start address, srec_cat ends a file with the count of its records alone.
    [[nodiscard]] bool has_ended() const { return ended_ || counted_; }
    [[nodiscard]] const Image& image() const { return image_; }

private:
    /// The record without its checksum. `overhead` is what its length byte does not count.
    static Bytes checked(std::string_view digits, std::size_t overhead, std::uint8_t wanted_sum) {
        auto bytes = hex_to_bytes(digits);
        if (!bytes)
            fail(Status::refused, "the record is not pairs of hex digits");
        if (bytes->size() < 2 || bytes->size() != bytes->front() + overhead)
            fail(Status::refused, "the record is not as long as it says");
        if (static_cast<std::uint8_t>(std::accumulate(bytes->begin(), bytes->end(), 0)) != wanted_sum)
            fail(Status::refused, "bad checksum; the file is damaged");
        bytes->pop_back();
        return *bytes;
    }

    void take_intel(std::span<const std::uint8_t> record) {
        const auto type = record[3];
        const auto data = record.subspan(4);
        if (type == 0) {
            // Within a segment the offset wraps at 64 KiB; a linear address does not.
            auto offset = big_endian(record.subspan(1, 2));
            for (const auto& byte : data)
                put(base_ + (segmented_ ? offset++ & 0xFFFF : offset++), {&byte, 1});
        } else if ((type == 2 || type == 4) && data.size() == 2) {
            segmented_ = type == 2;
            base_ = big_endian(data) << (segmented_ ? 4 : 16);
        } else if (type == 1 && data.empty()) {
            ended_ = true;
        } else if ((type != 3 && type != 5) ||
                   data.size() != 4) { // start addresses mean nothing to a bootloader
            fail(Status::refused, "record type {:02X} with {} is not Intel HEX", type,
                 counted(data.size(), "byte"));
        }
    }

    void take_motorola(int type, std::span<const std::uint8_t> record) {
        constexpr std::array<std::size_t, 10> address_sizes{2, 2, 3, 4, 0, 2, 3, 4, 3, 2};
        const auto address_size = address_sizes.at(static_cast<std::size_t>(type));
        if (address_size == 0 || record.size() <= address_size)
            fail(Status::refused, "this is no valid S{} record", type);
        const auto address = big_endian(record.subspan(1, address_size));
        counted_ = type == 5 || type == 6;
        ended_ = type >= 7;
        if (counted_ && address != data_records_)
            fail(Status::refused, "the file counts {} data records and has {}", address, data_records_);
        if (type >= 1 && type <= 3) {
            put(address, record.subspan(1 + address_size));
            ++data_records_;
        }
    }

    Memory memory_;
    Image image_;
    std::uint64_t base_ = 0;
    std::uint64_t data_records_ = 0;
    bool segmented_ = false;
    bool ended_ = false;
    bool counted_ = false;
};

} // namespace

Image parse_image(const std::string& content, const std::string& name, Memory memory,
                  std::optional<std::size_t> base) {
    const auto plain =
        read_all(*plain_text(std::make_unique<Input>(memory_stream(content))), 2 * content.size(), name);
    if (content.starts_with("\177ELF"))
        fail(Status::refused, "{} is an ELF file; convert it with objcopy -O ihex", name);
    if (base && starts_with_record(plain))
        fail(Status::refused,
             "{} holds records with their own addresses; leave out --base, or its text would be flashed", name);
    if (!base && !starts_with_record(plain) && !content.empty())
        fail(Status::refused,
             "{} is neither Intel HEX nor S-records; for a raw binary, say where it goes with --base", name);

    ImageParser parser{memory};
    std::size_t number = 0;
    try {
        if (base)
            parser.put(*base, {reinterpret_cast<const std::uint8_t*>(content.data()), content.size()});
        std::size_t position = 0;
        for (Halves rest{{}, plain}; !base && rest.after;) {
            rest = cut(*rest.after, '\n');
            ++position;
            if (const auto line = trim(rest.before); !is_comment(line)) {
                number = position;
                parser.take_line(line);
            }
        }
        if (number > 0 && !parser.has_ended())
            fail(Status::refused, "the file stops here, without its end record; it may be cut off");
        if (parser.image().empty())
            fail(Status::refused, "the image is empty");
    } catch (const Error& error) {
        fail(error.status(), "{}{}: {}", name, number > 0 ? text(":{}", number) : "", error.what());
    }
    return parser.image();
}

} // namespace canvolt
