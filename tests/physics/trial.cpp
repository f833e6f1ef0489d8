#include "trial.hpp"

#include "canvolt/check/checker.hpp"
#include "canvolt/support/text.hpp"

#include <cmath>
#include <numeric>

namespace physics {
namespace {

struct FaultInfo {
    std::string_view name;
    /// The findings that name this fault, as their `check` words.
    std::string_view checks;
};

/// In the order of `Fault`.
constexpr std::array<FaultInfo, 11> fault_infos{{
    {"none", ""},
    {"alarm", "alarm"},
    {"dropout", "silent"},
    {"loose_connector", "silent"},
    {"twins", "two_senders duplicate frozen"},
    {"imbalance", "limit"},
    {"past_error_limit", "limit"},
    {"wrong_sum", "cell_sum"},
    {"frozen_count", "frozen"},
    {"stops_measuring", "no_data"},
    {"open_wire", "unreadable"},
}};

Fault fault_of(const Vendor& vendor, std::uint64_t turn) {
    std::vector faults{Fault::alarm, Fault::dropout, Fault::loose_connector, Fault::twins};
    faults.insert(faults.end(), vendor.own_faults.begin(), vendor.own_faults.end());
    return turn % 2 == 0 ? Fault::none : faults[turn / 2 % faults.size()];
}

/// Between the module's highest and lowest section, at its widest.
double widest_spread(const Vendor& vendor, const Module& module, const Load& load, double seconds) {
    double widest = 0;
    for (int step = 0; step < 400; ++step) {
        const auto cells = module.stack.volts(load, seconds * step / 400);
        std::vector<double> sections;
        for (auto cell = cells.begin(); cell != cells.end(); cell += vendor.cells_in_section)
            sections.push_back(std::accumulate(cell, cell + vendor.cells_in_section, 0.0));
        widest = std::max(widest, std::ranges::max(sections) - std::ranges::min(sections));
    }
    return widest;
}

/// Sets the limit a little above the widest true spread, and unbalances the first module if that is its fault.
std::string limit_spread(const Vendor& vendor, std::vector<Module>& modules, const Load& load, double seconds,
                         Random& random) {
    double widest = 0;
    for (const auto& module : modules)
        widest = std::max(widest, widest_spread(vendor, module, load, seconds));
    const double converters_noise = vendor.cells_in_section > 1 ? 0.5 : 0.01;
    const double limit = 1.2 * widest + converters_noise;
    if (modules.front().fault == Fault::imbalance) {
        const int section = random.integer(0, vendor.cells / vendor.cells_in_section - 1);
        const double volts = (random.chance(0.5) ? 1 : -1) * (1.6 * limit + widest);
        for (int cell = section * vendor.cells_in_section; cell < (section + 1) * vendor.cells_in_section;
             ++cell)
            modules.front().stack.cells[static_cast<std::size_t>(cell)].volts +=
                volts / vendor.cells_in_section;
    }
    return canvolt::text("{}={:.3f}", vendor.spread_key, limit);
}

/// A capacitor module may be at any charge. A battery's voltage says little, so its twin is an empty one or has
/// fewer cells, which comes to the same.
void add_twins(const Vendor& vendor, std::vector<Module>& modules, Random& random) {
    const int twins = random.integer(1, 2);
    for (int count = 1; count <= twins; ++count) {
        auto twin = modules.front();
        const double share = vendor.family == "valence" ? random.uniform(0.9, 0.92)
                             : vendor.family == "sech"  ? random.uniform(0.9, 1)
                                                        : random.uniform(0.35, 0.5);
        for (auto& cell : twin.stack.cells)
            cell.volts *= share;
        twin.first_round = random.chance(0.5) ? twin.first_round : random.integer(0, 255);
        modules.push_back(twin);
    }
}

bool is_away(const Module& module, double time, int round) {
    const double away = 5 * module.period + 3;
    if (module.fault == Fault::loose_connector && time > module.fault_from)
        return round % static_cast<int>(away / module.period) != 0;
    return module.fault == Fault::dropout && time > module.fault_from && time < module.fault_from + away;
}

/// Ioxus's requests have one identifier for the group, and Millswood's have no data.
bool is_from_host(const SentFrame& frame) {
    return frame.id == 0x012 || frame.data.empty();
}

/// What a bus and a logger do to frames: some are lost or come twice, and a USB adapter stamps them in batches.
std::vector<SentFrame> as_logged(std::vector<SentFrame> sent, Random& random) {
    std::ranges::stable_sort(sent, {}, &SentFrame::time);
    const double lost = random.chance(0.5) ? 0.002 : 0;
    const double repeated = random.chance(0.5) ? 0.01 : 0;
    const double batch = random.chance(0.5) ? random.one_of({0.001, 0.004, 0.016, 0.04, 0.05}) : 0;
    const double latency = random.uniform(0, 0.002);
    std::vector<SentFrame> logged;
    double last = 0;
    for (auto& frame : sent) {
        // Without its one settings message an Ioxus module has no volts, and a limit rightly fails.
        const bool is_lost = frame.id != 0x211 && random.chance(lost);
        for (int copies = is_lost ? 0 : random.chance(repeated) ? 2 : 1; copies > 0; --copies) {
            const double stamp =
                batch > 0 ? std::ceil(frame.time / batch) * batch : frame.time + random.uniform(0, latency);
            last = std::max(stamp, last + 1e-6);
            logged.push_back({last, frame.id, frame.data});
            frame.time += 0.0003;
        }
    }
    return logged;
}

} // namespace

Trial make_trial(std::uint64_t seed) {
    Random random{seed};
    const auto& vendor = vendors()[seed % vendors().size()];
    Trial trial{&vendor, fault_of(vendor, seed / vendors().size()), {}, {}, {}};
    const double period =
        vendor
            .periods[static_cast<std::size_t>(random.integer(0, static_cast<int>(vendor.periods.size()) - 1))];
    const double seconds = std::max(15.0, 50 * period) * random.uniform(1, 1.5);
    // Some healthy SECH modules are charged from empty, through the 30 V below which they do not measure.
    const bool starts_empty = vendor.family == "sech" && trial.fault == Fault::none && random.chance(0.15);
    const auto load =
        starts_empty ? Load::constant(-2 * vendor.cell.farads / seconds)
                     : Load{random, seconds, vendor.most_amps, vendor.most_volts_drawn * vendor.cell.farads};
    auto cell = vendor.cell;
    cell.volts = starts_empty ? 0.01 : cell.volts;

    std::vector<Module> modules;
    const int first_address = random.integer(1, 2);
    for (int address = first_address; address < first_address + 2; ++address)
        modules.push_back({address, Stack{random, vendor.cells, cell}, period * (1 + random.noise(0.002)),
                           random.uniform(0, 0.04), random.integer(5, 45), Fault::none, 0,
                           random.integer(0, 255)});
    modules.front().fault = trial.fault;
    modules.front().fault_from = seconds * random.uniform(0.2, 0.45);
    trial.device = vendor.name(first_address);
    if (!vendor.spread_key.empty() && (trial.fault == Fault::none || trial.fault == Fault::imbalance))
        trial.limit = limit_spread(vendor, modules, load, seconds, random);
    if (trial.fault == Fault::twins)
        add_twins(vendor, modules, random);

    std::vector<SentFrame> sent;
    for (const auto& module : modules) {
        const double start = 0.02 + random.uniform(0, period);
        for (int round = 0; start + round * module.period < seconds; ++round) {
            const double time = start + round * module.period;
            std::vector<SentFrame> frames;
            vendor.send(module, load, time, module.first_round + round, random, frames);
            std::ranges::copy_if(frames, std::back_inserter(sent), [&](const SentFrame& frame) {
                return !is_away(module, time, round) || is_from_host(frame);
            });
        }
    }
    // The log ends in the middle of a round.
    std::erase_if(sent, [seconds](const SentFrame& frame) { return frame.time > seconds; });
    trial.frames = as_logged(std::move(sent), random);
    return trial;
}

std::string wrong_verdict(const Trial& trial) {
    using namespace canvolt;
    static const Families families;
    Criteria criteria;
    if (!trial.limit.empty())
        criteria.limits.push_back(parse_limit(trial.limit, true));
    Pack pack{families};
    Checker checker{pack, criteria};
    Frame frame;
    frame.bus = "can0";
    for (const auto& sent : trial.frames) {
        frame.id = {sent.id, sent.id > CanId::largest_standard};
        frame.time = Time{1000s} + Duration{std::llround(sent.time * 1e6)};
        frame.length = static_cast<std::uint8_t>(sent.data.size());
        frame.data = {};
        std::ranges::copy(sent.data, frame.data.begin());
        pack.decoder().take(frame);
    }
    pack.decoder().finish();

    const auto findings = checker.conclude();
    const auto first = findings.empty()
                           ? "no finding"
                           : text("{}: {}", to_string(findings.front().device), findings.front().reason);
    if (trial.fault == Fault::none)
        return findings.empty() ? "" : first;
    const auto checks = split(fault_infos.at(static_cast<std::size_t>(trial.fault)).checks, ' ');
    const auto names_the_fault = [&](const Finding& finding) {
        return to_string(finding.device).starts_with(trial.device) &&
               std::ranges::count(checks, finding.check) > 0;
    };
    return std::ranges::any_of(findings, names_the_fault) ? "" : first;
}

std::string_view to_string(Fault fault) {
    return fault_infos.at(static_cast<std::size_t>(fault)).name;
}

std::string to_log(const Trial& trial) {
    std::string log;
    for (const auto& [time, id, data] : trial.frames)
        log += canvolt::text("({:.6f}) can0 {:0{}X}#{}\n", 1000 + time, id, id > 0x7FF ? 8 : 3,
                             canvolt::hex(data));
    return log;
}

} // namespace physics
