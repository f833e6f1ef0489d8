#include "canvolt/family/valence/valence.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt::valence {
namespace {

/// A 0 bit is a cell that is being balanced.
template <unsigned First, unsigned Count>
void describe_balancing(Record& record, const Key& key, std::span<const std::uint8_t> bytes) {
    record.add_set_bits(key, (bytes[0] ^ 0xFFU) & ((1U << Count) - 1), First);
}

void describe_module_serial(Record& record, const Key& key, std::span<const std::uint8_t> bytes) {
    Identity packed{};
    std::ranges::copy(bytes, packed.begin() + 12);
    Record whole;
    describe_module_identity(whole, packed);
    record.add_text(key, whole["serial"]);
}

/// The year, the week and the number of 12-36-1234.
std::vector<std::uint8_t> spell_module_serial(std::string_view typed) {
    const auto parts = split(typed, '-');
    if (parts.size() != 3)
        return {};
    const auto part = [&parts](std::size_t index) { return to_unsigned(parts[index]).value_or(0); };
    const auto packed = part(0) << 22 | part(1) << 16 | part(2);
    const auto byte = [packed](unsigned index) { return static_cast<std::uint8_t>(packed >> (8 * index)); };
    return {byte(3), byte(2), byte(1), byte(0)};
}

/// `whole` has the module's number in byte 0, and then the data of all three packets.
std::vector<Frame> split_identity(const Frame& whole) {
    std::vector<Frame> packets;
    for (std::uint8_t number = 1; number <= 3; ++number) {
        auto& packet = packets.emplace_back(Frame{whole.id, {whole.data[0], number}});
        const auto first = 1 + 6 * (number - 1U);
        const auto size = std::min(6U, whole.length - first);
        std::copy_n(&whole.data[first], size, &packet.data[2]);
        packet.length = static_cast<std::uint8_t>(2 + size);
    }
    return packets;
}

BlankFrame blank_identity(Address address) {
    BlankFrame blank{std::ranges::find(per_bms, &identity, &PerBms::message)->id(address.first), identity};
    const auto is_bms = address.parts == 1;
    blank.put(u8(0), is_bms ? identity_of_bms : address.second);
    if (is_bms)
        blank.signals = {custom("serial", bytes(1, 13), describe_as_text),
                         custom("part_number", bytes(14, 4), describe_as_text)};
    else
        blank.signals = {custom("firmware", bytes(1, 12), describe_as_text),
                         custom("serial", bytes(13, 4), describe_module_serial)};
    blank.frame.length = static_cast<std::uint8_t>(blank.signals.back().place.end());
    blank.spell = spell_module_serial;
    blank.split = split_identity;
    return blank;
}

/// The frame ends with this module. The modules before it get zero, or no balancing.
BlankFrame blank_in_series(const Series& row, const Message& message, Address module) {
    const unsigned index = module.second - 1U;
    const auto is_balancing = message.signals.size() == 0;
    BlankFrame blank{{row.first_id + index / row.modules_a_frame}, message};
    blank.put(u8(0), module.first).put(u8(1), &message == &enhanced_current ? 1 : 0);
    blank.skip = index % row.modules_a_frame * row.bytes_a_module();
    blank.frame.length = static_cast<std::uint8_t>(row.first_byte() + blank.skip + row.bytes_a_module());
    if (is_balancing) {
        std::fill(&blank.frame.data[1], &blank.frame.data[blank.frame.length], 0xFF);
        blank.signals = {
            custom("balancing_cells", u8(1),
                   &message == &lower_balancing ? describe_balancing<1, 8> : describe_balancing<9, 4>)};
        blank.defaults = {{"balancing_cells", "none"}};
    }
    return blank;
}

/// The module's own bit in a frame that has one for each module.
BlankFrame blank_in_bitmap(const Bitmap& row, Address module) {
    static constexpr std::array sanity_flags{flag(1, 0, "sanity_error"), flag(1, 1, "sanity_error"),
                                             flag(1, 2, "sanity_error"), flag(1, 3, "sanity_error"),
                                             flag(1, 4, "sanity_error"), flag(1, 5, "sanity_error"),
                                             flag(1, 6, "sanity_error"), flag(1, 7, "sanity_error")};
    const unsigned index = module.second - 1U;
    BlankFrame blank{{row.id}, *row.message};
    blank.put(u8(0), module.first).skip = index / 8;
    blank.signals = {
        row.message == &sanity
            ? flags("alarms", std::span{sanity_flags}.subspan(index % 8, 1))
            : boolean(row.message == &presence ? Key{"present"} : Key{"inter_balancing"}, bit(1, index % 8))};
    return blank;
}

} // namespace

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

std::vector<BlankFrame> Valence::blank_frames(Address address) const {
    if (address.is_everyone())
        return {};
    std::vector all{blank_identity(address)};
    if (address.parts == 1) {
        for (const auto& row : per_bms) {
            if (row.message == &identity)
                continue;
            auto& blank = all.emplace_back(row.id(address.first), *row.message);
            blank.frame.length = row.message == &mode_request ? std::uint8_t{4} : row.message->length.least;
            blank.count_scale = voltage_scale_;
        }
        for (const auto& row : bitmaps)
            all.emplace_back(CanId{row.id}, *row.message).put(u8(0), address.first).signals = {
                set_bits(row.list, module_bits)};
        return all;
    }
    for (unsigned part = 0; part < cells.size(); ++part) {
        auto& blank =
            all.emplace_back(CanId{first_cells_id + 2 * (address.second - 1U) + part % 2}, *cells[part]);
        blank.put(u8(0), address.first).put(u8(1), part / 2);
        // Every module has four cells: three in its first frame, and one in its second.
        blank.frame.length = part == 0 ? cells[part]->length.most : cells[part]->length.least;
        blank.is_usual = part < 2;
        blank.page = part;
    }
    for (const auto& row : series)
        all.push_back(blank_in_series(row, *row.message, address));
    all.push_back(blank_in_series(series.front(), enhanced_current, address));
    for (const auto& row : bitmaps)
        all.push_back(blank_in_bitmap(row, address));
    return all;
}

} // namespace canvolt::valence
