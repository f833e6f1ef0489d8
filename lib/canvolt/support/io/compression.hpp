#pragma once

#include "canvolt/support/io/input.hpp"

namespace canvolt {

constexpr std::string_view gzip_magic = "\x1F\x8B";

/// Unpacks one zlib or gzip stream, piece by piece.
class Inflater {
public:
    enum class State : std::uint8_t { going, ended, damaged };

    Inflater();
    Inflater(const Inflater&) = delete;
    ~Inflater();

    /// Takes what it can from the start of `packed`, and returns how much it put into `into`.
    std::size_t unpack(std::string_view& packed, std::span<char> into);
    [[nodiscard]] State state() const { return state_; }
    void restart();

private:
    struct Stream;
    std::unique_ptr<Stream> stream_;
    State state_ = State::going;
};

/// The content of a gzip file, which may have several members.
std::unique_ptr<ByteStream> gunzip(std::unique_ptr<Input> packed);

/// One whole gzip member.
std::string gzip(std::string_view content);

} // namespace canvolt
