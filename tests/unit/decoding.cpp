#include "decoding.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/decode/decoder.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt::test {

Frame frame(std::string_view compact) {
    const auto parsed = to_frame(compact);
    if (!parsed)
        throw std::invalid_argument{text("bad frame in a test: {}", compact)};
    return *parsed;
}

std::string line_of(const Record& record) {
    auto line = text("{} {}{}", to_string(record.device), record.request ? ">" : "", record.message);
    for (const auto& field : record.fields())
        line += text(" {}={}", field.key.view(), record.value_of(field));
    return line;
}

std::string Decoded::lines() const {
    Texts all;
    for (const auto& record : records)
        all.push_back(line_of(record));
    return join(all, "\n");
}

std::string Decoded::devices() const {
    std::set<std::string> names;
    for (const auto& record : records)
        names.insert(to_string(record.device));
    return join({names.begin(), names.end()}, " ");
}

Decoded decode_all(const std::string& family, std::string_view frames) {
    const Families families{family.empty() ? Texts{} : Texts{family}};
    Collector collector;
    Texts hints;
    Decoder decoder{families, collector, [&hints](const Diagnostic& hint) { hints.push_back(hint.message); }};
    for (auto word = take_word(frames); !word.empty(); word = take_word(frames))
        decoder.take(frame(word));
    decoder.finish();
    return {collector.records, hints, decoder.tally().undecoded};
}

std::string each_bit(const std::string& family, std::string_view compact, unsigned byte, std::string_view key) {
    Texts values;
    for (unsigned number = 0; number < 8; ++number) {
        auto changed = frame(compact);
        changed.data.at(byte) = static_cast<std::uint8_t>(1U << number);
        const auto found = value(family, to_string(changed), key);
        values.push_back(found.empty() ? "-" : found);
    }
    return join(values, " ");
}

} // namespace canvolt::test
