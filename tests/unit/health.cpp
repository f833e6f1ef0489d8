// Seeded modules whose truth is known by construction. Nothing here comes from the simulator.

#include "canvolt/health/module_watch.hpp"
#include "canvolt/health/suspects.hpp"
#include "canvolt/support/text.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <ostream>
#include <random>
#include <utility>

namespace canvolt::health {
namespace {

using CellNumbers = std::vector<unsigned>;

/// The same numbers with every standard library.
class Dice {
public:
    explicit Dice(unsigned seed) : engine_{seed} {}
    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(engine_()) / 0x1p32;
    }
    double normal() {
        double sum = 0;
        for (int count = 0; count < 4; ++count)
            sum += between(-1, 1);
        return sum * 0.866;
    }

private:
    std::mt19937 engine_;
};

/// Ideal cells in series, on a stand that sets the current.
struct Stand {
    struct Cell {
        double farads = 3000;
        double ohms = 0.00025;
        double volts = 2.99;
        double leak_amps = 0;
    };

    std::vector<Cell> cells = std::vector<Cell>(12);
    /// Drawn, by the time and the module's voltage.
    std::function<double(double, double)> amps = [](double time, double) { return time >= 3.03 ? 300 : 0; };
    double length = 25;
    double period = 0.1;
    double step = 5.0 / 16384;
    double noise = 0;
    bool has_taps = false;
    /// 0 for a stated current.
    double shunt_period = 0;
    double stated_amps = 300;
    Storage storage = Storage::capacitor;
    std::function<bool(double)> is_balancing = [](double) { return false; };

    [[nodiscard]] double farads() const {
        double elastance = 0;
        for (const auto& cell : cells)
            elastance += 1 / cell.farads;
        return 1 / elastance;
    }

    [[nodiscard]] double ohms() const {
        double sum = 0;
        for (const auto& cell : cells)
            sum += cell.ohms;
        return sum;
    }

    [[nodiscard]] double volts(std::size_t first, std::size_t last) const {
        double sum = 0;
        for (auto index = first; index <= last; ++index) {
            const auto& cell = cells[index];
            sum += cell.volts - (drawn + cell.leak_amps * now) / cell.farads - flowing * cell.ohms;
        }
        return sum;
    }

    /// Finds a change of the current to a microsecond.
    void run_until(double time) {
        const double total = volts(0, cells.size() - 1);
        const double next = amps(time, total);
        double change = time;
        for (double low = now; std::abs(next - flowing) > 5 && change - low > 1e-6;) {
            const double middle = (low + change) / 2;
            (std::abs(amps(middle, total) - next) < std::abs(next - flowing) / 2 ? change : low) = middle;
        }
        drawn += flowing * (change - now) + next * (time - change);
        flowing = next;
        now = time;
    }

    Assessment measure(Dice dice = Dice{1}) {
        const auto count = static_cast<unsigned>(cells.size());
        const CurrentInputs supply{
            shunt_period > 0 ? std::nullopt : std::optional{stated_amps}, {}, shunt_period > 0, 0.01};
        ModuleWatch watch{[&] {
                              return ModuleSpec{storage, 3.0 * count, has_taps ? 0 : count, step, step};
                          },
                          supply};
        const auto read = [&](std::size_t first, std::size_t last) {
            return step *
                   static_cast<double>(std::llround((volts(first, last) + noise * dice.normal()) / step));
        };
        double sum_of_volts = 0;
        double sum_of_times = 0;
        const auto add_cell = [&](unsigned number, double cell_volts) {
            watch.add_cell(number, cell_volts);
            sum_of_volts += cell_volts;
            sum_of_times += now;
            if (number == count)
                watch.add_sweep(std::exchange(sum_of_times, 0) / count, std::exchange(sum_of_volts, 0));
        };
        double next_current = shunt_period > 0 ? dice.between(0, shunt_period) : length + period;
        // Three cells, or three taps, to a frame.
        const unsigned frames = has_taps ? 2 : count / 3;
        const double frame_gap = has_taps ? period / 3 : 0.0005;
        for (unsigned frame = 0; now < length; ++frame) {
            const unsigned sweep = frame / frames;
            const double time = period * sweep + frame_gap * (frame % frames);
            for (; next_current < time; next_current += shunt_period) {
                run_until(next_current);
                watch.add_current(now,
                                  -0.01 * static_cast<double>(std::llround(100 * flowing + 3 * dice.normal())));
            }
            run_until(time);
            watch.advance(now);
            watch.set_balancing(is_balancing(now));
            for (unsigned part = frame % frames * 3 + 1; part <= frame % frames * 3 + 3; ++part) {
                if (!has_taps)
                    add_cell(part, read(part - 1, part - 1));
                else if (part < 6)
                    watch.add_tap(part, read(0, part * count / 6 - 1));
                else
                    watch.add_total(read(0, count - 1));
            }
        }
        return watch.conclude();
    }

