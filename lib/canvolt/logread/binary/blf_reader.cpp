// Vector's binary log: a header with the start time, then objects, of which some are CAN frames.

#include "canvolt/logread/binary/blf_objects.hpp"
#include "canvolt/logread/channels.hpp"
#include "canvolt/logread/reader_parts.hpp"
#include "canvolt/logread/readers.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/table/dates.hpp"

#include <algorithm>
#include <utility>

namespace canvolt::blf {
namespace {

enum class Object : std::uint32_t {
    message = 1,
    error = 2,
    error_extended = 73,
    message_2 = 86,
    overrun = 91,
    fd_message = 100,
    fd_message_64 = 101,
    fd_error = 104,
    loss_begins = 125,
    loss_ends = 126,
    xl_channel_frame = 139,
    xl_channel_error = 140,
};

/// A request to send is logged before the frame is on the wire, where it may never get.
enum class Way : std::uint8_t { received, sent, requested };

Way way_of(std::uint64_t direction) {
    return direction == 2 ? Way::requested : direction != 0 ? Way::sent : Way::received;
}

struct Message {
    std::uint64_t channel;
    std::uint64_t id;
    std::uint64_t length_code;
    std::uint64_t valid_bytes;
    Way way;
    bool remote;
    bool fd;
    std::uint8_t flags_of_fd;
    std::string_view data;
};

constexpr bool has(std::uint64_t flags, std::uint64_t mask) {
    return (flags & mask) != 0;
}

Message classic_message(std::string_view body) {
    const auto flags = number_at(body, 2, 1);
    return {.channel = number_at(body, 0, 2),
            .id = number_at(body, 4, 4),
            .length_code = number_at(body, 3, 1),
            .valid_bytes = Frame::classic_size,
            .way = way_of(flags & 0x0F), // Bits 5 and 6 mark single-wire operation and a wake-up.
            .remote = has(flags, 0x80),
            .fd = false,
            .flags_of_fd = 0,
            .data = bytes_after(body, 8)};
}

Message fd_message(std::string_view body) {
    auto message = classic_message(body);
    const auto flags = number_at(body, 13, 1);
    message.fd = has(flags, 1);
    message.flags_of_fd = fd_flags(has(flags, 2), has(flags, 4));
    message.valid_bytes = number_at(body, 14, 1);
    message.data = bytes_after(body, 20);
    return message;
}

/// The two newest kinds of object share their flags.
Message with_wide_flags(Message message, std::uint64_t flags, std::uint64_t direction) {
    message.way = way_of(direction);
    message.remote = has(flags, 0x10);
    message.fd = has(flags, 0x1000);
    message.flags_of_fd = fd_flags(has(flags, 0x2000), has(flags, 0x4000));
    return message;
}

Message fd_message_64(std::string_view body, std::size_t header_size) {
    Message message{};
    message.channel = number_at(body, 0, 1);
    message.length_code = number_at(body, 1, 1);
    message.valid_bytes = number_at(body, 2, 1);
    message.id = number_at(body, 4, 4);
    // Bit timings may follow the data, at an offset that counts from the object's start.
    const auto data_end = static_cast<std::size_t>(number_at(body, 35, 1));
    message.data =
        bytes_after(data_end >= header_size + 40 ? body.substr(0, data_end - header_size) : body, 40);
    return with_wide_flags(message, number_at(body, 12, 4), number_at(body, 34, 1));
}

Message xl_channel_message(std::string_view body) {
    Message message{};
    message.channel = number_at(body, 0, 1);
    message.id = number_at(body, 12, 4);
    message.length_code = number_at(body, 18, 2);
    message.valid_bytes = number_at(body, 20, 2);
    message.data = bytes_after(body, 104);
    return with_wide_flags(message, number_at(body, 48, 4), number_at(body, 2, 1));
}

class Reader final : public FrameSource {
public:
    explicit Reader(BinaryLog log) : name_{log.name}, report_{log.report} {
        const auto header = log.input->peek(72);
        read_start(header, log.options);
        const auto stated_size = number_at(header, 16, 8);
        if (header.size() < 72 || !log.input->skip(static_cast<std::size_t>(number_at(header, 4, 4))))
            fail(Status::io, "{} is cut off within its BLF header", name_);
        objects_ = std::make_unique<Input>(unpacked_objects(std::move(log.input), name_, stated_size));
    }

    bool next(Frame& frame) override {
        constexpr std::size_t longest_frame_object = 256;
        auto end = next_object();
        for (; !end; end = next_object()) {
            const auto size = static_cast<std::size_t>(number_at(objects_->window(), 8, 4));
            const auto wanted = std::min(size, longest_frame_object);
            const auto object = objects_->peek(wanted);
            const bool is_frame = object.size() == wanted && read_object(object, frame);
            if (!objects_->skip(size)) {
                end = cut_off;
                break;
            }
            if (is_frame)
                return has_frames_ = true;
        }
        if (!has_frames_)
            report_.no_frame_in(name_);
        if (const auto defect = objects_->defect(); !defect.empty() || !end->empty())
            report_.damaged(name_, defect.empty() ? *end : defect);
        return false;
    }

private:
    /// Vector's programs write local time. python-can did too, and writes UTC since 4.6 with the same header.
    void read_start(std::string_view header, const LogOptions& options) {
        const auto part = [header](std::size_t index) {
            return static_cast<int>(number_at(header, 40 + 2 * index, 2));
        };
        const CalendarTime date{part(0), part(1), part(3),
                                1h * part(4) + 1min * part(5) + 1s * part(6) + 1ms * part(7)};
        constexpr std::uint64_t python_can_versions = 0x0108'0602'0000'0005;
        const bool utc = options.utc.value_or(number_at(header, 8, 8) == python_can_versions);
        start_ = to_time(date, utc).value_or(Time{});
        if (utc && !options.utc && start_ != to_time(date, false).value_or(Time{}))
            report_.note(name_, "the start is taken as UTC, as python-can writes it since 4.6; for an older "
                                "one add ,zone=local to the file's name");
    }

