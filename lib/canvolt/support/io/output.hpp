#pragma once

#include "canvolt/support/diagnostic.hpp"

#include <memory>
#include <string>
#include <string_view>

namespace canvolt {

/// Buffered writing to a descriptor that the caller owns. Nothing is written but by `flush` or a full buffer.
class Output {
public:
    Output(int descriptor, std::string name);

    /// Room for `size` bytes. Write there, then `commit` the end of what was written.
    char* reserve(std::size_t size) {
        if (size > capacity_ - used_)
            make_room(size);
        return buffer_.get() + used_;
    }
    void commit(const char* end) { used_ = static_cast<std::size_t>(end - buffer_.get()); }

    void write(std::string_view text);
    void flush();

    /// The reader has gone, as `head` does. That is no error: what follows is dropped, and streams stop.
    [[nodiscard]] bool closed() const { return closed_; }
    [[nodiscard]] bool is_terminal() const;

private:
    void make_room(std::size_t size);

    int descriptor_;
    std::string name_;
    std::size_t capacity_ = 1 << 16;
    std::unique_ptr<char[]> buffer_; // NOLINT(modernize-avoid-c-arrays): a vector would touch every page
    std::size_t used_ = 0;
    bool closed_ = false;
};

} // namespace canvolt
