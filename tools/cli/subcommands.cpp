#include "cli/command.hpp"

namespace canvolt::tools {

extern const Subcommand decode_subcommand;
extern const Subcommand scan_subcommand;
extern const Subcommand read_subcommand;
extern const Subcommand set_id_subcommand;
extern const Subcommand set_baud_subcommand;
extern const Subcommand unlock_subcommand;
extern const Subcommand set_subcommand;
extern const Subcommand reset_subcommand;
extern const Subcommand flash_subcommand;
extern const Subcommand log_subcommand;
extern const Subcommand replay_subcommand;
extern const Subcommand check_subcommand;
extern const Subcommand health_subcommand;
extern const Subcommand monitor_subcommand;
extern const Subcommand plot_subcommand;
extern const Subcommand dbc_subcommand;
extern const Subcommand sim_subcommand;

std::span<const Subcommand* const> subcommands() {
    static constexpr std::array all{
        &decode_subcommand, &scan_subcommand,  &read_subcommand,   &set_id_subcommand,  &set_baud_subcommand,
        &unlock_subcommand, &set_subcommand,   &reset_subcommand,  &flash_subcommand,   &log_subcommand,
        &replay_subcommand, &check_subcommand, &health_subcommand, &monitor_subcommand, &plot_subcommand,
        &dbc_subcommand,    &sim_subcommand};
    return all;
}

} // namespace canvolt::tools
