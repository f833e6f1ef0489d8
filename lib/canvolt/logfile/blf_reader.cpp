// Vector's binary log: a header, then objects that each start with "LOBJ", their header's size, their size and
// their type. Containers are objects whose content, usually packed, is a stream of further objects, cut at any
// byte.

#include "canvolt/logfile/reader_parts.hpp"
#include "canvolt/logfile/readers.hpp"
#include "canvolt/support/compression.hpp"
#include "canvolt/support/error.hpp"

#include <algorithm>
#include <utility>

namespace canvolt {
namespace {

constexpr std::size_t base_header_size = 16;
constexpr std::size_t largest_unpacked_container = 64 << 20;
constexpr std::string_view cut_off = "the file is cut off; the frames before the cut are used";
constexpr std::string_view garbled = "the file is damaged; the frames before the damage are used";

enum ObjectType : std::uint8_t {
    message = 1,
    error = 2,
    container = 10,
    error_extended = 73,
    message_2 = 86,
    fd_message = 100,
    fd_message_64 = 101,
    fd_error = 104
};

/// Skips the padding before an object. Returns why there is none, which is nothing at a clean end.
std::optional<std::string_view> find_object(Input& input) {
    const auto start = input.peek(8);
    const auto padding = start.find("LOBJ");
    if (padding == std::string_view::npos)
        return start.find_first_not_of('\0') == std::string_view::npos ? ""
               : start.size() < 8                                      ? cut_off
                                                                       : garbled;
    input.consume(padding);
    const auto header = input.peek(base_header_size);
    if (header.size() < base_header_size)
        return cut_off;
    return number_at(header, 8, 4) < base_header_size ? std::optional{garbled} : std::nullopt;
}

/// The file's objects, with each container replaced by its content.
class Unpacked final : public ByteStream {
public:
    Unpacked(std::unique_ptr<Input> file, std::string name, std::uint64_t stated_size)
        : file_{std::move(file)}, name_{std::move(name)}, stated_size_{stated_size} {}

    std::size_t read(std::span<char> into) override {
        while (!end_) {
            if (left_ == 0 && !(packed_ && inflater_.state() == Inflater::State::going))
                start_object();
            else if (const auto size = packed_ ? unpack(into) : copy(into); size > 0)
                return size;
        }
        return 0;
    }
    [[nodiscard]] std::string defect() const override { return std::string{end_.value_or("")}; }

private:
    void start_object() {
        if ((end_ = find_object(*file_))) {
            // A cut between two containers shows only against the size in the header; padding is not counted
            // here.
            if (end_->empty() && (counted_ + 256 < stated_size_ || !file_->defect().empty()))
                end_ = cut_off;
            return;
        }
        const auto header = file_->peek(2 * base_header_size);
        left_ = static_cast<std::size_t>(number_at(header, 8, 4));
        counted_ += left_ + 3;
        packed_ = false;
        if (number_at(header, 12, 4) != container)
            return;
        if (header.size() < 2 * base_header_size || left_ < header.size()) {
            end_ = cut_off;
            return;
        }
        unpacked_ = static_cast<std::size_t>(number_at(header, 24, 4));
        require_within_limit();
        unpacked_ = 0;
        packed_ = number_at(header, 16, 2) != 0;
        inflater_.restart();
        left_ -= header.size();
        file_->consume(header.size());
    }

    void require_within_limit() const {
        if (unpacked_ > largest_unpacked_container)
            fail(Status::io, "{} has a block of more than {} MiB unpacked, which is the limit", name_,
                 largest_unpacked_container >> 20);
    }

    std::size_t copy(std::span<char> into) {
        const auto size = file_->read(into.first(std::min(left_, into.size())));
        left_ -= size;
        if (size == 0)
            end_ = cut_off;
        return size;
    }

    std::size_t unpack(std::span<char> into) {
        file_->peek(std::min<std::size_t>(left_, 1));
        const auto offered = file_->window().substr(0, left_);
        auto rest = offered;
        const auto size = inflater_.unpack(rest, into);
        file_->consume(offered.size() - rest.size());
        left_ -= offered.size() - rest.size();
        unpacked_ += size;
        require_within_limit();
        if (inflater_.state() == Inflater::State::ended)
            file_->skip(std::exchange(left_, 0));
        else if (inflater_.state() == Inflater::State::damaged || (size == 0 && offered.empty()))
            end_ = offered.empty() ? cut_off : garbled;
        return size;
    }

