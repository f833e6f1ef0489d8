#include "canvolt/support/io/plain_text.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <utility>

namespace canvolt {
namespace {

using namespace std::string_view_literals;

struct Encoding {
    std::size_t unit_size = 1;
    bool big_endian = false;
};

/// From the byte-order mark or, without one, from the zero bytes of a first ASCII character.
Encoding detect_encoding(std::string_view start) {
    if (start.size() < 4)
        return {start == "\xFF\xFE"sv ? 2U : 1U, false};
    const auto zero = [start](std::size_t index) { return start[index] == '\0'; };
    if (start == "\0\0\xFE\xFF"sv)
        return {4, true};
    if (start == "\xFF\xFE\0\0"sv)
        return {4, false};
    if (start.starts_with("\xFF\xFE") || (!zero(0) && zero(1) && !zero(2) && zero(3)))
        return {2, false};
    if (start.starts_with("\xFE\xFF") || (zero(0) && !zero(1) && zero(2) && !zero(3)))
        return {2, true};
    return {};
}

/// Each unit is converted alone. A surrogate pair comes out garbled, which no format minds: only titles and
/// comments can hold one.
class WideText final : public ByteStream {
public:
    WideText(std::unique_ptr<Input> input, Encoding encoding) : input_{std::move(input)}, encoding_{encoding} {}

    std::size_t read(std::span<char> into) override {
        if (converted_.empty() && input_->peek(encoding_.unit_size).size() == encoding_.unit_size) {
            while (input_->window().size() >= encoding_.unit_size)
                append(take_unit());
        }
        const auto size = converted_.copy(into.data(), into.size());
        converted_.erase(0, size);
        return size;
    }
    [[nodiscard]] std::string defect() const override { return input_->defect(); }

private:
    std::uint32_t take_unit() {
        std::uint32_t unit = 0;
        for (std::size_t place = 0; place < encoding_.unit_size; ++place) {
            const auto index = encoding_.big_endian ? place : encoding_.unit_size - 1 - place;
            unit = unit << 8 | static_cast<std::uint8_t>(input_->window()[index]);
        }
        input_->consume(encoding_.unit_size);
        return std::min(unit, 0xFFFFU);
    }

    void append(std::uint32_t unit) {
        const auto tail = [unit](int shift) { return static_cast<char>(0x80 | (unit >> shift & 0x3F)); };
        if (unit < 0x80)
            converted_ += static_cast<char>(unit);
        else if (unit < 0x800)
            converted_.append({static_cast<char>(0xC0 | unit >> 6), tail(0)});
        else
            converted_.append({static_cast<char>(0xE0 | unit >> 12), tail(6), tail(0)});
    }

    std::unique_ptr<Input> input_;
    Encoding encoding_;
    std::string converted_;
};

struct Replacement {
    std::string_view from;
    std::string_view to;
};

constexpr std::array<Replacement, 7> replacements{{
    {"\xEF\xBB\xBF", ""},  // a byte-order mark, also where files were joined
    {"\xE2\x80\x8B", ""},  // zero-width space
    {"\xC2\xA0", " "},     // no-break space
    {"\xE2\x80\xAF", " "}, // narrow no-break space
    {"\xE2\x80\x87", " "}, // figure space
    {"\xA0", " "},         // no-break space in the Windows and ISO code pages
    {"\x1A", ""},          // DOS's end of file
}};

bool is_ascii(char character) {
    return static_cast<std::uint8_t>(character) < 0x80;
}

/// Whether only line ends could need a change.
bool has_nothing_to_replace(std::string_view window) {
    using Words = std::uint64_t __attribute__((vector_size(16)));
    Words all_bits{};
    for (std::size_t offset = 0; offset < window.size(); offset += 2 * sizeof all_bits) {
        std::array<Words, 2> words;
        std::memcpy(&words, window.data() + offset, sizeof words); // within `Input::slack`
        all_bits |= words[0] | words[1];
    }
    return ((all_bits[0] | all_bits[1]) & 0x8080'8080'8080'8080) == 0 &&
           window.find('\x1A') == std::string_view::npos;
}

class PlainText final : public ByteStream {
public:
    explicit PlainText(std::unique_ptr<Input> input) : input_{std::move(input)} {}

    std::size_t read(std::span<char> into) override {
        std::size_t size = 0;
        while (size == 0 && !input_->peek(1).empty())
            size = copy_plain(into);
        return size;
    }
    [[nodiscard]] std::string defect() const override { return input_->defect(); }

private:
    std::size_t copy_plain(std::span<char> into) {
        if (std::exchange(after_return_, false) && input_->window().starts_with('\n'))
            input_->consume(1);
        const auto window = input_->window().substr(0, into.size());
        if (!has_nothing_to_replace(window))
            return copy_replacing(into);
        within_character_ = false;
        input_->consume(window.size());
        after_return_ = window.ends_with('\r');
        return copy_lines(window, into.data());
    }

    static std::size_t copy_lines(std::string_view text, char* const start) {
        char* out = start;
        for (auto end = text.find('\r'); end != std::string_view::npos; end = text.find('\r')) {
            out += text.copy(out, end);
            *out++ = '\n';
            text.remove_prefix(end + (text.substr(end + 1).starts_with('\n') ? 2 : 1));
        }
        return static_cast<std::size_t>(out - start) + text.copy(out, text.size());
    }

    std::size_t copy_replacing(std::span<char> into) {
        std::size_t size = 0;
        while (size < into.size() && !input_->window().empty()) {
            const char character = input_->window().front();
            const bool ends_crlf = std::exchange(after_return_, character == '\r') && character == '\n';
            if (const auto* replacement =
                    !is_ascii(character) || character == '\x1A' ? replacement_here() : nullptr) {
                size += replacement->to.copy(&into[size], 1);
                input_->consume(replacement->from.size());
                within_character_ = false;
                continue;
            }
            if (!ends_crlf)
                into[size++] = after_return_ ? '\n' : character;
            within_character_ = !is_ascii(character);
            input_->consume(1);
        }
        return size;
    }

    const Replacement* replacement_here() {
        if (within_character_ && input_->window().front() == '\xA0')
            return nullptr;
        for (const auto& replacement : replacements) {
            if (replacement.from.front() == input_->window().front() &&
                input_->peek(replacement.from.size()) == replacement.from)
                return &replacement;
        }
        return nullptr;
    }

    std::unique_ptr<Input> input_;
    bool after_return_ = false;
    /// After a byte outside ASCII, A0 is more likely the rest of a character than a space.
    bool within_character_ = false;
};

} // namespace

std::unique_ptr<Input> plain_text(std::unique_ptr<Input> input) {
    if (const auto encoding = detect_encoding(input->peek(4)); encoding.unit_size > 1)
        input = std::make_unique<Input>(std::make_unique<WideText>(std::move(input), encoding));
    return std::make_unique<Input>(std::make_unique<PlainText>(std::move(input)));
}

std::string read_text_file(const std::string& path, std::size_t limit) {
    const auto bytes = read_all(*open_stream(path), limit, path);
    return read_all(*plain_text(std::make_unique<Input>(memory_stream(bytes))), 2 * limit, path);
}

} // namespace canvolt
