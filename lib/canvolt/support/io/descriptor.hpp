#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace canvolt {

/// Owns a file descriptor.
class Descriptor {
public:
    Descriptor() = default;
    explicit Descriptor(int number) : number_{number} {}
    Descriptor(Descriptor&& other) noexcept : number_{std::exchange(other.number_, -1)} {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor();

    [[nodiscard]] int get() const { return number_; }
    explicit operator bool() const { return number_ >= 0; }

private:
    int number_ = -1;
};

/// `open(2)`, failing with the path and the cause.
Descriptor open_file(const std::string& path, int flags);

/// Writes all of `bytes`. Returns false, with `errno` set, when the system refuses.
[[nodiscard]] bool write_all(int descriptor, std::string_view bytes);

} // namespace canvolt
