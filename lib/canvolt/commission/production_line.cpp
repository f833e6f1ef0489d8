#include "canvolt/commission/production_line.hpp"

#include "canvolt/commission/readdress.hpp"

#include <utility>

namespace canvolt {
namespace {

Address following(const Family& family, Address address) {
    const auto last = family.traits().address.end()[-1].most;
    if ((address.parts == 1 ? address.first : address.second) >= last)
        fail(Status::refused, "there is no free address after {}", to_string(Device{family.name(), address}));
    return address.parts == 1 ? Address{address.first + 1U} : Address{address.first, address.second + 1U};
}

class Station {
public:
    Station(Scanner& scanner, const ProductionLine& line)
        : scanner_{scanner}, family_{*line.family}, fresh_{&family_, *family_.traits().factory_address},
          deadline_{line.span ? scanner.session().now() + *line.span : never} {}

    [[nodiscard]] const Selector& fresh() const { return fresh_; }

    /// Waits for a device at the factory address; nothing once the time is up. Its scans also show whether the
    /// address `next` is in use.
    std::optional<DeviceInfo> await_newcomer(Address next) {
        auto& session = scanner_.session();
        for (int searches = 0; session.now() < deadline_; ++searches) {
            despite_silence([&] { everyone_ = scanner_.search(std::array{fresh_, Selector{&family_, next}}); });
            if (const auto newcomers = select(everyone_, {&fresh_, 1}); !newcomers.empty())
                return newcomers.front();
            if (searches == 0)
                session.notify(text("waiting for a new device at {}", to_string(fresh_)));
        }
        return std::nullopt;
    }

    /// Gives it the first free address from `next` on, and returns that.
    Address give_address(const DeviceInfo& newcomer, Address next, const OnChange& report) {
        while (next == fresh_.address ||
               std::ranges::count(everyone_, Device{family_.name(), next}, &DeviceInfo::device) > 0)
            next = following(family_, next);
        const std::array plan{Assignment{{&family_, fresh_.address, newcomer.serial}, next}};
        readdress_among(scanner_, std::exchange(everyone_, {}), plan, Journal{"", "", plan}, report);
        return next;
    }

private:
    Scanner& scanner_;
    const Family& family_;
    Selector fresh_;
    Time deadline_;
    std::vector<DeviceInfo> everyone_;
};

} // namespace

void address_newcomers(Scanner& scanner, const ProductionLine& line, const OnChange& report) {
    Station station{scanner, line};
    auto last_given = station.fresh().address;
    for (std::uint64_t done = 0; !line.count || done < *line.count; ++done) {
        const auto next = done == 0 && line.first ? *line.first : following(*line.family, last_given);
        const auto newcomer = station.await_newcomer(next);
        if (!newcomer && !line.count && done > 0)
            return;
        if (!newcomer)
            fail(Status::no_answer, "no further device came to {} in time; {} got an address",
                 to_string(station.fresh()), done);
        last_given = station.give_address(*newcomer, next, report);
        if (scanner.session().dry_run() && line.count != done + 1)
            return scanner.session().note_end_of_dry_run("this device having left its address to the next one");
    }
}

} // namespace canvolt
