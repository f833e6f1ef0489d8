#include "canvolt/connect/watch.hpp"
#include "canvolt/poll/poller.hpp"
#include "canvolt/view/terminal/reading_block.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"
#include "cli/terminal.hpp"

namespace canvolt::tools {
namespace {

bool applies_to(const Diagnostic& hint, const Record& reading) {
    return reading.device.family == hint.family &&
           (hint.topic != Diagnostic::Topic::scale ||
            (reading.find("voltage_counts") != nullptr && reading.find("voltage_V") == nullptr));
}

class Read final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("SOURCE", source_, "an interface, sim, sim:FILE, a log or -");
        arguments.remaining("DEVICE", devices_, "sech:2.10, sech@4711 or sech; by default all");
        arguments.flag("--passive", passive_, "send nothing");
        options_.declare_window(arguments);
        options_.declare_dbc(arguments);
        options_.declare(arguments);
        format_.declare(arguments);
    }

    Status run() override {
        const auto families = options_.load_families();
        const auto selectors = parse_selectors(devices_, families);
        const auto source = options_.source(source_);
        std::vector<Diagnostic> hints;
        Pack pack{families, [&hints](const Diagnostic& hint) { hints.push_back(hint); }};
        Status status = Status::done;
        std::vector<DeviceInfo> found;

        const auto ask = [&](Scanner& scanner) {
            found = select(scanner.search(selectors), selectors);
            status = read_live(scanner, found);
        };
        const auto watched =
            watch(source, options_.connect_options(), pack, {.passive = passive_, .on_bus = ask});
        if (!source.is_live())
            found = select(pack.device_list().devices(), selectors);

        std::vector<Record> readings(found.size());
        std::ranges::transform(found, readings.begin(),
                               [&pack](const DeviceInfo& device) { return pack.reading_of(device); });
        print(readings);
        for (const auto& hint : hints) {
            if (std::ranges::any_of(readings,
                                    [&hint](const Record& reading) { return applies_to(hint, reading); }))
                notify(hint);
        }
        require_all(selectors, found, source);
        return status != Status::done ? status : watched.status;
    }

private:
    void print(std::span<const Record> readings) const {
        if (format_.is_text() && standard_output().is_terminal()) {
            for (const auto& reading : readings)
                standard_output().write((&reading == readings.data() ? "" : "\n") +
                                        to_block(reading, Terminal::screen().columns));
            return standard_output().flush();
        }
        const auto printer = format_.printer();
        for (const auto& reading : readings)
            printer->take(reading);
    }

    static Status read_live(Scanner& scanner, const std::vector<DeviceInfo>& found) {
        Poller poller{scanner, found, 0s};
        poller.complete_readings();
        Status status = Status::done;
        for (const auto& device : found) {
            if (const auto missing = poller.missing(device);
                device.state == DeviceInfo::State::ok && !missing.empty()) {
                notify(text("{} did not send {}", device.name(), join(missing)));
                status = Status::no_answer;
            }
        }
        return status;
    }

    /// A device that was named and cannot be read is an error; one among many shows its state and no values.
    static void require_all(std::span<const Selector> selectors, const std::vector<DeviceInfo>& found,
                            const Source& source) {
        for (const auto& selector : selectors) {
            const auto chosen = select(found, {&selector, 1});
            if (chosen.empty())
                fail_as_not_found(selector, source.label());
            if (!selector.is_bare() && chosen.front().state != DeviceInfo::State::ok)
                fail_as_not_ready(chosen.front());
        }
        if (found.empty())
            fail_as_empty(source.label(), source.is_live());
    }

    std::string source_;
    std::vector<std::string> devices_;
    bool passive_ = false;
    BusOptions options_;
    FormatOptions format_;
};

} // namespace

extern const Subcommand read_subcommand{"read", "Take one full reading of each device",
                                        "  canvolt read sim sech:2.10 --json\n"
                                        "  canvolt read pack.log\n",
                                        make<Read>};

} // namespace canvolt::tools
