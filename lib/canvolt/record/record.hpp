#pragma once

#include "canvolt/can/frame.hpp"
#include "canvolt/record/device.hpp"
#include "canvolt/record/key.hpp"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace canvolt {

/// A number with the digits of its resolution: `count` × 10^-`decimals`.
struct Decimal {
    std::int64_t count = 0;
    int decimals = 0;

    [[nodiscard]] double value() const;
};

std::string to_string(Decimal number);

struct Field {
    enum class Kind : std::uint8_t { null, boolean, number, text, names, numbers };

    explicit Field(const Key& name) : key{name} {}

    Key key;
    std::int64_t count = 0;
    /// Where the text, or the list with commas between its items, lies in the record.
    std::uint32_t text_start = 0;
    std::uint16_t text_size = 0;
    Kind kind = Kind::null;
    std::uint8_t decimals = 0;

    [[nodiscard]] Decimal number() const { return {count, decimals}; }
    [[nodiscard]] bool is_list() const { return kind == Kind::names || kind == Kind::numbers; }
};

/// What one device said or had done to it: the unit of all output. A record that is cleared and filled again
/// keeps its memory, so decoding allocates nothing.
class Record {
public:
    Time time = no_time;
    std::string_view bus;
    std::optional<CanId> id;
    Device device;
    /// A literal, in lower case with underscores.
    std::string_view message;
    bool request = false;
    /// It tells nothing about the state that the device is in.
    bool transient = false;
    /// Why its numbers cannot all be true, as a literal; null if they can. Its alarms count all the same.
    const char* flaw = nullptr;

    Record() = default;
    Record(Device about, std::string_view name) : device{about}, message{name} {}

    void clear_fields() {
        fields_.clear();
        text_.clear();
    }

    Record& add_null(const Key& key) { return add(key, Field::Kind::null, {}); }
    Record& add_boolean(const Key& key, bool value) { return add(key, Field::Kind::boolean, {value ? 1 : 0}); }
    Record& add_number(const Key& key, Decimal value) { return add(key, Field::Kind::number, value); }
    Record& add_integer(const Key& key, std::int64_t value) { return add_number(key, {value}); }
    /// Bytes outside printable ASCII become `\xNN`, so that no printer ever meets one.
    Record& add_text(const Key& key, std::string_view value);
    Record& add_hex(const Key& key, std::span<const std::uint8_t> bytes);
    /// Starts a list of names or numbers, for `add_item`.
    Record& add_list(const Key& key, Field::Kind kind) { return add(key, kind, {}); }
    Record& add_names(const Key& key) { return add_list(key, Field::Kind::names); }
    /// Adds to the list that was started last. A name holds only letters, digits and underscores.
    Record& add_item(std::string_view name);
    /// A list of numbers: `first` for bit 0, and so on.
    Record& add_set_bits(const Key& key, std::uint64_t bits, unsigned first = 1);
    /// Copies a field of another record.
    Record& add_copy(const Record& source, const Field& field);

    [[nodiscard]] std::span<const Field> fields() const { return fields_; }
    [[nodiscard]] const Field* find(std::string_view key) const;
    [[nodiscard]] std::string_view text_of(const Field& field) const {
        return {text_.data() + field.text_start, field.text_size};
    }
    [[nodiscard]] std::size_t text_size() const { return text_.size(); }

    [[nodiscard]] std::optional<Decimal> number(std::string_view key) const;
    /// Any value as plain text: `3.329`, `true`, `null`, `a,b`.
    [[nodiscard]] std::string value_of(const Field& field) const;
    /// Empty when there is no such key.
    [[nodiscard]] std::string operator[](std::string_view key) const;

private:
    Record& add(const Key& key, Field::Kind kind, Decimal value) {
        // In place: copying a field that was just put together stalls the processor.
        auto& field = fields_.emplace_back(key);
        field.count = value.count;
        field.text_start = static_cast<std::uint32_t>(text_.size());
        field.kind = kind;
        field.decimals = static_cast<std::uint8_t>(value.decimals);
        return *this;
    }
    Record& close_text();

    std::vector<Field> fields_;
    std::string text_;
};

class RecordSink {
public:
    virtual ~RecordSink() = default;
    /// The record is valid only during the call.
    virtual void take(const Record& record) = 0;
};

} // namespace canvolt
