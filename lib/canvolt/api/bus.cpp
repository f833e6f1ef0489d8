#include "canvolt/api/conversions.hpp"
#include "canvolt/api/transport_bus.hpp"
#include "canvolt/check/read_devices.hpp"
#include "canvolt/check/wait/run_wait.hpp"
#include "canvolt/commission/bitrate_change.hpp"
#include "canvolt/commission/procedure.hpp"
#include "canvolt/commission/rack/apply.hpp"
#include "canvolt/commission/rack/file/rack_file.hpp"
#include "canvolt/commission/rack/file/serials.hpp"
#include "canvolt/commission/settings_change.hpp"
#include "canvolt/connect/readings.hpp"
#include "canvolt/dbc/dbc_files.hpp"

namespace canvolt::api {
namespace {

class Collector final : public RecordSink {
public:
    void take(const canvolt::Record& record) override { records.push_back(to_public(record)); }

    std::vector<Record> records;
};

/// Collects the records of `work`, and gives its errors the installed type.
template <typename Work>
std::vector<Record> collect(Work work) {
    Collector results;
    try {
        work(results);
    } catch (const canvolt::Error& error) {
        throw Error{static_cast<int>(error.status()), error.what(), std::move(results.records)};
    }
    return std::move(results.records);
}

void refuse_consent(const std::string& what_happens) {
    fail(Status::refused, "{}; set Options::yes to go ahead", what_happens);
}

ConnectOptions connect_options_of(const Options& options) {
    ConnectOptions connect{
        .timeout = options.timeout, .dry_run = options.dry_run, .notify = warnings_of(options)};
    connect.finds_rate = equal_ignoring_case(options.bitrate, "auto");
    if (!options.bitrate.empty() && !connect.finds_rate)
        connect.rate = parse_bitrate(options.bitrate);
    if (!options.yes)
        connect.ask_consent = refuse_consent;
    return connect;
}

canvolt::Criteria demands_of(const Criteria& criteria, const Families& families) {
    if (criteria.count == 0U)
        fail(Status::usage, "Criteria::count cannot be 0; leave it empty to take any number of devices");
    // A station that subtracts two times the wrong way round would otherwise pass a pack without watching it.
    if (criteria.duration.value_or(0ms) < 0ms || criteria.silence.value_or(0ms) < 0ms)
        fail(Status::usage, "Criteria::duration and Criteria::silence cannot be negative");
    canvolt::Criteria demands;
    demands.devices = parse_selectors(criteria.devices, families);
    demands.count = criteria.count;
    demands.firmware = criteria.firmware;
    demands.limits = parse_limits(criteria.min, criteria.max);
    demands.ignored_alarms = criteria.ignore_alarms;
    demands.silence = criteria.silence;
    return demands;
}

} // namespace

struct Bus::State {
    State(Source bus, const Options& options)
        : source{std::move(bus)}, connect{connect_options_of(options)}, passive{options.passive},
          families{options.families, dbc::load_families(options.dbc_files, connect.notify)} {}

    /// Opens the bus once, and keeps the rate that a search has found.
    void try_bus() {
        // The built-in bench has no file to keep its changes in from one call to the next.
        if (source.kind == Source::Kind::simulator && is_built_in_bench(source.bench_file()))
            source.open = open_bus(source, {.rate = connect.rate, .notify = connect.notify});
        Pack pack{families};
        Connection connection{source, connect, pack, {.passive = passive}};
        follow_link(connection);
        connect.finds_rate = false;
        connection.finish();
    }

    /// Otherwise the next call would set the link back to the rate that was stated first.
    void follow_link(Connection& connection) {
        if (const auto link = connection.session().bus().link(); link && (connect.rate || connect.finds_rate))
            connect.rate = link->rate;
    }

    /// `work` takes a `RecordSink` and returns a `Status`, as a subcommand does.
    template <typename Work>
    std::vector<Record> run(Work work) {
        return collect([&](RecordSink& results) {
            if (transport)
                transport->discard_waiting_frames();
            const Status status = work(results);
            if (status == Status::no_answer)
                fail(status, "a device did not send all of its values; the warnings name them");
            if (status != Status::done)
                fail(status, "a device could not be put back as it was; the warnings name it");
        });
    }

    Status change(const Procedure& procedure, RecordSink& results) const {
        if (passive)
            fail(Status::usage, "{} must send frames, and Options::passive forbids that", procedure.message);
        return run_procedure(source, connect, families, procedure, results);
    }