    double now = 0;
    double drawn = 0;
    double flowing = 0;
};

/// How often the truth lay within the error, and how much wider the errors were than the misses.
class Tally {
public:
    void note(const std::optional<Estimate>& estimate, double truth) {
        REQUIRE(estimate.has_value());
        const double miss = (estimate->value - truth) / estimate->error;
        ++count_;
        covered_ += std::abs(miss) <= 1 ? 1 : 0;
        squares_ += miss * miss;
    }

    /// For normal noise, an error that holds 95 times in 100 is twice the usual miss.
    void check(const std::string& what, double widest) const {
        const double width = 1 / std::sqrt(squares_ / count_);
        const auto line =
            text("{}: {:.1f} % within, errors {:.1f} times the miss", what, 100 * covered_ / count_, width);
        if (std::getenv("SHOW_FIGURES") != nullptr)
            MESSAGE(line);
        CHECK_MESSAGE(covered_ >= 0.95 * count_, line);
        CHECK_MESSAGE(width <= widest, line);
    }

private:
    double count_ = 0;
    double covered_ = 0;
    double squares_ = 0;
};

Stand random_stand(Dice& dice) {
    Stand stand;
    for (auto& cell : stand.cells)
        cell = {3000 * dice.between(0.97, 1.03), 0.00025 * dice.between(0.9, 1.1), dice.between(2.97, 3)};
    const double start = dice.between(2, 3);
    stand.stated_amps = dice.between(120, 350);
    stand.amps = [start, amps = stand.stated_amps](double time, double) { return time >= start ? amps : 0; };
    stand.length = start + 3000 * 2.0 / stand.stated_amps;
    stand.noise = dice.between(0, 1) < 0.3 ? 0 : dice.between(0, 0.001);
    return stand;
}

Stand resting_stand(Dice& dice, double minutes) {
    Stand stand;
    for (auto& cell : stand.cells)
        cell = {3000 * dice.between(0.95, 1.05), 0, dice.between(2.8, 2.85),
                2.82 / 130 * dice.between(0.95, 1.05)};
    stand.amps = [](double, double) { return 0; };
    stand.length = 60 * minutes;
    stand.period = minutes / 5;
    stand.noise = dice.between(0, 1) < 0.3 ? 0 : dice.between(0, 0.0005);
    return stand;
}

Stand battery_stand(Dice& dice) {
    Stand stand{std::vector<Stand::Cell>(6)};
    for (auto& cell : stand.cells)
        cell = {5e6, dice.between(0.0006, 0.0008), dice.between(3.3, 3.31)};
    stand.amps = [every = dice.between(9, 25), high = dice.between(20, 60)](double time, double) {
        return static_cast<int>(time / every) % 2 == 0 ? 2 : high;
    };
    stand.storage = Storage::battery;
    stand.length = 200;
    stand.period = 1.7;
    stand.shunt_period = 3.4;
    stand.step = 0.001;
    stand.noise = dice.between(0, 0.002);
    return stand;
}

constexpr unsigned stand_trials = 200;

} // namespace

TEST_CASE("the truth of a discharge lies within its errors, which are not much wider" *
          doctest::test_suite("slow")) {
    for (const std::string kind : {"stated", "shunt", "taps"}) {
        Tally farads;
        Tally ohms;
        Tally part_farads;
        Tally part_ohms;
        for (unsigned seed = 0; seed < stand_trials; ++seed) {
            Dice dice{seed};
            auto stand = random_stand(dice);
            stand.shunt_period = kind == "stated" ? 0 : 0.02;
            stand.has_taps = kind == "taps";
            stand.step = stand.has_taps ? 0.0125 : stand.step;
            const auto result = stand.measure(dice);
            INFO(kind, " ", seed, ": ", reason_of(result));
            farads.note(result.discharge.capacitance.whole, stand.farads());
            ohms.note(result.discharge.esr.whole, stand.ohms());
            const auto part =
                stand.has_taps ? Stand{{stand.cells[4], stand.cells[5]}} : Stand{{stand.cells[2]}};
            part_farads.note(result.discharge.capacitance.parts.at(2), part.farads());
            part_ohms.note(result.discharge.esr.parts.at(2), part.ohms());
            CHECK(result.weak == CellNumbers{});
        }
        farads.check(kind + ", capacitance", 6);
        ohms.check(kind + ", ESR", 4);
        part_farads.check(kind + ", a part's capacitance", 6);
        part_ohms.check(kind + ", a part's ESR", 6);
    }
}

