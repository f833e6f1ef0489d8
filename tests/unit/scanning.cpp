#include "canvolt/poll/bitrate_search.hpp"
#include "canvolt/poll/poller.hpp"
#include "rig.hpp"

using namespace canvolt;
using namespace canvolt::test;

namespace {

struct Scanned {
    Outcome outcome;
    std::vector<DeviceInfo> found;
};

Scanned scan(Rig& rig, void (Scanner::*manner)() = nullptr) {
    Scanned result;
    result.outcome = rig.run([&](Scanner& scanner, const OnChange&) {
        if (manner != nullptr)
            (scanner.*manner)();
        result.found = scanner.search();
    });
    return result;
}

std::string devices(int count, const std::function<std::string(int)>& line) {
    std::string lines;
    for (int index = 0; index < count; ++index)
        lines += line(index) + ";";
    return lines;
}

Procedure reading(std::vector<Record>& readings) {
    return [&readings](Scanner& scanner, const OnChange&) {
        const auto found = scanner.search();
        Poller poller{scanner, found, 0s};
        poller.complete_readings();
        for (const auto& device : found) {
            CHECK((device.state != DeviceInfo::State::ok || poller.missing(device).empty()));
            readings.push_back(scanner.pack().reading_of(device));
        }
    };
}

} // namespace

TEST_CASE("scan finds the whole default bench within 5 s and changes nothing, with 5 % of frames lost, over "
          "100 seeds" *
          doctest::test_suite("slow")) {
    for (unsigned seed = 0; seed < 100; ++seed) {
        Rig rig{default_bench() + text("faults lose=5% seed={}", seed)};
        const auto [outcome, found] = scan(rig);
        INFO(seed);
        CHECK(found.size() == 14);
        CHECK(outcome.took <= 5s);
        CHECK(outcome.commands.empty());
    }
}

TEST_CASE("scan finds the largest buses in time") {
    struct Bus {
        std::string lines;
        std::size_t count;
        Duration limit;
    };
    for (const auto& bus : std::initializer_list<Bus>{
             {devices(15, [](int n) { return text("maxwell:{}", n + 1); }), 15, 2s},
             {devices(15, [](int n) { return text("maxwell:0 serial=015E2044{:02X}00", n); }), 15, 2s},
             {"bus bitrate=125k;" + devices(50, [](int n) { return text("ioxus:1.{}", n + 1); }), 50, 2s},
             {"bus bitrate=125k;" + devices(16, [](int n) { return text("ioxus:{}.254", n); }), 16, 2s},
             {"bus bitrate=500k;" +
                  devices(225, [](int n) { return text("sech:{}.{}", n / 15 + 1, n % 15 + 1); }),
              225, 2s},
             {"sech:15.15;" + devices(5, [](int n) { return text("sech:0.0 serial={}", n); }), 6, 2s},
             {"millswood:0; millswood:65534", 2, 2s},
             {devices(4, [](int n) { return text("valence:{} modules=55 cells=12", n + 1); }), 224, 5s}}) {
        Rig rig{bus.lines};
        const auto [outcome, found] = scan(rig);
        INFO(bus.lines.substr(0, 40));
        MESSAGE(bus.count, " devices in ", seconds(outcome.took), " s");
        CHECK(found.size() == bus.count);
        CHECK(outcome.took <= bus.limit);
        CHECK(std::ranges::count(found, DeviceInfo::State::duplicate, &DeviceInfo::state) == 0);
    }
}

TEST_CASE("scan tells a device's state") {
    CHECK(Rig{"maxwell:2 serial=010000000001; maxwell:2 serial=010000000002; maxwell:5 bootloader=on; sech:0.0 "
              "serial=7"}
              .scan() == "maxwell:2/010000000001/duplicate maxwell:2/010000000002/duplicate "
                         "maxwell:5//bootloader sech:0.0/7/unassigned");
    CHECK(Rig{"ioxus:1.1 serial=1; ioxus:1.1 serial=2"}.scan() ==
          "ioxus:1.1/1/duplicate ioxus:1.1/2/duplicate");
}

TEST_CASE("scan leaves out a probe that would be another device's status or command, and says so") {
    Rig rig{"brusa:2.1; sech:3.2 automatic=2 cycle=500; sech:4.2"};
    const auto [outcome, found] = scan(rig);
    CHECK(found.size() == 3);
    for (const auto& sent : outcome.sent)
        CHECK_FALSE((sent.starts_with("600#") || sent.starts_with("032#") || sent.starts_with("042#")));
    CHECK(contains(join(outcome.notes), "600"));
    CHECK(contains(join(outcome.notes), "042, which sech:4.2 uses"));
    CHECK(rig.state("sech:3.2", "cycle") == "500");
}

TEST_CASE("a passive scan sends nothing, and a thorough one asks every address") {
    Rig rig{"maxwell:1; brusa:1.1"};
    const auto passive = scan(rig, &Scanner::stay_passive);
    CHECK(passive.outcome.sent.empty());
    CHECK(passive.found.size() == 1);
    Rig small{"ioxus:1.1", {"ioxus", "sech", "maxwell"}};
    const auto sent = scan(small, &Scanner::be_thorough).outcome.sent;
    for (const auto* probe : {"0F2#FE03000000000000", "6FF#0A01000000000000", "4FF#02FFFFFFFFFFFF0F"})
        CHECK(std::ranges::count(sent, probe) > 0);
}

TEST_CASE("the bit rate is found by listening if anyone talks, by asking if not, and else put back") {
    const auto find = [](Rig& rig) {
        return rig.run([](Scanner& scanner, const OnChange&) { find_bitrate(scanner); });
    };
    Rig talking{"brusa:1.1 bitrate=125k"};
    CHECK(find(talking).sent.empty());
    CHECK(talking.bus.link() == Link{125_kbps});
    Rig silent{"millswood:3 bitrate=1M"};
    find(silent);
    CHECK(silent.bus.link() == Link{1000_kbps});
    Rig odd{"bus bitrate=100k; brusa:1.1 bitrate=50k"};
    CHECK(find(odd).sent.empty());
    CHECK(odd.bus.link() == Link{100_kbps});
}

TEST_CASE("read gets every cell and tap in volts, also over a lossy bus, and changes no setting") {
    for (const int lost : {0, 5}) {
        Rig rig{text("maxwell:1 interval=200 mask=1; ioxus:9.1 module-voltage=48; sech:2.10 automatic=2 "
                     "cycle=900; millswood:3; faults lose={}",
                     lost)};
        std::vector<Record> readings;
        CHECK(rig.run(reading(readings)).ok());
        REQUIRE(readings.size() == 4);
        CHECK(tap_steps(readings[0]).size() == 6);
        CHECK(tap_steps(readings[1]).size() == 6);
        CHECK(cell_voltages(readings[2]).size() == 48);
        CHECK(cell_voltages(readings[3]).size() == 6);
        CHECK(rig.state("maxwell", "interval") + rig.state("maxwell", "mask") + rig.state("sech", "cycle") ==
              "2001900");
    }
}

TEST_CASE("read puts a maxwell's interval back wherever Ctrl-C comes") {
    std::vector<Record> readings;
    const auto frames = Rig{"maxwell:1", {"maxwell"}}.run(reading(readings)).frames;
    for (std::size_t frame = 1; frame <= frames; ++frame) {
        Rig rig{"maxwell:1", {"maxwell"}};
        rig.run(reading(readings), {.frame = frame, .stop = Mishap::Stop::interrupt});
        CHECK(rig.line_with("maxwell") == "maxwell:1");
    }
}
