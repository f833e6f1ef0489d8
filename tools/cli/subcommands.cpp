#include "cli/command.hpp"

namespace canvolt::tools {

extern const Subcommand decode_subcommand;
extern const Subcommand explain_subcommand;
extern const Subcommand encode_subcommand;
extern const Subcommand scan_subcommand;
extern const Subcommand read_subcommand;
extern const Subcommand stats_subcommand;
extern const Subcommand events_subcommand;
extern const Subcommand set_id_subcommand;
extern const Subcommand set_baud_subcommand;
extern const Subcommand unlock_subcommand;
extern const Subcommand set_subcommand;
extern const Subcommand reset_subcommand;
extern const Subcommand flash_subcommand;
extern const Subcommand log_subcommand;
extern const Subcommand replay_subcommand;
extern const Subcommand apply_subcommand;
extern const Subcommand wait_subcommand;
extern const Subcommand check_subcommand;
extern const Subcommand health_subcommand;
extern const Subcommand monitor_subcommand;
extern const Subcommand plot_subcommand;
extern const Subcommand dbc_subcommand;
extern const Subcommand sim_subcommand;

std::vector<Job> jobs() {
    return {
        {"See what is there", {&scan_subcommand, &read_subcommand, &monitor_subcommand, &stats_subcommand}},
        {"Understand frames and logs",
         {&decode_subcommand, &explain_subcommand, &encode_subcommand, &events_subcommand, &plot_subcommand,
          &dbc_subcommand}},
        {"Test a pack", {&apply_subcommand, &check_subcommand, &wait_subcommand, &health_subcommand}},
        {"Configure devices",
         {&set_id_subcommand, &set_baud_subcommand, &set_subcommand, &unlock_subcommand, &reset_subcommand,
          &flash_subcommand}},
        {"Record, replay and simulate", {&log_subcommand, &replay_subcommand, &sim_subcommand}},
    };
}

std::vector<const Subcommand*> subcommands() {
    std::vector<const Subcommand*> all;
    for (const auto& job : jobs())
        all.insert(all.end(), job.subcommands.begin(), job.subcommands.end());
    return all;
}

} // namespace canvolt::tools
