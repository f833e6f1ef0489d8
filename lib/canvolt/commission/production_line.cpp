#include "canvolt/commission/production_line.hpp"

#include "canvolt/commission/readdress.hpp"

namespace canvolt {
namespace {

Address following(const Family& family, Address address) {
    const auto last = family.traits().address.end()[-1].most;
    if ((address.parts == 1 ? address.first : address.second) >= last)
        fail(Status::refused, "there is no free address after {}", to_string(Device{family.name(), address}));
    return address.parts == 1 ? Address{address.first + 1U} : Address{address.first, address.second + 1U};
}

} // namespace

void address_newcomers(Survey& survey, const ProductionLine& line, const Report& report) {
    auto& session = survey.session();
    const auto& family = *line.family;
    const Selector fresh{&family, *family.traits().factory_address};
    const auto deadline = line.span ? session.now() + *line.span : never;
    std::optional<Address> last_given;

    for (std::uint64_t done = 0; !line.count || done < *line.count; ++done) {
        auto next =
            last_given ? following(family, *last_given) : line.first.value_or(following(family, fresh.address));
        std::vector<Found> everyone;
        std::vector<Found> newcomers;
        for (bool said = false; newcomers.empty(); said = true) {
            if (session.now() >= deadline && !line.count && done > 0)
                return;
            if (session.now() >= deadline)
                fail(Status::no_answer, "no further device came to {} in time; {} got an address",
                     to_string(fresh), done);
            despite_silence([&] { everyone = survey.search(std::array{fresh, Selector{&family, next}}); });
            newcomers = select(everyone, {&fresh, 1});
            if (newcomers.empty() && !said)
                session.notify(text("waiting for a new device at {}", to_string(fresh)));
        }
        while (next == fresh.address ||
               std::ranges::count(everyone, Device{family.name(), next}, &Found::device) > 0)
            next = following(family, next);

        const Assignment assignment{{&family, fresh.address, newcomers.front().serial}, next};
        readdress_among(survey, everyone, {&assignment, 1}, Journal{"", "", {&assignment, 1}}, report);
        last_given = next;
        if (session.dry_run())
            return;
    }
}

} // namespace canvolt
