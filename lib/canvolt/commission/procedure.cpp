#include "canvolt/commission/procedure.hpp"

#include "canvolt/commission/readdress.hpp"
#include "canvolt/support/io/files.hpp"

namespace canvolt {
namespace {

class BusNamer final : public RecordSink {
public:
    explicit BusNamer(RecordSink& next) : next_{next} {}

    void set_bus(std::string_view bus) { bus_ = bus; }
    void take(const Record& record) override {
        auto named = record;
        named.bus = bus_;
        next_.take(named);
    }

private:
    RecordSink& next_;
    std::string_view bus_;
};

} // namespace

Status run_procedure(const Source& bus, const ConnectOptions& options, const Families& families,
                     const Procedure& procedure, RecordSink& results) {
    Pack pack{families};
    BusNamer named{results};
    Connection connection{
        bus,
        options,
        pack,
        {.changes_devices = procedure.changes_devices, .open_ended = procedure.open_ended, .results = &named}};
    named.set_bus(connection.session().bus().name());
    const auto report = [&](Change change) {
        if (options.dry_run)
            change.unverified_because = "dry run";
        named.take(to_record(change, procedure.message));
    };
    procedure.steps(connection, report, named);
    return connection.finish();
}

void readdress_with_journal(Connection& connection, std::span<const Assignment> plan, const OnChange& report) {
    const auto bus = connection.lasting_name();
    readdress(connection.scanner(), plan, Journal{bus.empty() ? "" : state_folder(), bus, plan}, report);
}

} // namespace canvolt