    std::unique_ptr<Input> file_;
    std::string name_;
    std::uint64_t stated_size_;
    std::uint64_t counted_ = 0;
    Inflater inflater_;
    std::size_t left_ = 0;
    std::size_t unpacked_ = 0;
    bool packed_ = false;
    std::optional<std::string_view> end_;
};

struct Fields {
    std::uint64_t channel;
    std::uint64_t id;
    std::uint64_t length_code;
    bool sent;
    bool remote;
    bool fd;
    std::uint8_t flags_of_fd;
    std::size_t data_offset;
};

Fields fields_of(std::uint64_t type, std::string_view body) {
    const auto at = [body](std::size_t offset, std::size_t size = 1) { return number_at(body, offset, size); };
    const auto has = [](std::uint64_t flags, std::uint64_t mask) { return (flags & mask) != 0; };
    if (type == fd_message_64) {
        const auto flags = at(12, 4);
        return {at(0),
                at(4, 4),
                at(1),
                at(34) != 0,
                has(flags, 0x10),
                has(flags, 0x1000),
                fd_flags(has(flags, 0x2000), has(flags, 0x4000)),
                40};
    }
    const auto flags = type == fd_message ? at(13) : 0;
    return {at(0, 2),
            at(4, 4),
            at(3),
            has(at(2), 1),
            has(at(2), 0x80),
            has(flags, 1),
            fd_flags(has(flags, 2), has(flags, 4)),
            type == fd_message ? 20U : 8U};
}

class BlfReader final : public FrameSource {
public:
    explicit BlfReader(BinaryLog log) : name_{log.name}, report_{log.report} {
        const auto header = log.input->peek(72);
        const auto part = [header](std::size_t index) {
            return static_cast<int>(number_at(header, 40 + 2 * index, 2));
        };
        start_ = from_local(
                     {part(0), part(1), part(3), 1h * part(4) + 1min * part(5) + 1s * part(6) + 1ms * part(7)})
                     .value_or(Time{});
        const auto stated_size = number_at(header, 16, 8);
        if (header.size() < 72 || !log.input->skip(static_cast<std::size_t>(number_at(header, 4, 4))))
            fail(Status::io, "{} is cut off within its BLF header", name_);
        objects_ =
            std::make_unique<Input>(std::make_unique<Unpacked>(std::move(log.input), name_, stated_size));
    }

    bool next(Frame& frame) override {
        auto end = find_object(*objects_);
        for (; !end; end = find_object(*objects_)) {
            const auto size = static_cast<std::size_t>(number_at(objects_->window(), 8, 4));
            const auto wanted = std::min<std::size_t>(size, 256);
            const auto object = objects_->peek(wanted);
            const bool is_frame = object.size() == wanted && read_frame(object, frame);
            if (!objects_->skip(size)) {
                end = cut_off;
                break;
            }
            if (is_frame)
                return true;
        }
        if (const auto defect = objects_->defect(); !defect.empty() || !end->empty())
            report_.damaged(name_, defect.empty() ? *end : defect);
        return false;
    }

private:
    bool read_frame(std::string_view object, Frame& frame) const {
        const auto type = number_at(object, 12, 4);
        const bool is_error = type == error || type == error_extended || type == fd_error;
        if (!is_error && type != message && type != message_2 && type != fd_message && type != fd_message_64)
            return false;
        const auto body =
            object.substr(std::min(static_cast<std::size_t>(number_at(object, 4, 2)), object.size()));
        const auto fields = fields_of(type == fd_error ? std::uint64_t{fd_message_64} : type, body);
        frame = {};
        frame.time = start_ + bounded_time(number_at(object, 24, 8),
                                           number_at(object, 16, 4) == 1 ? 100'000 : 1'000'000'000);
        frame.bus = channel_name_from_one(fields.channel);
        if (is_error)
            return make_error(frame), true;

        frame.direction = fields.sent ? Direction::sent : Direction::received;
        frame.type = fields.remote ? FrameType::remote : fields.fd ? FrameType::fd : FrameType::data;
        frame.extra = frame.type == FrameType::fd ? fields.flags_of_fd : 0;
        // Some writers leave out the flag for 29 bits, and put a byte count where the length code belongs.
        const auto* flaw =
            set_identifier(frame, fields.id & CanId::largest_extended, fields.id > CanId::largest_standard);
        flaw = flaw != nullptr
                   ? flaw
                   : set_length_code(
                         frame, std::min<std::uint64_t>(fields.length_code,
                                                        fields.length_code > 0xF || fields.remote ? 8 : 0xF));
        if (flaw == nullptr && body.size() < fields.data_offset + frame.bytes().size())
            flaw = "fewer data bytes than its length says";
        if (flaw != nullptr)
            return report_.damaged(name_, text("a frame is skipped: {}", flaw)), false;
        std::ranges::copy(body.substr(fields.data_offset, frame.bytes().size()), frame.data.begin());
        return true;
    }

    std::string name_;
    DamageReport& report_;
    Time start_;
    std::unique_ptr<Input> objects_;
};

} // namespace

bool marks_blf(std::string_view start) {
    return start == "LOGG";
}

std::unique_ptr<FrameSource> blf_reader(BinaryLog log) {
    return std::make_unique<BlfReader>(std::move(log));
}

} // namespace canvolt
