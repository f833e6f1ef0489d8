#pragma once

#include "canvolt/record/record.hpp"

#include <doctest/doctest.h>

#include <ostream>
#include <string>
#include <vector>

namespace canvolt::test {

using Texts = std::vector<std::string>;

struct Collector final : RecordSink {
    void take(const Record& record) override { records.push_back(record); }
    std::vector<Record> records;
};

Frame frame(std::string_view compact);

/// `device message key=value ...`, with `>` before a request's message.
std::string line_of(const Record& record);

struct Decoded {
    std::vector<Record> records;
    Texts hints;
    std::uint64_t undecoded;

    /// One line for each record.
    [[nodiscard]] std::string lines() const;
    /// The devices that have records, sorted, with blanks between them.
    [[nodiscard]] std::string devices() const;
};

/// Decodes compact frames with blanks between them. An empty `family` leaves it to detection.
Decoded decode_all(const std::string& family, std::string_view frames);

inline std::string decode(const std::string& family, std::string_view frames) {
    return decode_all(family, frames).lines();
}

/// The value in the last record.
inline std::string value(const std::string& family, std::string_view frames, std::string_view key) {
    const auto records = decode_all(family, frames).records;
    return records.empty() ? "no record" : records.back()[key];
}

/// Sets each bit of one byte in turn, from bit 0, and gives the key's values with blanks between them.
/// `-` stands for an empty list.
std::string each_bit(const std::string& family, std::string_view compact, unsigned byte, std::string_view key);

} // namespace canvolt::test
