#include "canvolt/view/table/spool.hpp"

#include "canvolt/support/error.hpp"

#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <unistd.h>

#include <utility>

namespace canvolt {
namespace {

constexpr std::size_t spool_block_size = 1 << 20;

struct SpoolHeading {
    std::uint32_t tag;
    std::uint32_t size;
};

std::string temporary_folder() {
    const char* stated = std::getenv("TMPDIR");
    return stated != nullptr && *stated != '\0' ? stated : "/tmp";
}

[[noreturn]] void fail_to_spool() {
    fail_with_errno(text("cannot keep the rows in {}, or where TMPDIR says", temporary_folder()));
}

Descriptor nameless_file() {
    auto path = temporary_folder() + "/canvolt-XXXXXX";
    const int file = ::mkostemp(path.data(), O_CLOEXEC);
    if (file < 0)
        fail_to_spool();
    ::unlink(path.c_str());
    return Descriptor{file};
}

} // namespace

void Spool::add(std::uint32_t tag, std::string_view bytes) {
    const SpoolHeading heading{tag, static_cast<std::uint32_t>(bytes.size())};
    block_.append(reinterpret_cast<const char*>(&heading), sizeof heading).append(bytes);
    if (block_.size() >= spool_block_size)
        spill();
}

void Spool::spill() {
    if (!file_)
        file_ = nameless_file();
    if (!write_all(file_->get(), block_))
        fail_to_spool();
    spilled_sizes_.push_back(block_.size());
    block_.clear();
}

void Spool::drain(const std::function<void(std::uint32_t, std::string_view)>& take) {
    const auto take_each = [&take](std::string_view block) {
        for (SpoolHeading heading{}; !block.empty(); block.remove_prefix(sizeof heading + heading.size)) {
            std::memcpy(&heading, block.data(), sizeof heading);
            take(heading.tag, block.substr(sizeof heading, heading.size));
        }
    };
    const auto file = std::exchange(file_, std::nullopt);
    if (file && ::lseek(file->get(), 0, SEEK_SET) != 0)
        fail_to_spool();
    std::string block;
    for (const auto size : std::exchange(spilled_sizes_, {})) {
        block.resize(size);
        if (::read(file->get(), block.data(), size) != std::ssize(block))
            fail_to_spool();
        take_each(block);
    }
    take_each(std::exchange(block_, {}));
}

} // namespace canvolt
