#include "canvolt/family/maxwell/wake/interval_journal.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/plain_text.hpp"
#include "canvolt/support/io/signals.hpp"

#include <algorithm>
#include <fcntl.h>
#include <filesystem>
#include <random>
#include <unistd.h>

namespace canvolt::maxwell {
namespace {

constexpr std::string_view journal_heading = "canvolt-intervals 1";
constexpr std::size_t largest_journal = 1 << 20;
/// The lock is held for a few exchanges with one module.
constexpr Duration lock_patience = 10s;

WokenModule parse_entry(std::string_view line) {
    auto words = line;
    const auto number = [&](std::uint64_t most) {
        const auto value = to_unsigned(take_word(words));
        if (!value || *value > most)
            fail(Status::io, "the line '{}' is damaged", printable(line.substr(0, 80)));
        return static_cast<std::int64_t>(*value);
    };
    const auto interval = [&] { return Interval{number(255), number(7)}; };
    return {std::string{take_word(words)},
            static_cast<unsigned>(number(15)),
            interval(),
            interval(),
            interval(),
            number(INT64_MAX)};
}

std::string to_line(const WokenModule& entry) {
    const auto both = [](Interval interval) { return text("{} {}", interval.count, interval.mask); };
    return text("{} {} {} {} {} {}\n", entry.serial, entry.module, both(entry.original), both(entry.temporary),
                both(entry.previous), entry.revision);
}

/// A mark is a shared lock on one byte, far out in the folder. Unlike a lock file, it leaves nothing behind.
struct flock byte_for(const std::string& path, std::string_view name, short type) {
    struct flock byte {};
    byte.l_type = type;
    byte.l_start = static_cast<off_t>(
        fingerprint(text("{} {}", std::filesystem::path{path}.filename().string(), name)) >> 34);
    byte.l_len = 1;
    return byte;
}

} // namespace

std::vector<WokenModule> parse_interval_journal(std::string_view content) {
    const auto [heading, rest] = cut(content, '\n');
    if (heading != journal_heading)
        fail(Status::io, "it does not start with '{}'", journal_heading);
    std::vector<WokenModule> modules;
    for (const auto line : split(rest.value_or(""), '\n')) {
        if (!line.empty())
            modules.push_back(parse_entry(line));
    }
    return modules;
}

IntervalJournal::IntervalJournal(std::string path, bool read_only, Notify notify)
    : path_{std::move(path)}, read_only_{read_only}, notify_{std::move(notify)} {
    if (path_.empty())
        in_memory_.emplace();
}

std::vector<WokenModule> IntervalJournal::entries() {
    if (in_memory_)
        return *in_memory_;
    // Without the lock, another process may remove the file, or write a new one, between any two steps here.
    for (int attempt = 1; path_exists(path_); ++attempt) {
        try {
            return parse_interval_journal(read_text_file(path_, largest_journal));
        } catch (const Error& error) {
            if (attempt < 3)
                continue;
            warn_of_no_file(text("cannot read {}: {}", path_, error.what()));
            return in_memory_.emplace();
        }
    }
    return {};
}

std::optional<WokenModule> IntervalJournal::find(const std::string& module_serial) {
    const auto all = entries();
    const auto found = std::ranges::find(all, module_serial, &WokenModule::serial);
    return found == all.end() ? std::nullopt : std::optional{*found};
}

void IntervalJournal::put(const WokenModule& entry) {
    auto all = entries();
    std::erase_if(all, [&entry](const WokenModule& old) { return old.serial == entry.serial; });
    all.push_back(entry);
    save(std::move(all));
}

void IntervalJournal::remove(const std::string& module_serial) {
    auto all = entries();
    if (std::erase_if(all, [&module_serial](const WokenModule& old) { return old.serial == module_serial; }) >
        0)
        save(std::move(all));
}

void IntervalJournal::save(std::vector<WokenModule> modules) {
    if (!in_memory_ && !read_only_) {
        auto content = text("{}\n", journal_heading);
        for (const auto& entry : modules)
            content += to_line(entry);
        try {
            if (!modules.empty() || ::unlink(path_.c_str()) != 0)
                replace_file(path_, content);
            return;
        } catch (const Error& error) {
            warn_of_no_file(error.what()); // a read-only home folder must not make modules unreadable
        }
    }
    in_memory_ = std::move(modules);
}

void IntervalJournal::warn_of_no_file(std::string_view cause) {
    notify_(text("{}; going on, but if this run is killed, a maxwell module may keep its temporary interval",
                 cause));
}

std::shared_ptr<void> IntervalJournal::lock() {
    if (path_.empty() || read_only_)
        return nullptr;
    std::error_code ignored; // `save` reports it, if there is anything to save
    std::filesystem::create_directories(std::filesystem::path{path_}.parent_path(), ignored);

    // A folder takes no exclusive lock. So each process sets its mark, and steps back if it then sees another.
    std::random_device random;
    for (const auto deadline = steady_time() + lock_patience;;) {
        mark("lock", true);
        if (!is_marked_by_others("lock"))
            return {this, [this](void*) { mark("lock", false); }};
        mark("lock", false);
        if (steady_time() >= deadline)
            fail(Status::refused, "another canvolt has held {} for {}; is it suspended?", path_,
                 to_string(lock_patience));
        wait_until_ready({}, steady_time() + 1ms + 1us * (random() % 20'000));
    }
}

void IntervalJournal::set_reading(const std::string& module_serial, bool is_reading) {
    if (!read_only_)
        mark(module_serial, is_reading);
}

bool IntervalJournal::has_other_readers(const std::string& module_serial) {
    return is_marked_by_others(module_serial);
}

int IntervalJournal::folder() {
    if (!folder_ && !path_.empty())
        folder_ = Descriptor{::open(std::filesystem::path{path_}.parent_path().c_str(), O_RDONLY | O_CLOEXEC)};
    return folder_.get();
}

void IntervalJournal::mark(std::string_view name, bool is_set) {
    auto byte = byte_for(path_, name, is_set ? F_RDLCK : F_UNLCK);
    if (folder() >= 0)
        ::fcntl(folder(), F_OFD_SETLK, &byte);
}

bool IntervalJournal::is_marked_by_others(std::string_view name) {
    auto byte = byte_for(path_, name, F_WRLCK);
    return folder() >= 0 && ::fcntl(folder(), F_OFD_GETLK, &byte) == 0 && byte.l_type != F_UNLCK;
}

} // namespace canvolt::maxwell
