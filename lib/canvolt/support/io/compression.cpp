#include "canvolt/support/io/compression.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>

namespace canvolt {
namespace {

// zlib takes the kind of header as an addend to the window's size.
constexpr int gzip_header = 16;
constexpr int either_header = 32;

void point(z_stream& stream, std::string_view from, std::span<char> into) {
    stream.next_in = reinterpret_cast<const Bytef*>(from.data());
    stream.avail_in = static_cast<uInt>(from.size());
    stream.next_out = reinterpret_cast<Bytef*>(into.data());
    stream.avail_out = static_cast<uInt>(into.size());
}

class Gunzip final : public ByteStream {
public:
    explicit Gunzip(std::unique_ptr<Input> packed) : packed_{std::move(packed)} {}

    std::size_t read(std::span<char> into) override {
        while (defect_.empty()) {
            if (inflater_.state() == Inflater::State::ended) {
                // Tapes, block devices and some loggers pad a file with zeros.
                while (packed_->peek(1).starts_with('\0'))
                    packed_->consume(
                        std::min(packed_->window().find_first_not_of('\0'), packed_->window().size()));
                if (packed_->window().empty())
                    break;
                inflater_.restart();
            }
            auto window = packed_->window();
            const auto size = inflater_.unpack(window, into);
            packed_->consume(packed_->window().size() - window.size());
            if (inflater_.state() == Inflater::State::damaged)
                defect_ = "the gzip data is damaged; what came before the damage is used";
            if (size > 0)
                return size;
            if (inflater_.state() == Inflater::State::going && packed_->peek(1).empty())
                defect_ = "the gzip data is cut off; what came before the cut is used";
        }
        return 0;
    }
    [[nodiscard]] std::string defect() const override { return defect_; }

private:
    std::unique_ptr<Input> packed_;
    Inflater inflater_;
    std::string defect_;
};

} // namespace

struct Inflater::Stream : z_stream {};

Inflater::Inflater() : stream_{std::make_unique<Stream>()} {
    if (::inflateInit2(stream_.get(), MAX_WBITS + either_header) != Z_OK)
        throw std::bad_alloc{};
}

Inflater::~Inflater() {
    ::inflateEnd(stream_.get());
}

std::size_t Inflater::unpack(std::string_view& packed, std::span<char> into) {
    point(*stream_, packed, into);
    const int result = ::inflate(stream_.get(), Z_NO_FLUSH);
    state_ = result == Z_STREAM_END                    ? State::ended
             : result == Z_OK || result == Z_BUF_ERROR ? State::going
                                                       : State::damaged;
    packed.remove_prefix(packed.size() - stream_->avail_in);
    return into.size() - stream_->avail_out;
}

void Inflater::restart() {
    ::inflateReset(stream_.get());
    state_ = State::going;
}

std::unique_ptr<ByteStream> gunzip(std::unique_ptr<Input> packed) {
    return std::make_unique<Gunzip>(std::move(packed));
}

std::string gzip(std::string_view content) {
    z_stream stream{};
    if (::deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + gzip_header, 8,
                       Z_DEFAULT_STRATEGY) != Z_OK)
        throw std::bad_alloc{};
    std::string packed(::deflateBound(&stream, content.size()), '\0');
    point(stream, content, packed);
    ::deflate(&stream, Z_FINISH);
    packed.resize(stream.total_out);
    ::deflateEnd(&stream);
    return packed;
}

} // namespace canvolt
