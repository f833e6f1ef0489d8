#include "canvolt/logwrite/log_file.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/io/compression.hpp"

#include <cerrno>
#include <fcntl.h>
#include <filesystem>
#include <map>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

namespace canvolt {
namespace {

namespace fs = std::filesystem;

bool is_at_path(const Descriptor& file, const std::string& path) {
    struct stat opened {};
    struct stat named {};
    return ::fstat(file.get(), &opened) == 0 && ::stat(path.c_str(), &named) == 0 &&
           opened.st_ino == named.st_ino;
}

} // namespace

LogFile::LogFile(Options options) : options_{std::move(options)} {
    reopen();
}

void LogFile::reopen() {
    if (options_.path.empty()) {
        file_ = Descriptor{::dup(STDOUT_FILENO)};
        return;
    }
    open_and_lock();
    struct stat status {};
    size_ = ::fstat(file_.get(), &status) == 0 && S_ISREG(status.st_mode)
                ? static_cast<std::uint64_t>(status.st_size)
                : 0;
    found_ = size_ > 0 ? inspect_existing_log(options_.path, size_, options_.gzip) : ExistingLog{};
    if (found_.ending != ExistingLog::Ending::whole)
        repair_ending();
}

/// Two loggers can append to one file. But if one of them rotates it, the other goes on in the rotated file,
/// and loses its frames when that is replaced or deleted.
void LogFile::open_and_lock() {
    const int lock = options_.rotates ? LOCK_EX : LOCK_SH;
    do {
        file_ = open_file(options_.path, O_WRONLY | O_CREAT | O_APPEND);
        if (std::error_code ignored;
            !fs::is_regular_file(options_.path, ignored) && fs::exists(options_.path, ignored))
            return;
        if (::flock(file_.get(), lock | LOCK_NB) != 0 && errno == EWOULDBLOCK)
            fail(Status::io,
                 "another logger is writing to {}, and a file that rotates can have only one; name another "
                 "file, or give all interfaces to one logger",
                 options_.path);
    } while (!is_at_path(file_, options_.path)); // another logger has rotated it between the two calls
}

void LogFile::repair_ending() {
    if (found_.ending != ExistingLog::Ending::unusable && options_.comments)
        return append(found_.ending == ExistingLog::Ending::cut_line ? " # cut off\n" : "\n");
    options_.notify(text("{} is cut off, so it gets a number and a new file is started", options_.path));
    rotate();
}

void LogFile::write(std::string_view lines) {
    while (!lines.empty() && !closed_) {
        auto part = lines;
        // The packed size is not known ahead, so a gzip file ends with the member that passes the limit.
        if (const auto limit = options_.rotate_size;
            limit && (options_.gzip ? size_ >= *limit : size_ + lines.size() > *limit)) {
            part = lines.substr(
                0, lines.substr(0, static_cast<std::size_t>(*limit - std::min(size_, *limit))).rfind('\n') + 1);
            if (part.empty() && size_ > 0) {
                rotate();
                continue;
            }
            part = part.empty() ? lines.substr(0, lines.find('\n') + 1) : part;
        }
        append(part);
        lines.remove_prefix(part.size());
    }
}

void LogFile::append(std::string_view lines) {
    const auto packed = options_.gzip ? gzip(lines) : std::string{};
    const auto bytes = options_.gzip ? std::string_view{packed} : lines;
    struct stat before {};
    ::fstat(file_.get(), &before);
    if (write_all(file_.get(), bytes)) {
        size_ += bytes.size();
        return;
    }
    const int cause = errno;
    if ((closed_ = cause == EPIPE))
        return;
    // Take back the part of a line that still fitted.
    const bool is_whole =
        options_.path.empty() || !S_ISREG(before.st_mode) || ::ftruncate(file_.get(), before.st_size) == 0;
    errno = cause;
    fail_with_errno(text("cannot write {}{}", options_.path.empty() ? "standard output" : options_.path,
                         is_whole ? "" : ", whose last line is cut off"));
}

void LogFile::rotate() {
    if (size_ == 0)
        return;
    const fs::path path = fs::absolute(options_.path);
    const auto name = path.filename().string();
    const auto dot = std::min(name.find(".log", 1), name.size() - (name.ends_with(".gz") ? 3 : 0));
    const auto stem = name.substr(0, dot) + ".";
    const auto ending = name.substr(dot);

    std::map<std::uint64_t, fs::path> rotated;
    for (const auto& entry : fs::directory_iterator{path.parent_path()}) {
        const auto other = entry.path().filename().string();
        // Six digits and no fewer, so that a user's own pack.20260131.log is never deleted.
        if (other.size() != stem.size() + 6 + ending.size() || !other.starts_with(stem) ||
            !other.ends_with(ending))
            continue;
        if (const auto number = to_unsigned(other.substr(stem.size(), 6)))
            rotated[*number] = entry.path();
    }
    const auto number = rotated.empty() ? 1 : rotated.rbegin()->first + 1;
    if (number > 999'999)
        fail(Status::io, "the numbers for rotating {} are used up; move the rotated files away", options_.path);
    rotated[number] = path.parent_path() / text("{}{:06}{}", stem, number, ending);
    if (::rename(path.c_str(), rotated[number].c_str()) != 0 && errno != ENOENT)
        fail_with_errno("cannot rotate " + options_.path);
    for (; options_.keep && rotated.size() > *options_.keep; rotated.erase(rotated.begin()))
        ::unlink(rotated.begin()->second.c_str());
    reopen();
}

} // namespace canvolt
