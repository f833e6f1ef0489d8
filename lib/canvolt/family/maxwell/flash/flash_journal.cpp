#include "canvolt/family/maxwell/flash/flash_journal.hpp"

#include "canvolt/firmware/image_file.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/plain_text.hpp"

#include <cstdio>
#include <filesystem>

namespace canvolt::maxwell {
namespace {

constexpr std::string_view heading_line = "# canvolt-flash 1";
/// The heading, the serial, the label and the version. Each comment after them is a key and a value.
constexpr std::size_t fixed_lines = 4;
/// Three images of the largest memory, at under four letters a byte.
constexpr std::size_t largest_record = 3 * (4 * largest_memory);

using Entries = std::map<std::string_view, std::string>;

/// If a key comes several times, its values are the lines of one text. Lines that are not comments get the
/// empty key.
Entries entries_in(std::span<const std::string_view> lines) {
    Entries entries;
    for (auto line : lines) {
        const auto key = line.starts_with('#') && take_word(line) == "#" ? take_word(line) : "";
        auto& value = entries[key];
        value.append(value.empty() ? "" : "\n").append(trim(line));
    }
    return entries;
}

Image image_in(const std::string& records, std::string_view name) {
    if (records.empty() || trim(cut(records, '\n').before) == cut(to_intel_hex({}), '\n').before)
        return {};
    return parse_image(records, std::string{name}, {largest_memory, "out of range"}).image;
}

FlashRecord parse_record(std::string_view content) {
    const auto lines = split(content, '\n');
    if (lines.size() <= fixed_lines || lines[0] != heading_line)
        fail(Status::io, "its heading is missing");
    const auto fixed = [&](std::size_t line) {
        return std::string{trim(cut(lines[line], '#').after.value_or(""))};
    };
    auto entries = entries_in(std::span{lines}.subspan(fixed_lines));
    if (entries[""].empty())
        fail(Status::io, "its end is missing");

    FlashRecord record{fixed(1), fixed(2), fixed(3), image_in(entries[""], "original")};
    if (entries.contains("writing") || !record.original.empty())
        record.writing = entries["writing"] == "eeprom" ? Space::eeprom : Space::flash;
    record.found = image_in(entries["found"], "found");
    record.wanted = image_in(entries["wanted"], "wanted");
    record.page_size = std::min<std::size_t>(to_unsigned(entries["page-size"]).value_or(0), largest_page);
    if (entries.contains("addressing"))
        record.word_addresses = entries["addressing"] == "words";
    record.eeprom_start = hex_to_bytes(entries["eeprom-start"]).value_or(Bytes{});
    return record;
}

std::string as_comments(std::string_view key, const Image& image) {
    std::string comments;
    const auto records = image.empty() ? "" : to_intel_hex(image);
    for (const auto line : split(records, '\n'))
        comments += line.empty() ? "" : text("# {} {}\n", key, line);
    return comments;
}

std::string to_text(const FlashRecord& record) {
    auto content = text("{}\n# {}\n# {}\n# {}\n", heading_line, record.serial, record.label, record.firmware);
    if (record.writing)
        content += text("# writing {}\n# page-size {}\n# eeprom-start {}\n",
                        record.writing == Space::eeprom ? "eeprom" : "flash", record.page_size,
                        hex(record.eeprom_start));
    if (record.word_addresses)
        content += text("# addressing {}\n", *record.word_addresses ? "words" : "bytes");
    return content + as_comments("found", record.found) + as_comments("wanted", record.wanted) +
           to_intel_hex(record.original);
}

std::vector<std::string> paths_starting_with(const std::filesystem::path& start) {
    std::vector<std::string> paths;
    std::error_code no_folder;
    for (const auto& entry : std::filesystem::directory_iterator{start.parent_path(), no_folder}) {
        if (entry.path().filename().string().starts_with(start.filename().string()))
            paths.push_back(entry.path().string());
    }
    std::ranges::sort(paths);
    return paths;
}

} // namespace

FlashJournal::FlashJournal(const std::string& prefix, unsigned module)
    : path_{prefix.empty() ? "" : text("{}-maxwell-{}.hex", prefix, module)} {
    if (path_.empty() || !path_exists(path_))
        return;
    const auto content = read_text_file(path_, largest_record);
    try {
        record_ = parse_record(content);
    } catch (const Error& error) {
        fail(Status::io,
             "{}, the journal of an unfinished flash, is damaged ({}); delete it and restore the backup", path_,
             error.what());
    }
}

void FlashJournal::save(FlashRecord record) {
    if (!path_.empty()) {
        create_folders(path_.substr(0, path_.rfind('/')));
        replace_file(path_, to_text(record));
    }
    record_ = std::move(record);
}

void FlashJournal::remove() {
    if (!path_.empty())
        static_cast<void>(std::remove(path_.c_str()));
    record_ = {};
}

void FlashJournal::set_aside(const Session& session) {
    if (record_.writing && !path_.empty()) {
        const std::string owner = record_.serial.empty() ? "unknown" : record_.serial;
        const auto kept = create_numbered_hex_file(start_of_kept_paths() + owner + ".hex", to_text(record_));
        session.notify(text("the write to the module with serial {} is still unfinished, so do not start that "
                            "module; its journal is now {}",
                            owner, kept));
    }
    remove();
}

std::vector<KeptRecord> FlashJournal::kept_records() const {
    std::vector<KeptRecord> kept;
    if (path_.empty())
        return kept;
    for (const auto& path : paths_starting_with(start_of_kept_paths())) {
        try {
            kept.push_back({path, parse_record(read_text_file(path, largest_record))});
        } catch (const Error&) {
            continue; // a damaged record must not stop another module's repair
        }
    }
    return kept;
}

void FlashJournal::take_back(const KeptRecord& kept, const Session& session) {
    set_aside(session);
    save(kept.record);
    static_cast<void>(std::remove(kept.path.c_str()));
}

} // namespace canvolt::maxwell
