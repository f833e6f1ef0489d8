#pragma once

#include "canvolt/support/diagnostic.hpp"
#include "canvolt/support/io/descriptor.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

namespace canvolt::maxwell {

/// What SetInterval sets: how often a module sends its cyclic messages, in steps of 50 ms, and which of them.
struct Interval {
    std::int64_t count = 0;
    std::int64_t mask = 0;

    friend bool operator==(const Interval&, const Interval&) = default;
};

/// The journal's entry for a module that canvolt has woken.
struct WokenModule {
    std::string serial;
    unsigned module = 0;
    /// The user's own setting, which is to be restored.
    Interval original;
    Interval temporary;
    /// The temporary setting before this one. The module still has it if a run was killed just before its
    /// change.
    Interval previous;
    /// Differs each time that a process sets `temporary`.
    std::int64_t revision = 0;

    [[nodiscard]] bool is_temporary(Interval interval) const {
        return interval == temporary || interval == previous;
    }
};

/// Throws an error unless this is a journal's text.
std::vector<WokenModule> parse_interval_journal(std::string_view content);

/// The woken modules of one bus, in a file that all of a user's canvolt processes share. The file exists only
/// while a module is woken. The locks are the kernel's, so a process that is killed holds none.
class IntervalJournal {
public:
    /// With no path, the entries are kept in memory. With `read_only`, so are the changes to them.
    IntervalJournal(std::string path, bool read_only, Notify notify);

    /// Whether other processes can see the bus, and so can change its modules.
    [[nodiscard]] bool is_shared() const { return !path_.empty(); }
    /// Keeps other processes from changing the journal, or a module's interval, while the result lives.
    [[nodiscard]] std::shared_ptr<void> lock();

    [[nodiscard]] std::vector<WokenModule> entries();
    [[nodiscard]] std::optional<WokenModule> find(const std::string& module_serial);
    /// Both need the lock. The entry is on the disk on return.
    void put(const WokenModule& entry);
    void remove(const std::string& module_serial);

    /// Says whether this process needs the module to stay awake.
    void set_reading(const std::string& module_serial, bool is_reading);
    [[nodiscard]] bool has_other_readers(const std::string& module_serial);

private:
    void save(std::vector<WokenModule> modules);
    void warn_of_no_file(std::string_view cause);
    /// -1 if it cannot be opened. Then no other process can have a journal there either.
    int folder();
    void mark(std::string_view name, bool is_set);
    [[nodiscard]] bool is_marked_by_others(std::string_view name);

    std::string path_;
    bool read_only_;
    Notify notify_;
    /// Set when the file is no longer used.
    std::optional<std::vector<WokenModule>> in_memory_;
    /// The file's folder, which carries the locks.
    Descriptor folder_;
};

} // namespace canvolt::maxwell
