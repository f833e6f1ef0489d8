#include "canvolt/view/explanation/explanation.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/record/printer.hpp"
#include "canvolt/support/text.hpp"

#include <utility>

namespace canvolt {
namespace {

constexpr std::size_t line_width = 80;

/// `label`, and then the words in a column that starts `indent` characters in.
std::string paragraph(std::string_view label, std::size_t indent, std::string_view words) {
    std::string lines;
    auto line = text("{:{}}", label, indent - 1);
    for (auto word = take_word(words); !word.empty(); word = take_word(words)) {
        const auto is_label_too_long = lines.empty() && line.size() == label.size() && label.size() >= indent;
        if (is_label_too_long || (line.size() >= indent && line.size() + 1 + word.size() > line_width))
            lines += std::exchange(line, std::string(indent - 1, ' ')) + '\n';
        line.append(" ").append(word);
    }
    return lines + line + '\n';
}

std::string as_sentence(std::string_view words) {
    return upper(words.substr(0, 1)).append(words.substr(1)).append(".");
}

template <typename Items, typename Show>
std::string joined(const Items& items, std::string_view separator, Show show) {
    std::vector<std::string> parts;
    std::ranges::transform(items, std::back_inserter(parts), show);
    return join(parts, separator);
}

std::string text_or_null(std::string_view words) {
    return words.empty() ? "null" : json_string(words);
}

std::string_view number_or_null(std::string_view digits) {
    return digits.empty() ? "null" : digits;
}

std::string_view meaning_in(const Record& record, Term::Kind kind, std::string_view name) {
    const auto* term = glossary_of(record.device.family).find(kind, name);
    return term != nullptr ? term->meaning : "";
}

std::string device_name(const Record& record) {
    return record.device.family.empty() ? "bus" : to_string(record.device);
}

// Frames.

std::string hex_of(const Frame& frame, const FieldOrigin& origin) {
    return joined(origin.bytes, " ", [&frame](unsigned byte) { return text("{:02X}", frame.data[byte]); });
}

std::string place_of(const FieldOrigin& origin) {
    const auto& bytes = origin.bytes;
    if (origin.bits && origin.bits->first == origin.bits->second)
        return text("{} bit {}", bytes.front(), origin.bits->first);
    if (origin.bits)
        return text("{} bits {}-{}", bytes.front(), origin.bits->first, origin.bits->second);
    return joined(bytes, ",", [](unsigned byte) { return std::to_string(byte); });
}

std::string scale_of(const FieldOrigin& origin, std::string_view unit) {
    if (origin.factor.empty() || (origin.factor == "1" && origin.offset == "0" && unit.empty()))
        return {};
    return text("{}{}{}{}", origin.factor, unit.empty() ? "" : " ", unit,
                origin.offset == "0" ? "" : text(", offset {}", origin.offset));
}

/// The value comes last, since a list of alarms can be long.
std::string field_table(const Frame& frame, const FrameReading& reading) {
    using Row = std::array<std::string, 6>;
    std::vector<Row> rows{{"KEY", "BYTES", "HEX", "RAW", "SCALE", "VALUE"}};
    auto next_origin = reading.origins.begin();
    for (const auto& field : reading.record.fields()) {
        const auto& origin = *next_origin++;
        if (reading.record.find(text("suspect_{}", field.key.view())) != nullptr)
            continue; // Its value has a row under that key.
        const auto value = reading.record.value_of(field);
        rows.push_back({std::string{field.key.view()}, place_of(origin), hex_of(frame, origin), origin.raw,
                        scale_of(origin, field.key.unit()), value.empty() ? "none" : value});
    }
    std::array<std::size_t, 5> widths{};
    for (const auto& row : rows) {
        for (std::size_t column = 0; column < widths.size(); ++column)
            widths[column] = std::max(widths[column], row[column].size());
    }
    std::string lines;
    for (const auto& row : rows) {
        for (std::size_t column = 0; column < widths.size(); ++column)
            lines += text("  {:{}}", row[column], widths[column]);
        lines += text("  {}\n", row.back());
    }
    return rows.size() > 1 ? lines : "";
}

std::string reading_as_text(const Frame& frame, const FrameReading& reading) {
    const auto& record = reading.record;
    if (reading.likelihood == FrameReading::Likelihood::ruled_out)
        return text("{}: ruled out\n{}", device_name(record), paragraph("", 2, as_sentence(reading.reason)));
    auto lines = text("{} {}{}: {}\n", device_name(record), record.message,
                      record.request ? " (from the host)" : "", to_string(reading.likelihood));
    if (!reading.reason.empty())
        lines += paragraph("", 2, as_sentence(reading.reason));
    if (const auto meaning = meaning_in(record, Term::Kind::message, record.message); !meaning.empty())
        lines += paragraph("", 2, meaning);
    lines += field_table(frame, reading);
    const auto alarms = reading.likelihood < FrameReading::Likelihood::unlikely ? record["alarms"] : "";
    for (const auto alarm : split(alarms, ',')) {
        if (const auto meaning = meaning_in(record, Term::Kind::alarm, alarm); !meaning.empty())
            lines += paragraph("  *", 4, text("{}: {}", alarm, meaning));
    }
    for (const auto& note : reading.notes)
        lines += paragraph("  *", 4, as_sentence(note));
    return lines;
}

std::string values_as_json(Record record) {
    record.request = false;
    return json_of_fields(record);
}

std::string field_as_json(const Frame& frame, const FrameReading& reading, std::size_t index) {
    const auto& field = reading.record.fields()[index];
    const auto& origin = reading.origins.at(index);
    Record named;
    named.add_readable("key", field.key.view()).add_copy("value", reading.record, field);
    auto members = json_of_fields(named);
    members.pop_back();
    return text(
        R"({},"bytes":[{}],"bits":{},"hex":{},"raw":{},"scale":{},"offset":{},"unit":{},"meaning":{}}})",
        members, joined(origin.bytes, ",", [](unsigned byte) { return std::to_string(byte); }),
        origin.bits ? text("[{},{}]", origin.bits->first, origin.bits->second) : "null",
        text_or_null(hex_of(frame, origin)), number_or_null(origin.raw), number_or_null(origin.factor),
        number_or_null(origin.offset), text_or_null(field.key.unit()),
        text_or_null(meaning_in(reading.record, Term::Kind::key, field.key.view())));
}

// Terms.

std::string_view severity_of(const Term& term) {
    return term.is_error() ? "error" : term.severity == Term::Severity::warning ? "warning" : "";
}

std::string term_as_text(const TermEntry& entry) {
    constexpr std::size_t indent = 13;
    const auto& term = *entry.term;
    const auto severity = severity_of(term);
    auto lines = text("{} {} {}{}\n", entry.family, to_string(term.kind), term.name,
                      severity.empty() ? "" : text(" ({})", severity));
    const auto add = [&lines](std::string_view label, std::string_view words, std::string_view if_silent = {}) {
        if (!words.empty() || !if_silent.empty())
            lines += paragraph(text("  {}:", label), indent, words.empty() ? if_silent : words);
    };
    add("Meaning", term.meaning);
    const auto& glossary = glossary_of(entry.family);
    if (term.kind == Term::Kind::alarm) {
        const auto causes = joined(glossary.causes_of(term.name), ", ",
                                   [](const Term* cause) { return std::string{cause->name}; });
        add("Threshold", threshold_text(term), causes.empty() ? "The source gives none." : "");
        add("Causes", causes);
        add("Remedy", term.remedy, "The source gives none.");
    }
    add(term.kind == Term::Kind::message ? "Keys" : "Messages", join(entry.related));
    add("Section", term.section, "The source does not describe it.");
    add("Source", glossary.document());
    return lines;
}

std::string threshold_as_json(const Threshold& threshold) {
    return text(
        R"({{"key":"{}","direction":"{}","bound":{},"setting":{},"vendor_parameter":{}}})", threshold.key,
        split("above at_or_above below at_or_below", ' ').at(static_cast<std::size_t>(threshold.direction)),
        to_string(threshold.bound), text_or_null(threshold.setting), text_or_null(threshold.vendor_parameter));
}

} // namespace

std::string readings_as_text(const Frame& frame, std::span<const FrameReading> readings) {
    auto lines = to_string(frame) + '\n';
    for (const auto& reading : readings)
        lines += '\n' + reading_as_text(frame, reading);
    return lines;
}

std::string readings_as_json(const Frame& frame, std::span<const FrameReading> readings) {
    std::string lines;
    for (const auto& reading : readings) {
        const auto& record = reading.record;
        std::vector<std::string> fields;
        for (std::size_t index = 0; index < record.fields().size(); ++index)
            fields.push_back(field_as_json(frame, reading, index));
        lines += text(R"({{"frame":"{}","device":{},"message":{},"request":{},"likelihood":"{}","reason":{},)"
                      R"("meaning":{},"values":{},"fields":[{}],"notes":[{}]}})"
                      "\n",
                      to_string(frame), json_string(device_name(record)), text_or_null(record.message),
                      record.request, to_string(reading.likelihood), text_or_null(reading.reason),
                      text_or_null(meaning_in(record, Term::Kind::message, record.message)),
                      values_as_json(record), join(fields, ","), joined(reading.notes, ",", json_string));
    }
    return lines;
}

std::string terms_as_text(std::span<const TermEntry> entries) {
    return joined(entries, "\n", term_as_text);
}

std::string terms_as_list(std::span<const TermEntry> entries) {
    constexpr std::size_t indent = 28;
    const auto family = entries.front().family;
    auto lines = paragraph("Source:", 8, glossary_of(family).document());
    std::optional<Term::Kind> kind;
    for (const auto& entry : entries) {
        if (std::exchange(kind, entry.term->kind) != entry.term->kind)
            lines += text("\n{}S\n", upper(to_string(entry.term->kind)));
        lines += paragraph(text("  {}", entry.term->name), indent, entry.term->meaning);
    }
    return lines + text("\nFor a threshold, a remedy and the section, run: canvolt explain {} NAME\n", family);
}

std::string terms_as_json(std::span<const TermEntry> entries) {
    std::string lines;
    for (const auto& [family, term, related] : entries) {
        lines += text(R"({{"family":"{}","kind":"{}","name":"{}","meaning":{},)", family, to_string(term->kind),
                      term->name, json_string(term->meaning));
        if (term->kind == Term::Kind::alarm)
            lines += text(
                R"("severity":{},"threshold":{},"thresholds":[{}],"remedy":{},"summary":{},"latch_of":{},)",
                text_or_null(severity_of(*term)), text_or_null(threshold_text(*term)),
                joined(term->thresholds, ",", threshold_as_json), text_or_null(term->remedy),
                text_or_null(term->summary), text_or_null(term->latch_of));
        lines +=
            text(R"("{}":[{}],"section":{},"source":{}}})"
                 "\n",
                 term->kind == Term::Kind::message ? "keys" : "messages", joined(related, ",", json_string),
                 text_or_null(term->section), json_string(glossary_of(family).document()));
    }
    return lines;
}

} // namespace canvolt