    Source source;
    ConnectOptions connect;
    bool passive;
    Families families;
    /// Null unless the program has its own transport.
    std::shared_ptr<TransportBus> transport;
};

Bus::Bus(const std::string& name, const Options& options) {
    collect([&](RecordSink& /*results*/) {
        state_ = std::make_unique<State>(Source{name}, options);
        if (state_->source.is_live())
            state_->try_bus();
    });
}

Bus::Bus(Transport& transport, const Options& options) {
    collect([&](RecordSink& /*results*/) {
        const auto connect = connect_options_of(options);
        if (connect.finds_rate)
            fail(Status::usage, "the bit rate of a transport cannot be found; state it, or leave it empty");
        const auto bus = std::make_shared<TransportBus>(transport, connect.rate);
        state_ = std::make_unique<State>(Source{bus}, options);
        state_->transport = bus;
    });
}

Bus::Bus(Bus&& other) noexcept = default;
Bus& Bus::operator=(Bus&& other) noexcept = default;
Bus::~Bus() = default;

std::vector<Record> Bus::scan() {
    auto& bus = *state_;
    return bus.run([&](RecordSink& results) {
        return scan_devices(bus.source, bus.connect, bus.families, {.passive = bus.passive}, results);
    });
}

std::vector<Record> Bus::read(const std::string& device) {
    auto& bus = *state_;
    return bus.run([&](RecordSink& results) {
        const auto selectors =
            device.empty() ? std::vector<Selector>{} : parse_selectors({device}, bus.families);
        return read_devices(bus.source, bus.connect, bus.families, selectors, bus.passive, results);
    });
}

std::vector<Record> Bus::check(const Criteria& criteria) {
    auto& bus = *state_;
    return bus.run([&](RecordSink& results) {
        const auto demands = demands_of(criteria, bus.families);
        const auto result =
            run_check(bus.source, bus.connect, bus.families, demands, {criteria.duration, bus.passive});
        report_verdict(result.findings, result.devices.size(), result.not_seen, results);
        return Status::done;
    });
}

std::vector<Record> Bus::wait(const Criteria& criteria) {
    auto& bus = *state_;
    return bus.run([&](RecordSink& results) {
        if (!criteria.firmware.empty() || criteria.silence)
            fail(Status::usage,
                 "wait takes neither Criteria::firmware nor Criteria::silence; use check for those");
        const auto result = run_wait(bus.source, bus.connect, bus.families, demands_of(criteria, bus.families),
                                     {criteria.duration, bus.passive});
        for (const auto& reading : result.readings)
            results.take(reading);
        report_verdict(result.findings, result.devices.size(), result.not_seen, results);
        if (const auto status = status_of_wait(result); status != Status::done)
            fail(status, "{}: {}", status == Status::no_answer ? "the time ran out" : "the wait has failed",
                 result.findings.front().reason);
        return Status::done;
    });
}

std::vector<Record> Bus::set_id(const std::string& device, const std::string& address) {
    auto& bus = *state_;
    return bus.run([&](RecordSink& results) {
        const std::array plan{parse_assignment(device, address, bus.families)};
        const auto steps = [&](Connection& connection, const OnChange& report, RecordSink& /*results*/) {
            readdress_with_journal(connection, plan, report);
        };
        return bus.change({"set_id", steps}, results);
    });
}

std::vector<Record> Bus::set_baud(const std::string& device, const std::string& rate, bool force) {
    auto& bus = *state_;
    return bus.run([&](RecordSink& results) {
        const auto selector = parse_selector(device, bus.families);
        const BitrateChange change{parse_bitrate(rate), force};
        require_bitrate(*selector.family, change.rate);
        // Without a known rate it would pass for a virtual interface, and the device would be moved out of
        // reach.
        if (bus.transport)
            bus.transport->require_link_control();
        const auto steps = [&](Connection& connection, const OnChange& report, RecordSink& /*results*/) {
            change_bitrate(connection.scanner(), selector, change, report);
            bus.follow_link(connection);
        };
        return bus.change({"set_baud", steps}, results);
    });
}

std::vector<Record> Bus::unlock(const std::string& device, std::optional<unsigned> level) {
    auto& bus = *state_;
    return bus.run([&](RecordSink& results) {
        const auto selector = parse_selector(device, bus.families);
        selector.family->require(Operation::unlock);
        const auto steps = [&](Connection& connection, const OnChange& report, RecordSink& /*results*/) {
            unlock_devices(connection.scanner(), selector, level, report);
        };
        return bus.change({"unlock", steps}, results);
    });
}

std::vector<Record> Bus::set(const std::string& device, const std::vector<std::string>& settings,
                             std::optional<std::chrono::milliseconds> hold) {
    auto& bus = *state_;
    return bus.run([&](RecordSink& results) {
        const auto selector = parse_selector(device, bus.families);
        const auto wanted = parse_settings(*selector.family, settings);
        // The command line keeps such a mode up until Ctrl-C. Here nothing would end it.
        if (!hold && selector.family->is_held(wanted))
            fail(Status::usage,
                 "that mode lasts only while canvolt keeps requesting it; give its duration in hold");
        const auto steps = [&](Connection& connection, const OnChange& report, RecordSink& listing) {
            if (wanted.empty())
                list_settings(connection.scanner(), selector, listing);
            else
                change_settings(connection.scanner(), selector, wanted, hold, report);
        };
        return bus.change({"set", steps, !wanted.empty()}, results);
    });
}

std::vector<Record> Bus::apply(const std::string& rack_file, const std::vector<std::string>& serials,
                               std::chrono::milliseconds patience) {
    auto& bus = *state_;
    return bus.run([&](RecordSink& results) {
        auto rack = read_rack(rack_file, bus.families);
        load_images(rack, bus.connect.notify);
        if (!serials.empty())
            parse_serials(join(serials, "\n"), "serials", rack);
        CheckResult result;
        const auto steps = [&](Connection& connection, const OnChange& report, RecordSink& /*results*/) {
            result = apply_rack(connection.scanner(), rack, {.patience = patience}, report);
            bus.follow_link(connection);
        };
        const auto status = bus.change({"apply", steps}, results);
        if (!bus.connect.dry_run || !result.findings.empty())
            report_verdict(result.findings, result.devices.size(), result.not_seen, results);
        return status;
    });
}

} // namespace canvolt::api