TEST_CASE("the truth of a rest lies within its errors, and healthy spread names no cell" *
          doctest::test_suite("slow")) {
    Tally drifts;
    for (unsigned seed = 0; seed < stand_trials; ++seed) {
        Dice dice{seed};
        auto stand = resting_stand(dice, dice.between(10, 120));
        const bool leaks = seed % 2 == 0;
        stand.cells[6].leak_amps *= leaks ? 2 : 1;
        const auto result = stand.measure(dice);
        INFO(seed, ": ", reason_of(result));
        drifts.note(result.drift.parts.at(6), -stand.cells[6].leak_amps / stand.cells[6].farads);
        CHECK(result.leaking == (leaks ? CellNumbers{7} : CellNumbers{}));
    }
    drifts.check("a cell's drift", 6);
}

TEST_CASE("the truth of a battery's resistance lies within its errors" * doctest::test_suite("slow")) {
    Tally ohms;
    Tally cell_ohms;
    for (unsigned seed = 0; seed < stand_trials; ++seed) {
        Dice dice{seed};
        auto stand = battery_stand(dice);
        const auto result = stand.measure(dice);
        ohms.note(result.resistance.whole, stand.ohms());
        cell_ohms.note(result.resistance.parts.at(1), stand.cells[1].ohms);
    }
    ohms.check("resistance", 6);
    cell_ohms.check("a cell's resistance", 6);
}

TEST_CASE("a cell with less capacitance or more resistance is named, and so is a section") {
    Stand stand;
    stand.cells[4].farads *= 0.85;
    stand.cells[9].ohms *= 2;
    CHECK(Stand{stand}.measure().weak == CellNumbers{5, 10});
    stand.has_taps = true;
    stand.cells[5].farads *= 0.85;
    stand.cells[9].ohms /= 2;
    CHECK(stand.measure().weak == CellNumbers{3});
}

TEST_CASE("a cell that may well be weak is neither named nor cleared") {
    const auto weak_with = [](Estimate last) {
        return weak_parts({Estimate{25}, {Estimate{100, 1}, Estimate{100, 1}, Estimate{100, 1}, last}}, {});
    };
    CHECK(weak_with({85, 4}) == CellNumbers{4});
    CHECK_FALSE(weak_with({85, 6}).has_value());
    CHECK(weak_with({97, 6}) == CellNumbers{});
}

TEST_CASE("a small cell drifts faster on the same leak, and is not called leaking for it") {
    Stand stand;
    for (auto& cell : stand.cells)
        cell.leak_amps = 0.023;
    stand.cells[3].farads *= 0.6;
    stand.stated_amps = 30;
    stand.amps = [](double time, double) { return time > 900 ? 30 : 0; };
    stand.length = 1080;
    stand.period = 1;
    const auto result = stand.measure();
    CHECK(result.weak == CellNumbers{4});
    CHECK(result.leaking == CellNumbers{});
}

TEST_CASE("a rest when full comes before a longer one when empty") {
    Stand stand;
    stand.cells[6].leak_amps = 0.05;
    stand.amps = [](double time, double) { return time > 600 && time < 620 ? 300 : 0; };
    stand.length = 2000;
    stand.period = 1;
    const auto result = stand.measure();
    CHECK(result.rest_end < 610);
    CHECK(result.leaking == CellNumbers{7});
}

TEST_CASE("an empty or recovering ultracapacitor shows no self-discharge") {
    Dice dice{1};
    auto empty = resting_stand(dice, 30);
    auto recovering = empty;
    for (auto& cell : empty.cells)
        cell = {.volts = 1};
    for (auto& cell : recovering.cells)
        cell.leak_amps *= -1;
    for (const auto& [result, reason] :
         {std::pair{empty.measure(), "too empty"}, {recovering.measure(), "rose"}}) {
        CHECK(contains(result.drift.reason, reason));
        CHECK_FALSE(result.drift.whole.has_value());
        CHECK_FALSE(result.leaking.has_value());
    }
}

