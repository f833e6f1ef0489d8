#pragma once

#include "canvolt/family/maxwell/flash/bootloader.hpp"

namespace canvolt::maxwell {

/// What a second run needs and a bootloader cannot tell. The first release kept only the first four members.
struct FlashRecord {
    std::string serial{};
    std::string label{};
    std::string firmware{};
    /// The memory before the first run changed any of it. In an old record, only the pages that changed.
    Image original{};

    /// The memory that may be half written. Absent while the module has only been read.
    std::optional<Space> writing{};
    /// Where the last run found something other than `original`.
    Image found{};
    /// All that it set out to write, in units of `page_size`.
    Image wanted{};
    std::size_t page_size = 0;
    std::optional<bool> word_addresses{};
    Bytes eeprom_start{};
};

/// One that was set aside.
struct KeptRecord {
    std::string path;
    FlashRecord record;
};

/// Keeps the record in a file, from before a module enters its bootloader until its application answers again.
/// All but `original` is in comments, so that the file is an image that `flash` can restore.
class FlashJournal {
public:
    /// Reads the file if there is one. With an empty `prefix`, nothing is kept on the disk.
    FlashJournal(const std::string& prefix, unsigned module);

    [[nodiscard]] const FlashRecord& record() const { return record_; }
    [[nodiscard]] const std::string& path() const { return path_; }

    void save(FlashRecord record);
    void remove();
    /// Makes room for another module at this ID. An unfinished write's file is kept under another name.
    void set_aside(const Session& session);
    /// Those of this ID, but for any that is damaged.
    [[nodiscard]] std::vector<KeptRecord> kept_records() const;
    /// Makes it the record again, and sets the present one aside.
    void take_back(const KeptRecord& kept, const Session& session);

private:
    [[nodiscard]] std::string start_of_kept_paths() const { return path_.substr(0, path_.rfind('.')) + "-"; }

    FlashRecord record_;
    std::string path_;
};

} // namespace canvolt::maxwell
