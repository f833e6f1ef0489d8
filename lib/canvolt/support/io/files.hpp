#pragma once

#include <string>
#include <string_view>

namespace canvolt {

bool path_exists(const std::string& path);
/// With symbolic links resolved as far as the path exists.
std::string absolute_path(const std::string& path);
bool is_same_file(const std::string& first, const std::string& second);

/// Puts `content` at `path`, on disk, in one step: a crash leaves the old file or the new one.
void replace_file(const std::string& path, std::string_view content);
/// As `replace_file`, but the old content goes even if the new cannot be written, as on a full disk.
void replace_or_empty_file(const std::string& path, std::string_view content);
/// Appends one line, whole or not at all, and writes it through to the disk. Several processes may do so at
/// once.
void append_line(const std::string& path, std::string_view line);
/// Writes a new file through to the disk. Returns false if `path` exists.
[[nodiscard]] bool create_file(const std::string& path, std::string_view content);

/// Where canvolt keeps what a second run needs: `$XDG_STATE_HOME/canvolt` or `~/.local/state/canvolt`.
std::string state_folder();
void create_folders(const std::string& path);

} // namespace canvolt
