#include "canvolt/family/valence/valence.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt::valence {

std::vector<Placement> Valence::placements(Address address, const Record& /*known*/) const {
    const Device device{name(), address};
    const unsigned bms = address.first;
    std::vector<Placement> all;
    if (address.parts == 1) {
        for (const auto& row : per_bms) {
            all.push_back(
                {.device = device,
                 .id = row.id(bms),
                 .message = row.message,
                 .count_scale = voltage_scale_,
                 .remark = row.message == &identity ? "serial and firmware, which span three frames" : ""});
        }
        return all;
    }

    const unsigned index = address.second - 1U;
    const auto prefix = text("m{}_{}_", bms, address.second);
    for (unsigned part = 0; part < cells.size(); ++part)
        all.push_back({device,
                       {first_cells_id + 2 * index + part % 2},
                       cells[part],
                       u16le(0),
                       part / 2 << 8 | bms,
                       prefix});
    for (const auto& row : series) {
        auto& placement = all.emplace_back(Placement{device,
                                                     {row.first_id + index / row.modules_a_frame},
                                                     row.message,
                                                     u8(0),
                                                     bms,
                                                     prefix,
                                                     index % row.modules_a_frame * row.bytes_a_module()});
        if (row.message == &current) {
            placement.selector = u16le(0);
            placement.remark =
                "the enhanced format (byte 1 is 1), with its sign, resolution bit and 14 bits of size";
        } else if (row.message->signals.size() == 0) {
            placement.remark = "balancing_cells, one byte a module, where a 0 bit is a balancing cell or one "
                               "that does not exist";
        }
    }
    for (const auto& row : bitmaps) {
        const Key key{row.message == &presence ? "present"
                      : row.message == &sanity ? "sanity_error"
                                               : "inter_balancing"};
        all.emplace_back(Placement{device, {row.id}, row.message, u8(0), bms, prefix}).own_signals = {
            boolean(key, bit(1 + index / 8, index % 8))};
    }
    return all;
}

} // namespace canvolt::valence
