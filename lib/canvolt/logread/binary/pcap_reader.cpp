// pcap: a header, then each packet behind its time and size.

#include "canvolt/logread/binary/capture.hpp"
#include "canvolt/logread/readers.hpp"
#include "canvolt/support/error.hpp"

#include <algorithm>

namespace canvolt {
namespace {

enum PcapMagic : std::uint32_t {
    in_microseconds = 0xA1B2'C3D4,
    in_nanoseconds = 0xA1B2'3C4D,
    with_longer_records = 0xA1B2'CD34
};

class PcapReader final : public CaptureReader {
public:
    explicit PcapReader(BinaryLog log) : CaptureReader{std::move(log)} {
        const auto header = log_.input->peek(24);
        big_endian_ = header.starts_with("\xA1\xB2");
        record_header_size_ = number(header, 0) == with_longer_records ? 24 : 16;
        interface_.link_type = number(header, 20) & 0xFFFF;
        interface_.ticks_a_second = number(header, 0) == in_nanoseconds ? 1'000'000'000U : 1'000'000U;
        if (!log_.input->skip(24))
            fail(Status::io, "{} is cut off within its pcap header", log_.name);
    }

    bool next(Frame& frame) override {
        constexpr std::size_t longest_frame_record = 192;
        auto& input = *log_.input;
        while (!input.peek(1).empty()) {
            const auto size = size_of(input.peek(record_header_size_));
            const auto record = input.peek(std::min(size, longest_frame_record));
            if (record.size() < std::min(size, longest_frame_record))
                return end(false);
            frame.time = Time{bounded_time(number(record, 0), 1) +
                              bounded_time(number(record, 4), interface_.ticks_a_second)};
            const bool is_can = read_packet(bytes_after(record, record_header_size_), interface_, frame);
            if (!input.skip(size))
                return end(false);
            if (is_can)
                return true;
        }
        return end(true);
    }

private:
    [[nodiscard]] std::size_t size_of(std::string_view record) const {
        return record_header_size_ + std::min<std::size_t>(number(record, 8), 1U << 31);
    }

    [[nodiscard]] std::vector<std::string_view> packets_ahead(const Interface& /*only*/) const override {
        std::vector<std::string_view> packets;
        for (auto rest = log_.input->window(); size_of(rest) <= rest.size(); rest.remove_prefix(size_of(rest)))
            packets.push_back(rest.substr(record_header_size_, size_of(rest) - record_header_size_));
        return packets;
    }

    std::size_t record_header_size_;
    Interface interface_;
};

} // namespace

bool marks_pcap(std::string_view start) {
    return std::ranges::any_of(std::array{false, true}, [start](bool big_endian) {
        const auto magic = number_at(start, 0, 4, big_endian);
        return magic == in_microseconds || magic == in_nanoseconds || magic == with_longer_records;
    });
}

std::unique_ptr<FrameSource> pcap_reader(BinaryLog log) {
    return std::make_unique<PcapReader>(std::move(log));
}

} // namespace canvolt
