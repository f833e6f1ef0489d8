#include "canvolt/family/maxwell/flash_journal.hpp"

#include "canvolt/firmware/image_file.hpp"
#include "canvolt/support/files.hpp"
#include "canvolt/support/plain_text.hpp"

#include <cstdio>

namespace canvolt::maxwell {
namespace {

/// As comments, so that the file is an image that `flash` can restore.
constexpr std::string_view heading_line = "# canvolt-flash 1";

} // namespace

FlashJournal::FlashJournal(const std::string& prefix, unsigned module)
    : path_{prefix.empty() ? "" : text("{}-maxwell-{}.hex", prefix, module)} {
    if (path_.empty() || !path_exists(path_))
        return;
    const auto content = read_text_file(path_, largest_image_file);
    const auto lines = split(content, '\n');
    if (lines.size() < 5 || lines[0] != heading_line)
        fail(Status::io, "{}, the record of an unfinished flash, is damaged; restore the backup or delete it",
             path_);
    serial = trim(cut(lines[1], '#').after.value_or(""));
    label = trim(cut(lines[2], '#').after.value_or(""));
    firmware = trim(cut(lines[3], '#').after.value_or(""));
    if (lines.size() > 6)
        original = parse_image(content, path_, {largest_memory, "out of range"}).image;
}

void FlashJournal::save() const {
    if (path_.empty())
        return;
    create_folders(path_.substr(0, path_.rfind('/')));
    replace_file(
        path_, text("{}\n# {}\n# {}\n# {}\n{}", heading_line, serial, label, firmware, to_intel_hex(original)));
}

void FlashJournal::remove() const {
    if (!path_.empty())
        static_cast<void>(std::remove(path_.c_str()));
}

} // namespace canvolt::maxwell
