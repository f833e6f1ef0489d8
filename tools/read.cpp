#include "canvolt/pack/poller.hpp"
#include "cli/connection.hpp"

namespace canvolt::tools {
namespace {

class Read final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("SOURCE", source_, "an interface, sim, sim:FILE, a log or -");
        arguments.remaining("DEVICE", devices_, "sech:2.10, sech@4711 or sech; by default all");
        arguments.flag("--passive", passive_, "send nothing");
        options_.declare(arguments);
        format_.declare(arguments);
    }

    Status run() override {
        const Families families{options_.families};
        const auto selectors = parse_selectors(devices_, families);
        const Source source{source_};
        std::vector<std::pair<std::string_view, std::string>> hints;
        Pack pack{families, [&hints](const Hint& hint) { hints.emplace_back(hint.family, hint.words); }};
        Status status = Status::done;
        std::vector<Found> found;

        if (source.is_live()) {
            Connection connection{source, options_, pack, {.passive = passive_}};
            found = select(connection.survey().search(selectors), selectors);
            status = read_live(connection.survey(), found);
            status = connection.finish(status);
        } else {
            read_log_into(pack.decoder(), source);
            found = select(pack.roster().devices(), selectors);
        }

        const auto printer = format_.printer();
        for (const auto& device : found)
            printer->take(pack.reading_of(device));
        for (const auto& [family, words] : hints) {
            if (std::ranges::count(found, family, [](const Found& device) { return device.device.family; }) > 0)
                notify(words);
        }
        require_all(selectors, found, source);
        return status;
    }

private:
    static Status read_live(Survey& survey, const std::vector<Found>& found) {
        Poller poller{survey, found, 0s};
        poller.complete_readings();
        Status status = Status::done;
        for (const auto& device : found) {
            if (const auto missing = poller.missing(device);
                device.state == Found::State::ok && !missing.empty()) {
                notify(text("{} did not send {}", device.name(), join(missing)));
                status = Status::no_answer;
            }
        }
        return status;
    }

    /// A device that was named and cannot be read is an error; one among many shows its state and no values.
    static void require_all(std::span<const Selector> selectors, const std::vector<Found>& found,
                            const Source& source) {
        for (const auto& selector : selectors) {
            const auto chosen = select(found, {&selector, 1});
            if (chosen.empty())
                fail_as_not_found(selector, source.label());
            if (!selector.is_bare() && chosen.front().state != Found::State::ok)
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
