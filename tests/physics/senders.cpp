#include "senders.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace physics {
namespace {

/// A frame's data, put together from left to right.
class Bytes {
public:
    Bytes& byte(double value) {
        data_.push_back(static_cast<std::uint8_t>(std::llround(value) & 0xFF));
        return *this;
    }
    Bytes& little(double value) { return byte(word(value) & 0xFF).byte(word(value) >> 8); }
    Bytes& big(double value) { return byte(word(value) >> 8).byte(word(value) & 0xFF); }
    Bytes& big_signed(double value) { return big(value < -0.5 ? value + 65536 : value); }
    [[nodiscard]] SentFrame at(double time, int id) const {
        return {time, static_cast<std::uint32_t>(id), data_};
    }

private:
    static int word(double value) { return static_cast<int>(std::clamp(std::llround(value), 0LL, 65535LL)); }

    std::vector<std::uint8_t> data_;
};

/// About the time that one frame takes on the wire.
constexpr double frame_time = 0.0004;

double sum_of(const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

bool has(const Module& module, Fault fault, double time) {
    return module.fault == fault && time >= module.fault_from;
}

bool has_alarm(const Module& module, double time) {
    return has(module, Fault::alarm, time) && time < module.fault_from + 3 * module.period;
}

/// The five taps and the total, each with its converter's noise.
std::vector<double> taps_of(const Module& module, const Load& load, double time, double noise, Random& random) {
    const auto cells = module.stack.volts(load, time);
    std::vector<double> taps;
    for (std::ptrdiff_t tap = 1; tap <= 6; ++tap)
        taps.push_back(
            std::accumulate(cells.begin(), cells.begin() + tap * std::ssize(cells) / 6, random.noise(noise)));
    return taps;
}

std::vector<double> sections_of(std::vector<double> taps) {
    std::adjacent_difference(taps.begin(), taps.end(), taps.begin());
    return taps;
}

/// The three messages are spread over the interval, and each is measured when it is sent. Modules at even
/// addresses have cyclic 3 turned off.
void send_maxwell(const Module& module, const Load& load, double time, int /*round*/, Random& random,
                  std::vector<SentFrame>& frames) {
    const int base = 0x500 | module.address << 3;
    const double third = module.period / 3;
    const auto first = taps_of(module, load, time, 0.04, random);
    const auto second = taps_of(module, load, time + third, 0.04, random);
    const double celsius = has(module, Fault::past_error_limit, time) ? 67 : module.celsius;
    frames.push_back(Bytes{}
                         .byte(has_alarm(module, time) ? 2 : 0)
                         .byte(0)
                         .byte(0)
                         .byte(celsius + 40)
                         .little(20 * first[5])
                         .little(20 * first[2])
                         .at(time, base | 1));
    const double scale = has(module, Fault::wrong_sum, time) ? 10 : 20;
    frames.push_back(Bytes{}
                         .little(scale * second[4])
                         .little(scale * second[3])
                         .little(scale * second[1])
                         .little(scale * second[0])
                         .at(time + third, base | 2));
    if (module.address % 2 == 0)
        return;
    auto sections = sections_of(taps_of(module, load, time + 2 * third, 0.04, random));
    std::ranges::sort(sections);
    const double highest = std::round(20 * sections[5]);
    const double lowest = std::round(20 * sections[0]);
    frames.push_back(Bytes{}
                         .little(highest - lowest)
                         .little(5 * (sum_of(sections) - sections[0] - sections[5]))
                         .little(highest)
                         .little(lowest)
                         .at(time + 2 * third, base | 3));
}

/// A 48 V module in group 1. It broadcasts message 1, and a host asks for its settings once and for its taps in
/// each round.
void send_ioxus(const Module& module, const Load& load, double time, int round, Random& random,
                std::vector<SentFrame>& frames) {
    constexpr double volts_a_count = 0.02408;
    const auto head = [&module](int command) { return Bytes{}.byte(module.address).byte(command); };
    const auto ask = [&](double when, int command) {
        frames.push_back(head(command).little(0).little(0).little(0).at(when, 0x012));
    };
    if (round == module.first_round) {
        ask(time - 0.01, 0x02);
        frames.push_back(head(0x21).little(0).byte(0x40).byte(0).little(0).at(time - 0.008, 0x211));
    }
    const auto taps = taps_of(module, load, time, 0.03, random);
    const auto sections = sections_of(taps);
    const auto highest = std::ranges::max_element(sections);
    const auto flags =
        static_cast<double>((highest - sections.begin() + 1) << 4 | (has_alarm(module, time) ? 1 : 0));
    frames.push_back(head(0x11)
                         .little(taps[5] / volts_a_count)
                         .byte(flags)
                         .byte(module.celsius)
                         .little(*highest / volts_a_count)
                         .at(time, 0x111));
    ask(time + 0.02, 0x08);
    for (const int half : {0, 1}) {
        const double when = time + 0.022 + half * frame_time;
        const auto later = taps_of(module, load, when, 0.03, random);
        auto data = head(0x81);
        for (std::size_t tap = half == 0 ? 0 : 3, end = tap + 3; tap < end; ++tap)
            data.little(later[tap] / volts_a_count);
        frames.push_back(data.at(when, half == 0 ? 0x411 : 0x511));
    }
}

/// The cells are measured up to `skew` before the total, twelve at a time. The summary is of one moment.
void send_sech(const Module& module, const Load& load, double time, int round, Random& random,
               std::vector<SentFrame>& frames) {
    const int low = 0x10 | module.address;
    const double total = sum_of(module.stack.volts(load, time)) + random.noise(0.05);
    const bool is_measuring = total > 30 && !has(module, Fault::stops_measuring, time);
    const auto counts_at = [&](double when) {
        auto counts = module.stack.volts(load, when);
        for (auto& cell : counts)
            cell = is_measuring ? std::round((cell + random.noise(0.001)) / 5 * 16384) : 0;
        if (has(module, Fault::open_wire, time))
            counts[17] = std::max(counts[17] + std::exchange(counts[16], 0), 17000.0);
        return counts;
    };
    const auto summary = counts_at(time - module.skew);
    const auto [lowest, highest] = std::ranges::minmax_element(summary);
    const auto number = [&](auto cell) {
        return is_measuring ? static_cast<double>(cell - summary.begin() + 1) : 0;
    };
    const double celsius = has(module, Fault::past_error_limit, time) ? 67 : module.celsius;
    const int state = (is_measuring ? 1 : 0) | (has_alarm(module, time) ? 4 : 0);
    frames.push_back(Bytes{}
                         .little(state)
                         .little(10 * (total + (has(module, Fault::wrong_sum, time) ? 3 : 0)))
                         .byte(celsius)
                         .byte(module.celsius - 2)
                         .byte(0)
                         .byte(has(module, Fault::frozen_count, time) ? 7 : round)
                         .at(time, 0x100 | low));
    frames.push_back(Bytes{}
                         .little(*highest)
                         .little(*lowest)
                         .little(sum_of(summary) / 48)
                         .byte(number(highest))
                         .byte(number(lowest))
                         .at(time + frame_time, 0x200 | low));
    frames.push_back(Bytes{}
                         .little(0)
                         .little(has_alarm(module, time) ? 4 : 0)
                         .little(0)
                         .little(0)
                         .at(time + 2 * frame_time, 0x300 | low));
    std::vector<double> counts;
    for (std::size_t part = 0; part < 16; ++part) {
        if (part % 4 == 0)
            counts = counts_at(time - module.skew * (1 - static_cast<double>(part) / 32));
        frames.push_back(Bytes{}
                             .byte(static_cast<double>(part))
                             .byte(1)
                             .little(counts[3 * part])
                             .little(counts[3 * part + 1])
                             .little(counts[3 * part + 2])
                             .at(time + static_cast<double>(3 + part) * frame_time, 0x400 | low));
    }
}

/// Six cells. A host asks for everything in each round, and the cells are measured `skew` after the total.
void send_millswood(const Module& module, const Load& load, double time, int /*round*/, Random& random,
                    std::vector<SentFrame>& frames) {
    const auto id = [&module](int packet) { return 0x1E00'0000 | packet << 16 | module.address; };
    const double total = sum_of(module.stack.volts(load, time)) + (has(module, Fault::wrong_sum, time) ? 2 : 0);
    const auto cells = module.stack.volts(load, time + module.skew);
    const auto millivolts = [&](std::size_t cell) { return 1000 * cells[cell] + random.noise(1); };
    frames.push_back(Bytes{}.at(time - 0.002, id(0x0F)));
    frames.push_back(Bytes{}.big(1000 * total + random.noise(5)).at(time, id(0x00)));
    frames.push_back(Bytes{}.byte(module.celsius + 3).byte(module.celsius).at(time + frame_time, id(0x03)));
    frames.push_back(Bytes{}
                         .byte(1)
                         .byte(0)
                         .byte(0)
                         .byte(has_alarm(module, time) ? 0x80 : 0)
                         .at(time + 2 * frame_time, id(0x04)));
    frames.push_back(Bytes{}
                         .big(millivolts(0))
                         .big(millivolts(1))
                         .big(millivolts(2))
                         .big(millivolts(3))
                         .at(time + module.skew + 3 * frame_time, id(0x08)));
    frames.push_back(
        Bytes{}.big(millivolts(4)).big(millivolts(5)).at(time + module.skew + 4 * frame_time, id(0x09)));
}

/// One BMS with six modules of four cells in one string, at 1 V a count. As in the real capture, each round has
/// the cells of three modules, and the other values of all modules come every sixth round.
void send_valence(const Module& module, const Load& load, double time, int round, Random& random,
                  std::vector<SentFrame>& frames) {
    const int bms = module.address;
    auto cells = module.stack.volts(load, time - 10 * module.skew);
    if (has(module, Fault::past_error_limit, time))
        cells[5] = 4.05;
    const auto put = [&](const Bytes& data, int id) { frames.push_back(data.at(time += frame_time, id)); };
    const auto millivolts = [&](int cell) {
        return 1000 * cells[static_cast<std::size_t>(cell)] + random.noise(1);
    };
    for (int index = 3 * (round % 2), end = index + 3; index < end; ++index) {
        put(Bytes{}
                .byte(bms)
                .byte(0)
                .big(millivolts(4 * index))
                .big(millivolts(4 * index + 1))
                .big(millivolts(4 * index + 2)),
            0x350 + 2 * index);
        put(Bytes{}.byte(bms).byte(0).big(millivolts(4 * index + 3)), 0x351 + 2 * index);
    }
    const double soc = std::clamp(100 * (module.stack.cells.front().volts - 2.9) / 0.5, 1.0, 99.0);
    const auto three = [bms](double value) {
        return Bytes{}.byte(bms).byte(0).big_signed(value).big_signed(value).big_signed(value);
    };
    for (const int next : {0, 1}) {
        if (round % 6 == 0)
            put(three(-100 * load.amps(time - 10 * module.skew)), 0x46A + next);
        if (round % 6 == 2)
            put(three(100 * module.celsius), 0x76A + next);
    }
    if (round % 6 == 4) {
        const double level = soc * 2.55;
        put(Bytes{}.byte(bms).byte(level).byte(level).byte(level).byte(level).byte(level).byte(level), 0x06A);
        put(Bytes{}.byte(bms).byte(0x3F).little(0).little(0).little(0), 0x56A);
    }
    const auto [lowest, highest] = std::ranges::minmax(cells);
    const double total =
        sum_of(module.stack.volts(load, time)) * (has(module, Fault::wrong_sum, time) ? 1.75 : 1);
    const int own = 6 * (bms - 1);
    put(Bytes{}
            .byte(module.celsius + 40)
            .byte(module.celsius + 38)
            .byte(0x40)
            .byte(module.celsius + 41)
            .little(1000 * highest)
            .little(1000 * lowest),
        0x0C4 + own);
    put(Bytes{}
            .byte(std::floor(total))
            .little(32768 - load.amps(time))
            .little(400)
            .byte(0xB6)
            .byte(0x0E)
            .byte(0),
        0x0C1 + own);
    put(Bytes{}.byte(soc).byte(0x0A).byte(has_alarm(module, time) ? 2 : 0).little(0).byte(6).little(0),
        0x0C0 + own);
}

/// The first charger of a BMS, on a battery of 100 cells. The temperatures and errors come every tenth round.
void send_brusa(const Module& module, const Load& load, double time, int round, Random& random,
                std::vector<SentFrame>& frames) {
    const int base = 0x610 - 0x10 * (module.address - 1);
    const double volts = sum_of(module.stack.volts(load, time)) + random.noise(0.1);
    const double amps = std::abs(load.amps(time));
    frames.push_back(Bytes{}.byte(has_alarm(module, time) ? 0xA8 : 0x88).byte(0).little(0).at(time, base));
    frames.push_back(Bytes{}
                         .big(100 * volts * amps / 0.93 / 230)
                         .big(2300 + random.noise(10))
                         .big(10 * volts)
                         .big(100 * amps)
                         .at(time + frame_time, base + 1));
    if (round % 10 != 0)
        return;
    constexpr double no_sensor = -2730;
    frames.push_back(Bytes{}
                         .big(10 * module.celsius)
                         .big_signed(no_sensor)
                         .big_signed(no_sensor)
                         .big_signed(no_sensor)
                         .at(time + 2 * frame_time, base + 3));
    frames.push_back(Bytes{}.little(0).little(0).byte(0).at(time + 3 * frame_time, base + 4));
}

} // namespace

const std::vector<Vendor>& vendors() {
    using enum Fault;
    using std::to_string;
    static const std::vector<Vendor> all{
        {"maxwell",
         48,
         {2.2, 3000, 0.000375},
         300,
         0.25,
         {0.05, 0.1, 0.3, 0.5, 1, 2},
         "tap_spread_V",
         8,
         {imbalance, past_error_limit, wrong_sum},
         send_maxwell,
         [](int address) { return "maxwell:" + to_string(address); }},
        {"ioxus",
         18,
         {2.2, 3000, 0.00033},
         300,
         0.25,
         {0.1, 0.2, 0.5, 1, 2},
         "tap_spread_V",
         3,
         {imbalance},
         send_ioxus,
         [](int address) { return "ioxus:1." + to_string(address); }},
        {"sech",
         48,
         {2.5, 3000, 0.00025},
         300,
         0.25,
         {0.1, 0.2, 0.5, 1, 2},
         "cell_spread_V",
         1,
         {imbalance, past_error_limit, wrong_sum, frozen_count, stops_measuring, open_wire},
         send_sech,
         [](int address) { return "sech:1." + to_string(address); }},
        {"millswood",
         6,
         {3.85, 30'000, 0.004},
         60,
         0.05,
         {0.1, 0.5, 1},
         "cell_spread_V",
         1,
         {imbalance, wrong_sum},
         send_millswood,
         [](int address) { return "millswood:" + to_string(address); }},
        {"valence",
         24,
         {3.3, 500'000, 0.0015},
         120,
         0.02,
         {0.6},
         "cell_spread_V",
         1,
         {imbalance, past_error_limit, wrong_sum},
         send_valence,
         [](int address) { return "valence:" + to_string(address); }},
        {"brusa",
         100,
         {3.7, 200'000, 0.002},
         8,
         0.02,
         {0.1},
         "",
         0,
         {},
         send_brusa,
         [](int address) { return "brusa:" + to_string(address) + ".1"; }},
    };
    return all;
}

} // namespace physics
