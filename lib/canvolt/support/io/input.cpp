#include "canvolt/support/io/input.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/io/descriptor.hpp"
#include "canvolt/support/io/signals.hpp"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <utility>

namespace canvolt {
namespace {

class FileAccess final : public RandomAccess {
public:
    FileAccess(Descriptor file, std::uint64_t size, std::string name)
        : file_{std::move(file)}, size_{size}, name_{std::move(name)} {}

    [[nodiscard]] std::uint64_t size() const override { return size_; }
    std::size_t read_at(std::uint64_t offset, std::span<char> into) override {
        std::size_t done = 0;
        while (done < into.size() && offset < size_) {
            const auto size =
                ::pread(file_.get(), &into[done], into.size() - done, static_cast<off_t>(offset + done));
            if (size == 0)
                break;
            if (size < 0 && errno != EINTR)
                fail_with_errno("cannot read " + name_);
            done += static_cast<std::size_t>(std::max<ssize_t>(size, 0));
        }
        return done;
    }

private:
    Descriptor file_;
    std::uint64_t size_;
    std::string name_;
};

class MemoryAccess final : public RandomAccess {
public:
    explicit MemoryAccess(std::string bytes) : bytes_{std::move(bytes)} {}

    [[nodiscard]] std::uint64_t size() const override { return bytes_.size(); }
    std::size_t read_at(std::uint64_t offset, std::span<char> into) override {
        return offset < size() ? bytes_.copy(into.data(), into.size(), static_cast<std::size_t>(offset)) : 0;
    }

private:
    std::string bytes_;
};

class FileStream final : public ByteStream {
public:
    FileStream(const std::string& path, WhileIdle while_idle)
        : name_{path == "-" ? "standard input" : path}, file_{path == "-" ? Descriptor{::dup(STDIN_FILENO)}
                                                                          : open_file(path, O_RDONLY)},
          while_idle_{std::move(while_idle)} {
        if (!file_)
            fail_with_errno("cannot read " + name_);
    }

    std::size_t read(std::span<char> into) override {
        while (wait_for_bytes()) {
            const auto size = ::read(file_.get(), into.data(), into.size());
            if (size >= 0)
                return bytes_read_ += size, static_cast<std::size_t>(size);
            if (errno != EINTR && errno != EAGAIN)
                fail_with_errno("cannot read " + name_);
        }
        return 0;
    }

    std::unique_ptr<RandomAccess> random_access() override {
        // Standard input may have been handed over in the middle of a file.
        struct stat status {};
        if (::fstat(file_.get(), &status) != 0 || !S_ISREG(status.st_mode) ||
            ::lseek(file_.get(), 0, SEEK_CUR) != bytes_read_)
            return nullptr;
        return std::make_unique<FileAccess>(Descriptor{::dup(file_.get())}, status.st_size, name_);
    }

private:
    bool wait_for_bytes() {
        pollfd readable{file_.get(), POLLIN, 0};
        for (auto deadline = no_time; !wait_until_ready({&readable, 1}, deadline);) {
            deadline = while_idle_ ? while_idle_() : never;
            if (deadline == no_time || stop_requested())
                return false;
        }
        return true;
    }

    std::string name_;
    Descriptor file_;
    WhileIdle while_idle_;
    off_t bytes_read_ = 0;
};

class MemoryStream final : public ByteStream {
public:
    explicit MemoryStream(std::string bytes) : bytes_{std::move(bytes)} {}

    std::size_t read(std::span<char> into) override {
        const auto size = bytes_.copy(into.data(), into.size(), position_);
        position_ += size;
        return size;
    }
    std::unique_ptr<RandomAccess> random_access() override { return std::make_unique<MemoryAccess>(bytes_); }

private:
    std::string bytes_;
    std::size_t position_ = 0;
};

} // namespace

std::unique_ptr<ByteStream> open_stream(const std::string& path, WhileIdle while_idle) {
    return std::make_unique<FileStream>(path, std::move(while_idle));
}

std::unique_ptr<ByteStream> memory_stream(std::string bytes) {
    return std::make_unique<MemoryStream>(std::move(bytes));
}

Input::Input(std::unique_ptr<ByteStream> stream)
    : stream_{std::move(stream)}, buffer_{new char[capacity + slack]} {
    std::memset(buffer_.get(), 0, slack);
}

bool Input::extend() {
    std::memmove(buffer_.get(), buffer_.get() + start_, end_ - start_);
    end_ -= std::exchange(start_, 0);
    if (ended_ || end_ == capacity)
        return false;
    const auto size = stream_->read({buffer_.get() + end_, capacity - end_});
    end_ += size;
    std::memset(buffer_.get() + end_, 0, slack);
    ended_ = size == 0;
    return !ended_;
}

bool Input::skip_far(std::size_t size) {
    while (size > window().size()) {
        size -= window().size();
        consume(window().size());
        if (!extend())
            return false;
    }
    consume(size);
    return true;
}

std::size_t Input::read(std::span<char> into) {
    if (window().empty())
        return ended_ ? 0 : stream_->read(into);
    const auto size = window().copy(into.data(), into.size());
    consume(size);
    return size;
}

std::unique_ptr<RandomAccess> spool(ByteStream& stream, std::uint64_t limit, std::string_view name) {
    const char* folder = std::getenv("TMPDIR");
    auto path = text("{}/canvolt-XXXXXX", folder != nullptr && *folder != '\0' ? folder : "/tmp");
    const auto trouble = text("cannot copy {} to {}", name, path);
    Descriptor file{::mkostemp(path.data(), O_CLOEXEC)};
    if (!file || ::unlink(path.c_str()) != 0)
        fail_with_errno(trouble);
    std::uint64_t total = 0;
    std::vector<char> chunk(Input::capacity);
    while (const auto size = stream.read(chunk)) {
        if ((total += size) > limit)
            fail(Status::io, "{} is larger than {} MiB, which is the limit unless it is a plain file", name,
                 limit >> 20);
        if (!write_all(file.get(), {chunk.data(), size}))
            fail_with_errno(trouble);
    }
    return std::make_unique<FileAccess>(std::move(file), total, std::string{name});
}

std::string read_all(ByteStream& stream, std::size_t limit, std::string_view name) {
    std::string bytes;
    std::array<char, 8192> chunk{};
    while (const auto size = stream.read(chunk)) {
        bytes.append(chunk.data(), size);
        if (bytes.size() > limit)
            fail(Status::io, "{} is larger than the limit of {} KiB; is it the right file?", name,
                 limit / 1024);
    }
    if (const auto defect = stream.defect(); !defect.empty())
        fail(Status::io, "{}: {}", name, defect);
    return bytes;
}

} // namespace canvolt
