#pragma once

#include "canvolt/support/io/descriptor.hpp"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace canvolt {

/// Keeps small entries for later, in little memory: what outgrows that goes to a nameless file in `$TMPDIR`.
class Spool {
public:
    void add(std::uint32_t tag, std::string_view bytes);
    /// Hands over every entry, oldest first, and is empty afterwards.
    void drain(const std::function<void(std::uint32_t tag, std::string_view bytes)>& take);

private:
    void spill();

    std::string block_;
    std::optional<Descriptor> file_;
    std::vector<std::size_t> spilled_sizes_;
};

} // namespace canvolt
