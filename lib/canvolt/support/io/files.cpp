#include "canvolt/support/io/files.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/io/descriptor.hpp"

#include <cerrno>
#include <cstdlib>
#include <fcntl.h>
#include <filesystem>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

namespace canvolt {
namespace {

namespace fs = std::filesystem;

void write_and_sync(const Descriptor& file, const std::string& path, std::string_view content,
                    const std::string& to_remove) {
    if (file && write_all(file.get(), content) && ::fsync(file.get()) == 0)
        return;
    const int cause = errno;
    if (file)
        ::unlink(to_remove.c_str());
    errno = cause;
    fail_with_errno("cannot write " + path);
}

void sync_folder_of(const std::string& path) {
    const Descriptor folder{::open(fs::path{absolute_path(path)}.parent_path().c_str(), O_RDONLY | O_CLOEXEC)};
    ::fsync(folder.get());
}

} // namespace

bool path_exists(const std::string& path) {
    return ::access(path.c_str(), F_OK) == 0;
}

std::string absolute_path(const std::string& path) {
    std::error_code failure;
    const auto resolved = fs::weakly_canonical(fs::absolute(path, failure), failure);
    return failure ? path : resolved.string();
}

bool is_same_file(const std::string& first, const std::string& second) {
    std::error_code ignored;
    return fs::is_regular_file(first, ignored) && fs::equivalent(first, second, ignored);
}

void replace_file(const std::string& path, std::string_view content) {
    struct stat old {};
    const bool exists = ::stat(path.c_str(), &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) { // /dev/stdout, a pipe
        if (!write_all(open_file(path, O_WRONLY).get(), content))
            fail_with_errno("cannot write " + path);
        return;
    }
    const auto target = absolute_path(path);
    const auto draft = text("{}.{}.new", target, ::getpid());
    const Descriptor file{::open(draft.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666)};
    if (exists && file)
        ::fchmod(file.get(), old.st_mode & 0777);
    write_and_sync(file, path, content, draft);
    if (::rename(draft.c_str(), target.c_str()) != 0)
        fail_with_errno("cannot write " + path);
    sync_folder_of(target);
}

void replace_or_empty_file(const std::string& path, std::string_view content) {
    try {
        replace_file(path, content);
    } catch (const Error&) {
        // Truncating needs neither free space nor permission to change the folder.
        if (std::error_code ignored; fs::is_regular_file(path, ignored) && ::truncate(path.c_str(), 0) != 0)
            ::unlink(path.c_str());
        throw;
    }
}

void append_line(const std::string& path, std::string_view line) {
    const auto file = open_file(path, O_WRONLY | O_CREAT | O_APPEND);
    // O_APPEND alone is not enough on NFS, nor for taking back half a line.
    while (::flock(file.get(), LOCK_EX) != 0 && errno == EINTR) {
    }
    struct stat before {};
    const bool is_file = ::fstat(file.get(), &before) == 0 && S_ISREG(before.st_mode);
    // A power cut may have left half a line, which must not spoil this one.
    char last = '\n';
    if (is_file && before.st_size > 0) {
        const Descriptor reader{::open(path.c_str(), O_RDONLY | O_CLOEXEC)};
        if (::pread(reader.get(), &last, 1, before.st_size - 1) != 1)
            last = '\n';
    }
    if (!write_all(file.get(), text("{}{}\n", last == '\n' ? "" : "\n", line)) ||
        (is_file && ::fsync(file.get()) != 0)) {
        const int cause = errno;
        const bool is_whole = !is_file || ::ftruncate(file.get(), before.st_size) == 0;
        errno = cause;
        fail_with_errno(text("cannot write {}{}", path, is_whole ? "" : ", whose last line is cut off"));
    }
    if (is_file && before.st_size == 0)
        sync_folder_of(path);
}

bool create_file(const std::string& path, std::string_view content) {
    const Descriptor file{::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)};
    if (!file && errno == EEXIST)
        return false;
    write_and_sync(file, path, content, path);
    sync_folder_of(path);
    return true;
}

std::string state_folder() {
    if (const char* state = std::getenv("XDG_STATE_HOME"); state != nullptr && *state != '\0')
        return text("{}/canvolt", state);
    const char* home = std::getenv("HOME");
    return home != nullptr && *home != '\0' ? text("{}/.local/state/canvolt", home) : ".canvolt";
}

void create_folders(const std::string& path) {
    std::error_code failure;
    fs::create_directories(path, failure);
    if (failure)
        fail(Status::io, "cannot create {}: {}", path, failure.message());
}

} // namespace canvolt
