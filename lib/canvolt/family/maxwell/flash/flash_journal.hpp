#pragma once

#include "canvolt/family/maxwell/flash/bootloader.hpp"

namespace canvolt::maxwell {

/// What a second run needs to know, and cannot ask a bootloader. Release 0.1 kept only the first four members.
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
    /// Everything that the last run meant to write, in whole units of `page_size`.
    Image wanted{};
    std::size_t page_size = 0;
    std::optional<bool> word_addresses{};
    Bytes eeprom_start{};
};

/// A record that was set aside, because another module was flashed at its ID.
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
    /// The records of this ID that were set aside, except for damaged ones.
    [[nodiscard]] std::vector<KeptRecord> kept_records() const;
    /// Makes a kept record the current one, and sets the current one aside.
    void take_back(const KeptRecord& kept, const Session& session);

private:
    [[nodiscard]] std::string start_of_kept_paths() const { return path_.substr(0, path_.rfind('.')) + "-"; }

    FlashRecord record_;
    std::string path_;
};

} // namespace canvolt::maxwell
