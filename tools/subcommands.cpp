#include "command.hpp"

namespace canvolt::tools {

extern const Subcommand decode_subcommand;

std::span<const Subcommand* const> subcommands() {
    static constexpr std::array all{&decode_subcommand};
    return all;
}

} // namespace canvolt::tools