TEST_CASE("a discharge into a resistor needs a measured current") {
    Stand stand;
    stand.amps = [](double time, double volts) { return time >= 3.03 ? volts / 0.15 : 0; };
    stand.length = 45;
    CHECK(contains(Stand{stand}.measure().discharge.capacitance.reason, "must be constant"));
    stand.shunt_period = 0.005;
    const auto result = stand.measure().discharge;
    CHECK(result.capacitance.whole.value().value == doctest::Approx(250).epsilon(0.002));
    CHECK(1000 * result.esr.whole.value().value == doctest::Approx(3).epsilon(0.02));
}

TEST_CASE("what a discharge cannot give is absent, with the reason") {
    Stand stand;
    const auto has_only = [&stand](bool farads, bool ohms, std::string_view reason) {
        const auto result = stand.measure();
        INFO(reason_of(result));
        CHECK(result.discharge.capacitance.whole.has_value() == farads);
        CHECK(result.discharge.esr.whole.has_value() == ohms);
        CHECK(contains(reason_of(result), reason));
    };
    SUBCASE("half of one") {
        stand.length = 15;
        has_only(false, true, "must fall at least from 28.8 to 14.4 V");
    }
    SUBCASE("one from a module that was not full") {
        for (auto& cell : stand.cells)
            cell.volts = 2.6;
        has_only(true, false, "must fall at least from 32.4 to 25.2 V");
    }
    SUBCASE("one whose start is missing") {
        stand.amps = [](double, double) { return 300; };
        has_only(true, false, "no step");
    }
    SUBCASE("too low a current") {
        stand.stated_amps = 20;
        stand.amps = [](double time, double) { return time >= 3.03 ? 20 : 0; };
        stand.length = 300;
        has_only(true, false, "too low");
    }
    SUBCASE("a charge that turns straight into it") {
        for (auto& cell : stand.cells)
            cell.volts = 2.6;
        stand.amps = [](double time, double) { return time >= 3.03 ? 300 : -300; };
        has_only(true, false, "not steady before");
    }
    SUBCASE("a pause that a stated current knows nothing of") {
        stand.amps = [](double time, double) { return time >= 3.03 && (time < 14 || time > 14.5) ? 300 : 0; };
        has_only(false, false, "must be constant");
    }
    SUBCASE("samples too far apart to place the start") {
        stand.period = 1;
        stand.amps = [](double time, double) { return time >= 3.3 ? 300 : 0; };
        has_only(true, false, "esr_mohm: ");
    }
}

TEST_CASE("balancing spoils a rest, and a constant load tells no resistance") {
    Dice dice{1};
    auto resting = resting_stand(dice, 30);
    resting.is_balancing = [](double time) { return static_cast<int>(time) % 240 < 20; };
    CHECK(resting.measure().drift.reason == "there is no rest of 5 min without balancing");

    auto battery = battery_stand(dice);
    battery.amps = [](double, double) { return 30; };
    const auto result = battery.measure();
    CHECK(result.resistance.reason == "the load did not change");
    CHECK_FALSE(result.drift.whole.has_value());
}

TEST_CASE("the last whole discharge is found among others, hours of samples later" *
          doctest::test_suite("slow")) {
    Stand stand{std::vector<Stand::Cell>(3)};
    stand.amps = [](double time, double) {
        const double at = time - 3600 * static_cast<int>(time / 3600) - 1800.03;
        const double length = time < 7200 ? 20 : 10;
        return at >= 0 && at < length ? 300 : at >= 900 && at < 900 + length ? -300 : 0;
    };
    stand.length = 3 * 3600;
    stand.noise = 0.0003;
    const auto result = stand.measure();
    CHECK(result.discharges == 3);
    CHECK(std::abs(result.discharge.start - 5400.03) < 0.05);
    CHECK(result.discharge.capacitance.whole.value().value == doctest::Approx(1000).epsilon(0.001));
    CHECK(1000 * result.discharge.esr.whole.value().value == doctest::Approx(0.75).epsilon(0.03));
}

TEST_CASE("a full trace keeps its sum and its step") {
    Trace trace;
    for (int index = 0; index < 100'000; ++index)
        trace.add(index, index < 31'234 ? 3 : 2.9 - 1e-5 * (index - 31'234));
    double readings = 0;
    for (const auto& sample : trace.samples())
        readings += sample.weight;
    CHECK(readings == 100'000);
    CHECK(trace.samples().size() <= Trace::least_capacity);
    CHECK(between(trace.samples(), 31'230, 31'237).size() == 8);
}

} // namespace canvolt::health
