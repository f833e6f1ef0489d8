#include "canvolt/canvolt.hpp"
#include "canvolt/sim/sim_bus.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <fstream>
#include <unistd.h>

namespace {

namespace api = canvolt::api;

template <typename Call>
int error_status_of(Call call) {
    try {
        call();
    } catch (const api::Error& error) {
        return error.status();
    }
    return 0;
}

/// A vendor's driver, with simulated devices behind it in real time.
class SimulatedDriver final : public api::Transport {
public:
    explicit SimulatedDriver(const std::string& bench)
        : bus_{canvolt::Bench{"canvolt-bench 1\n" + bench, "driver"}} {
        bus_.keep_pace();
    }

    bool send(const api::Frame& frame) override {
        canvolt::Frame own{{frame.id, frame.extended}, {}};
        own.length = frame.length;
        std::ranges::copy(frame.data, own.data.begin());
        bus_.send(own);
        ++sent;
        return true;
    }

    std::optional<api::Frame> receive(std::chrono::microseconds timeout) override {
        if (is_unplugged)
            throw std::runtime_error{"unplugged"};
        canvolt::Frame own;
        if (!bus_.receive(own, bus_.now() + timeout))
            return std::nullopt;
        api::Frame frame{own.id.value, own.id.extended, own.length};
        std::copy_n(own.data.begin(), frame.data.size(), frame.data.begin());
        return frame;
    }

    int sent = 0;
    bool is_unplugged = false;

private:
    canvolt::SimBus bus_;
};

} // namespace

TEST_CASE("api: a change to the built-in bench lasts from one call to the next") {
    api::Bus bus{"sim", {.families = {"ioxus"}}};
    const auto change = bus.set_id("ioxus:1.1", "1.7").at(0);
    CHECK(change.message == "set_id");
    CHECK(change.flag("verified"));
    CHECK(bus.read("ioxus:1.7").at(0).text("serial") == "17");
    CHECK(error_status_of([&] { bus.read("ioxus:1.1"); }) == 3);
    CHECK(bus.scan().size() == 2);
}

TEST_CASE("api: a dry run and a passive bus change nothing") {
    api::Bus rehearsal{"sim", {.families = {"ioxus"}, .dry_run = true}};
    const auto records = rehearsal.set_id("ioxus:1.1", "1.7");
    CHECK(records.front().message == "would_send");
    CHECK(!records.back().flag("verified"));
    CHECK(rehearsal.scan().front().device == "ioxus:1.1");

    api::Bus listener{"sim", {.passive = true}};
    CHECK(error_status_of([&] { listener.unlock("ioxus:1.1"); }) == 2);
    CHECK(std::ranges::count(listener.scan(), "ioxus:1.1", &api::Record::device) == 0);
}

TEST_CASE("api: later calls follow a device to its new bit rate") {
    api::Bus bus{"sim", {.families = {"maxwell"}, .bitrate = "auto"}};
    CHECK(error_status_of([&] { bus.set_baud("maxwell", "500k"); }) == 1);
    CHECK(bus.set_baud("maxwell", "500k", true).at(0).flag("verified"));
    CHECK(bus.read("maxwell:3").at(0).number("voltage_V"));
}

TEST_CASE("api: contactors move only with consent, and for a stated time") {
    using namespace std::chrono_literals;
    api::Bus bus{"sim", {.families = {"valence"}}};
    CHECK(error_status_of([&] { bus.set("valence:1", {"mode=drive"}); }) == 2);
    CHECK(error_status_of([&] { bus.set("valence:1", {"mode=drive"}, 2s); }) == 1);
    api::Bus agreed{"sim", {.families = {"valence"}, .yes = true}};
    CHECK(agreed.set("valence:1", {"mode=drive"}, 2s).at(0).text("now") == "drive");
}

TEST_CASE("api: a pack that fails is a result, and a bad argument is an error") {
    api::Bus bus{"sim", {.families = {"sech"}}};
    CHECK(bus.check({.count = 2, .min = {"voltage_V=100"}}).back().flag("passed"));
    CHECK(error_status_of([&] { static_cast<void>(bus.check({.duration = std::chrono::seconds{-5}})); }) == 2);
    const auto verdict = bus.check({.devices = {"sech:2.10"}, .min = {"voltage_V=130"}});
    REQUIRE(verdict.size() == 2);
    CHECK(verdict.front().text("check") == "limit");
    CHECK(!verdict.back().flag("passed"));
    CHECK(error_status_of([&] { return bus.check({.min = {"voltage_V"}}); }) == 2);
    CHECK(error_status_of([&] { bus.unlock("sech:2.10"); }) == 5);
    CHECK(error_status_of([] { return api::Bus{"sim", {.families = {"nobody"}}}; }) == 2);
}

