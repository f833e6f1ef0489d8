#include "cli/connection.hpp"
#include "cli/near_misses.hpp"

namespace canvolt::tools {
namespace {

class Scan final : public Command {
public:
    void declare(Arguments& arguments) override {
        arguments.required("SOURCE", source_, "an interface, sim, sim:FILE, a log or -");
        arguments.flag("--passive", passive_, "send nothing");
        arguments.flag("--thorough", thorough_, "ask every address in turn");
        arguments.exclusive({"--passive", "--thorough"});
        options_.declare_dbc(arguments);
        options_.declare(arguments);
        format_.declare(arguments);
    }

    Status run() override {
        const auto families = options_.load_families();
        const Source source{source_};
        Pack pack{families, only_doubts_about({}, notify)};
        if (!source.is_live()) {
            read_log_into(pack.decoder(), source);
            report_near_misses(pack.decoder(), families);
            print(pack.device_list().devices(), source);
            return Status::done;
        }
        Connection connection{source, options_, pack, {.passive = passive_}};
        if (thorough_)
            connection.scanner().be_thorough();
        const auto found = connection.scanner().search();
        if (passive_)
            report_near_misses(pack.decoder(), families);
        if (found.empty())
            connection.finish(); // it may know the cause
        print(found, source);
        return connection.finish();
    }

private:
    void print(const std::vector<DeviceInfo>& found, const Source& source) const {
        if (found.empty())
            fail_as_empty(source.label(), source.is_live());
        const auto printer = format_.printer();
        for (const auto& device : found)
            printer->take(to_record(device, "found"));
    }

    std::string source_;
    bool passive_ = false;
    bool thorough_ = false;
    BusOptions options_;
    FormatOptions format_;
};

} // namespace

extern const Subcommand scan_subcommand{"scan", "List the devices on a bus or in a log",
                                        "  canvolt scan sim\n"
                                        "  canvolt scan can0 --bitrate auto\n",
                                        make<Scan>};

} // namespace canvolt::tools