    std::optional<std::string_view> next_object() {
        const auto window = objects_->window();
        if (window.size() >= base_header_size && window.starts_with("LOBJ") &&
            number_at(window, 8, 4) >= base_header_size)
            return std::nullopt;
        return find_object(*objects_);
    }

    bool read_object(std::string_view object, Frame& frame) {
        const auto header_size = static_cast<std::size_t>(number_at(object, 4, 2));
        const auto body = bytes_after(object, header_size);
        const auto ticks = number_at(object, 24, 8);
        frame.time = start_ + (number_at(object, 16, 4) == 1 ? bounded_time(ticks, 100'000)
                                                             : bounded_time(ticks, 1'000'000'000));
        switch (const auto type = static_cast<Object>(number_at(object, 12, 4))) {
        case Object::message:
        case Object::message_2:
            return body.size() >= 16 ? read_message(classic_message(body), frame) : skip_short_object();
        case Object::fd_message:
            return body.size() >= 20 ? read_message(fd_message(body), frame) : skip_short_object();
        case Object::fd_message_64:
            return body.size() >= 40 ? read_message(fd_message_64(body, header_size), frame)
                                     : skip_short_object();
        case Object::xl_channel_frame:
            if (has(number_at(body, 48, 4), 0x40'0000))
                return report_.passed_over_xl(), false;
            return body.size() >= 104 ? read_message(xl_channel_message(body), frame) : skip_short_object();
        case Object::error:
        case Object::error_extended:
            return read_error(number_at(body, 0, 2), frame);
        case Object::fd_error:
        case Object::xl_channel_error:
            return read_error(number_at(body, 0, 1), frame);
        default:
            return note_loss(type, body), false;
        }
    }

    bool read_message(const Message& message, Frame& frame) {
        if (message.way == Way::requested)
            return false;
        frame.bus = channels_.name(message.channel);
        frame.direction = message.way == Way::sent ? Direction::sent : Direction::received;
        frame.type = message.remote ? FrameType::remote : message.fd ? FrameType::fd : FrameType::data;
        const bool fd = frame.type == FrameType::fd;
        frame.extra = fd ? message.flags_of_fd : 0;
        // Some writers leave out the flag for 29 bits, and put a byte count where the length code belongs.
        frame.id = {static_cast<std::uint32_t>(message.id & CanId::largest_extended),
                    message.id > CanId::largest_standard};
        const bool is_code = message.length_code < fd_lengths.size();
        set_length_code(frame, is_code ? message.length_code : fd ? fd_lengths.size() - 1 : 8);
        if (frame.type != FrameType::remote && message.valid_bytes < frame.length) {
            frame.length = static_cast<std::uint8_t>(message.valid_bytes);
            frame.extra = fd ? frame.extra : 0;
        }
        if (message.data.size() < frame.bytes().size())
            note_padding(frame);
        set_data(frame, message.data);
        return true;
    }

    /// Vector's own programs fill such a frame with zeros. No known module sends CAN FD.
    void note_padding(const Frame& frame) {
        constexpr std::string_view words = "some frames lack their last bytes, which are taken as zeros";
        if (frame.type == FrameType::fd)
            report_.note(name_, words);
        else
            report_.doubt(name_, words);
    }

    bool read_error(std::uint64_t channel, Frame& frame) {
        frame.bus = channels_.name(channel);
        make_error(frame);
        return true;
    }

    bool skip_short_object() {
        report_.damaged(name_, "a frame is skipped: its object is too short");
        return false;
    }

    void note_loss(Object type, std::string_view body) {
        constexpr std::uint64_t can_bus = 1;
        if (type == Object::overrun && number_at(body, 0, 4) == can_bus)
            report_.recorded_loss(name_, text("the driver overran on channel {}", number_at(body, 4, 2)));
        else if (type == Object::loss_begins || (type == Object::loss_ends && !within_loss_))
            report_.recorded_loss(name_, "the logger says that it lost events");
        if (type == Object::loss_begins || type == Object::loss_ends)
            within_loss_ = type == Object::loss_begins;
    }

    std::string name_;
    DamageReport& report_;
    Time start_;
    Channels channels_{1};
    std::unique_ptr<Input> objects_;
    bool has_frames_ = false;
    bool within_loss_ = false;
};

} // namespace
} // namespace canvolt::blf

namespace canvolt {

bool marks_blf(std::string_view start) {
    return start.starts_with("LOGG");
}

std::unique_ptr<FrameSource> blf_reader(BinaryLog log) {
    return std::make_unique<blf::Reader>(std::move(log));
}

} // namespace canvolt
