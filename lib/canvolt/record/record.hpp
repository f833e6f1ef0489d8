#pragma once

#include "canvolt/can/frame.hpp"
#include "canvolt/record/decimal.hpp"
#include "canvolt/record/device.hpp"
#include "canvolt/record/key.hpp"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace canvolt {

struct Field {
    enum class Kind : std::uint8_t {
        null,
        boolean,
        number,
        text,
        /// A text that stands for a number, which limits and plots can use: a state of an enumeration.
        numbered_text,
        names,
        numbers,
    };

    explicit Field(const Key& name) : key{name} {}

    Key key;
    std::int64_t count = 0;
    /// Where the text, or the list with commas between its items, lies in the record. A number has a text
    /// where `count` and `decimals` may only come near it.
    std::uint32_t text_start = 0;
    std::uint16_t text_size = 0;
    Kind kind = Kind::null;
    std::int8_t decimals = 0;

    [[nodiscard]] Decimal number() const { return {count, decimals}; }
    [[nodiscard]] bool has_number() const { return kind == Kind::number || kind == Kind::numbered_text; }
    [[nodiscard]] bool is_list() const { return kind == Kind::names || kind == Kind::numbers; }
};

/// What one device said or had done to it: the unit of all output. A record that is cleared and filled again
/// keeps its memory, so decoding allocates nothing.
class Record {
public:
    /// As the log or the bus states it.
    Time time = no_time;
    /// The same moment without the jumps of the logger's clock; use it for every duration. The `Decoder` sets
    /// it.
    Time steady = no_time;
    std::string_view bus;
    std::optional<CanId> id;
    Device device;
    /// A literal, in lower case with underscores; or a `declared_text`, if the device has no address.
    std::string_view message;
    bool request = false;
    /// A request that changes the device, and does not only ask.
    bool is_command = false;
    /// It tells nothing about the state that the device is in.
    bool transient = false;
    /// Tells apart the records of a multiplexed message, which hold different keys.
    std::uint32_t page = 0;
    /// The sender's address, for a J1939 message of a DBC file. Several senders count as one device.
    std::optional<std::uint8_t> j1939_source;
    /// What is wrong with its frame, as a literal; null if nothing is. The numbers that this affects have been
    /// moved by `mark_suspect`, so every value that is still under its own key can be used.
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
    /// A number that a `Decimal` may be too small for, as JSON writes it. It is printed with these digits.
    Record& add_digits(const Key& key, std::string_view digits);
    /// The text is made `readable`, so that no printer ever meets a control character.
    Record& add_text(const Key& key, std::string_view value);
    /// For a text that is `readable` already. With a number, it is a `numbered_text`.
    Record& add_readable(const Key& key, std::string_view value, std::optional<Decimal> number = {});
    Record& add_hex(const Key& key, std::span<const std::uint8_t> bytes);
    /// Starts a list of names or numbers, for `add_item`.
    Record& add_list(const Key& key, Field::Kind kind) { return add(key, kind, {}); }
    Record& add_names(const Key& key) { return add_list(key, Field::Kind::names); }
    /// Adds to the list that was started last. A name holds only letters, digits and underscores.
    Record& add_item(std::string_view name);
    /// A list of numbers: `first` for bit 0, and so on.
    Record& add_set_bits(const Key& key, std::uint64_t bits, unsigned first = 1);
    /// Copies a field of another record.
    Record& add_copy(const Record& source, const Field& field) { return add_copy(field.key, source, field); }
    Record& add_copy(const Key& key, const Record& source, const Field& field);

    /// Makes a field null, and appends its number under `Key::suspect`. The other fields keep their places.
    void mark_suspect(std::size_t index);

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
        field.decimals = static_cast<std::int8_t>(value.decimals);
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
