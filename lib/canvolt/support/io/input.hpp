#pragma once

#include "canvolt/support/time.hpp"

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>

namespace canvolt {

/// Called while a reader has nothing to read. Returns the `steady_time` by which to call it again, which can
/// be `never`; or `no_time` to end the input.
using WhileIdle = std::function<Time()>;

/// Bytes that can be read in any order.
class RandomAccess {
public:
    virtual ~RandomAccess() = default;
    [[nodiscard]] virtual std::uint64_t size() const = 0;
    /// Fills `into`, or returns less at the end.
    virtual std::size_t read_at(std::uint64_t offset, std::span<char> into) = 0;
};

class ByteStream {
public:
    virtual ~ByteStream() = default;
    /// Blocks until there is at least one byte. Returns 0 at the end.
    virtual std::size_t read(std::span<char> into) = 0;
    /// Why the stream ended before its end, or nothing.
    [[nodiscard]] virtual std::string defect() const { return {}; }
    /// The whole stream from its first byte, or null for a pipe and the like.
    virtual std::unique_ptr<RandomAccess> random_access() { return nullptr; }
};

/// A file, or standard input for `-`.
std::unique_ptr<ByteStream> open_stream(const std::string& path, WhileIdle while_idle = {});
std::unique_ptr<ByteStream> memory_stream(std::string bytes);

/// A window of fixed size over a stream, for looking ahead and parsing in place.
class Input final : public ByteStream {
public:
    static constexpr std::size_t capacity = 1 << 16;
    /// Readable bytes past the window's end, so that parsers can load whole words.
    static constexpr std::size_t slack = 64;

    explicit Input(std::unique_ptr<ByteStream> stream);

    [[nodiscard]] std::string_view window() const { return {buffer_.get() + start_, end_ - start_}; }
    void consume(std::size_t size) { start_ += size; }
    /// Reads once more. Returns false at the end of the stream, or when the window is full.
    bool extend();
    /// The next `size` bytes; fewer only at the end.
    std::string_view peek(std::size_t size) {
        while (window().size() < size && extend()) {
        }
        return window().substr(0, size);
    }
    /// Returns false when the stream ends first.
    bool skip(std::size_t size) { return size <= window().size() ? (consume(size), true) : skip_far(size); }

    std::size_t read(std::span<char> into) override;
    [[nodiscard]] std::string defect() const override { return stream_->defect(); }
    std::unique_ptr<RandomAccess> random_access() override { return stream_->random_access(); }

private:
    bool skip_far(std::size_t size);

    std::unique_ptr<ByteStream> stream_;
    std::unique_ptr<char[]> buffer_; // NOLINT(modernize-avoid-c-arrays): a vector would touch every page
    std::size_t start_ = 0;
    std::size_t end_ = 0;
    bool ended_ = false;
};

/// What is left of a stream, in a nameless temporary file. More than `limit` bytes is an error.
std::unique_ptr<RandomAccess> spool(ByteStream& stream, std::uint64_t limit, std::string_view name);

/// The whole of a stream. More than `limit` bytes is an error that calls it `name`.
std::string read_all(ByteStream& stream, std::size_t limit, std::string_view name);

} // namespace canvolt
