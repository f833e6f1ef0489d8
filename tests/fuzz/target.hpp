#pragma once

#include <cstdlib>
#include <map>
#include <string>
#include <string_view>

namespace canvolt::fuzz {

using Parse = void (*)(const std::string& input);

inline std::map<std::string_view, Parse>& targets() {
    static std::map<std::string_view, Parse> all;
    return all;
}

/// Makes `parse` the target for the folder of seeds/ with this name.
struct Target {
    Target(std::string_view name, Parse parse) { targets().emplace(name, parse); }
};

inline void require(bool holds) {
    if (!holds)
        std::abort();
}

} // namespace canvolt::fuzz
