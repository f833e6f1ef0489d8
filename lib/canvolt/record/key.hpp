#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>

namespace canvolt {

/// In bytes, for a name or a unit from a user's file. Vector's tools stop at 128 characters.
constexpr std::size_t longest_declared_text = 256;
/// Leaves room for the number that tells two equal names apart.
constexpr std::size_t longest_numbered_name = longest_declared_text - 12;

/// Bytes from a user's file as printers take them: `readable` UTF-8, cut to `longest_declared_text`.
std::string declared_text(std::string_view raw);

struct KeyName {
    explicit KeyName(std::string words);

    std::string text;
    /// No format needs to escape it.
    bool is_word;
};

/// A key that a user's file declares. Each part is a `declared_text`.
struct KeyDeclaration {
    KeyName name;
    /// `message.name` where other messages of the device have that name too; otherwise `name`.
    KeyName unique_name;
    std::string unit;
    /// Whether the signal may stand for the device's voltage, current or temperature, by its unit alone.
    enum class Standing : std::uint8_t {
        /// No other signal of the file has this unit.
        only_one_in_its_unit,
        /// A battery's charge limit is in volts too, so a signal like this is shown only under its own name.
        one_of_several,
        /// The user has said which signals those are, and they come under the common keys.
        replaced_by_roles,
    } standing = Standing::one_of_several;
};

/// A field's name, ending in its unit: `voltage_V`. It is held in place, so that it can be built at compile
/// time and copied without a branch.
///
/// A declared key refers to its declaration instead. Its unit is no part of its name, and it equals none of
/// canvolt's own keys, since a user's `serial` or `present` need not mean what those do.
class Key {
public:
    static constexpr std::size_t capacity = 38;

    constexpr Key() = default;
    constexpr Key(const char* name) : Key{std::string_view{name}} {} // NOLINT(google-explicit-constructor)
    constexpr explicit Key(std::string_view name, std::string_view unit = {}) {
        append(name);
        append_unit(unit);
    }
    /// `cell_12_V` from "cell", 12 and "V".
    constexpr Key(std::string_view stem, unsigned number, std::string_view unit) {
        append(stem);
        append("_");
        for (unsigned place = 1000; place > 0; place /= 10) {
            if (number >= place || place == 1)
                append(std::string_view{"0123456789"}.substr(number / place % 10, 1));
        }
        append_unit(unit);
    }

    /// `declaration` must outlive every copy of the key.
    explicit Key(const KeyDeclaration& declaration) : size_{declared} {
        const void* address = &declaration;
        std::memcpy(text_.data(), &address, sizeof address);
    }

    [[nodiscard]] constexpr bool is_declared() const { return size_ >= declared; }
    /// The same key, named so that no other of its device has that name. For where messages are merged.
    [[nodiscard]] constexpr Key unique() const {
        auto result = *this;
        result.size_ = is_declared() ? declared_unique : size_;
        return result;
    }

    /// Where a number goes that its sensor cannot give: `suspect_cell_18_V`. Not for a declared key.
    [[nodiscard]] constexpr Key suspect() const {
        Key result{suspect_prefix};
        result.append(view());
        result.unit_size_ = unit_size_;
        return result;
    }
    [[nodiscard]] constexpr bool is_suspect() const {
        return !is_declared() && view().starts_with(suspect_prefix);
    }

    [[nodiscard]] constexpr std::string_view view() const {
        return is_declared() ? std::string_view{declared_name().text} : std::string_view{text_.data(), size_};
    }
    [[nodiscard]] constexpr std::string_view unit() const {
        return is_declared() ? std::string_view{declaration().unit} : view().substr(size_ - unit_size_);
    }
    /// What tells the quantity from the device's others, whatever its unit.
    [[nodiscard]] constexpr std::string_view stem() const {
        if (is_declared())
            return declaration().unique_name.text;
        return view().substr(0, unit_size_ == 0 ? size_ : size_ - unit_size_ - 1U);
    }
    /// Only for a declared key.
    [[nodiscard]] const KeyName& declared_name() const {
        return size_ == declared ? declaration().name : declaration().unique_name;
    }
    /// Only for a declared key.
    [[nodiscard]] KeyDeclaration::Standing standing() const { return declaration().standing; }
    /// The text, padded to `capacity`. Not for a declared key.
    [[nodiscard]] constexpr const char* padded() const { return text_.data(); }

    friend constexpr bool operator==(const Key& left, const Key& right) {
        return left.size_ == right.size_ && left.view() == right.view();
    }

private:
    static constexpr std::string_view suspect_prefix = "suspect_";
    /// In place of a size.
    static constexpr std::uint8_t declared = 0xFE;
    static constexpr std::uint8_t declared_unique = 0xFF;

    [[nodiscard]] const KeyDeclaration& declaration() const {
        const void* address = nullptr;
        std::memcpy(&address, text_.data(), sizeof address);
        return *static_cast<const KeyDeclaration*>(address);
    }

    constexpr void append(std::string_view part) {
        if (part.size() > capacity - size_)
            throw std::length_error{"a key is too long"};
        std::copy(part.begin(), part.end(), text_.begin() + size_);
        size_ = static_cast<std::uint8_t>(size_ + part.size());
    }
    constexpr void append_unit(std::string_view unit) {
        if (unit.empty())
            return;
        append("_");
        append(unit);
        unit_size_ = static_cast<std::uint8_t>(unit.size());
    }

    std::array<char, capacity> text_{};
    std::uint8_t size_ = 0;
    std::uint8_t unit_size_ = 0;
};

} // namespace canvolt
