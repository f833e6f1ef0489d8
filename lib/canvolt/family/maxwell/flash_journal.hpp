#pragma once

#include "canvolt/firmware/image.hpp"
#include "canvolt/protocol/client.hpp"

namespace canvolt::maxwell {

/// What a second run needs and a bootloader cannot tell: who the module is, and what its pages held before the
/// first run erased them. The file exists only while a flash is unfinished.
class FlashJournal {
public:
    /// Reads the file if there is one. With an empty `prefix`, nothing is kept.
    FlashJournal(const std::string& prefix, unsigned module);

    void save() const;
    void remove() const;
    [[nodiscard]] const std::string& path() const { return path_; }

    std::string serial;
    std::string label;
    std::string firmware;
    Image original;

private:
    std::string path_;
};

} // namespace canvolt::maxwell