TEST_CASE("api: an error keeps the records that came before it") {
    api::Bus bus{"sim", {.families = {"maxwell"}}};
    try {
        bus.read("maxwell:0");
        FAIL("a module without an address cannot be read");
    } catch (const api::Error& error) {
        CHECK(error.records().at(0).text("state") == "unassigned");
    }
}

TEST_CASE("api: warnings go to the callback, which cannot stop a call, and no signal is caught") {
    const auto handler_of_sigterm = [] {
        struct sigaction action {};
        ::sigaction(SIGTERM, nullptr, &action);
        return action.sa_handler;
    };
    const auto before = handler_of_sigterm();
    std::string warnings;
    const auto on_warning = [&warnings](const std::string& line) {
        warnings += line;
        throw std::runtime_error{"the station's display is broken"};
    };
    api::Bus bus{"sim", {.on_warning = on_warning}};
    CHECK(bus.read("valence:1").at(0).number("voltage_counts"));
    CHECK(warnings.find("voltage-scale") != std::string::npos);
    CHECK((handler_of_sigterm() == before));
}

TEST_CASE("api: a program's own transport") {
    SimulatedDriver driver{"ioxus:1.1 serial=17"};
    api::Bus bus{driver, {.families = {"ioxus"}}};
    // It could not follow the module to another rate.
    CHECK(error_status_of([&] { bus.set_baud("ioxus", "125k"); }) == 5);
    CHECK(driver.sent == 0);
    CHECK(bus.read("ioxus:1.1").at(0).text("serial") == "17");
    driver.is_unplugged = true;
    CHECK(error_status_of([&] { bus.scan(); }) == 4);
}

TEST_CASE("api: a log's records name their bus, and damage is reported") {
    const auto path = "/tmp/canvolt-api-" + std::to_string(::getpid()) + ".log";
    std::ofstream{path} << "(1.5) can1 0C1#0D7480A705B60E04\n(1.6) can1 0C1#0D7\n";
    std::vector<api::LogRecord> records;
    int warnings = 0;
    const auto keep = [&records](const api::LogRecord& record) { records.push_back(record); };
    const api::Options options{.families = {"valence,voltage-scale=2"},
                               .on_warning = [&warnings](const std::string&) { ++warnings; }};
    CHECK(!api::read_log(path, keep, options));
    CHECK(std::remove(path.c_str()) == 0);
    REQUIRE(records.size() == 1);
    CHECK(records[0].bus == "can1");
    CHECK(records[0].time == std::chrono::milliseconds{1500});
    CHECK(records[0].number("voltage_V") == 26);
    CHECK(warnings == 1);
    CHECK(error_status_of([&] { api::read_log(path, keep); }) == 4);
    CHECK(error_status_of([&] { api::read_log("sim", keep); }) == 2);
}

TEST_CASE("wait returns the readings that met the conditions, and throws on an alarm or when the time is up") {
    using namespace std::chrono_literals;
    api::Bus bus{"sim"};
    const auto met = bus.wait({.devices = {"sech:2.10"}, .min = {"voltage_V=90"}, .duration = 10s});
    CHECK(met.front().number("voltage_V") >= 90);
    CHECK(met.back().flag("passed"));
    CHECK(error_status_of([&] { bus.wait({.devices = {"sech"}, .max = {"voltage_V=5"}, .duration = 3s}); }) ==
          3);
    CHECK(error_status_of([&] { bus.wait({.firmware = "1.0"}); }) == 2);

    SimulatedDriver driver{"sech:2.1 alarm=voltage_error"};
    CHECK(error_status_of([&] { api::Bus{driver}.wait({.duration = 1min}); }) == 1);
}

TEST_CASE("apply lists a wrong module, commissions the right one, and later calls follow it to its rate") {
    const auto path = "/tmp/canvolt-rack-" + std::to_string(::getpid());
    std::ofstream{path + ".bench"} << "canvolt-bench 1\nmaxwell:0 label=M12530P08360D0101\n";
    std::ofstream{path} << "canvolt-rack = 1\nbitrate = '500k'\n[[modules]]\ndevices = ['maxwell:4']\n";
    api::Bus bus{"sim:" + path + ".bench", {.bitrate = "250k"}};
    const auto refused = bus.apply(path, {"M12530P08360D0102"});
    CHECK(refused.front().text("check") == "missing");
    CHECK(!refused.back().flag("passed"));
    const auto done = bus.apply(path, {"M12530P08360D0101"});
    CHECK(done.front().text("now") == "maxwell:4");
    CHECK(done.back().flag("passed"));
    CHECK(bus.scan().at(0).device == "maxwell:4");
    CHECK(error_status_of([&] { static_cast<void>(bus.apply(path, {"too short"})); }) == 2);
    CHECK(std::remove(path.c_str()) == 0);
    CHECK(std::remove((path + ".bench").c_str()) == 0);
}
