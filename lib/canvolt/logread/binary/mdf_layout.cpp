#include "canvolt/logread/binary/mdf_layout.hpp"

#include "canvolt/can/frame.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/table/dates.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace canvolt::mdf {
namespace {

constexpr std::size_t most_groups = 1024;

enum ChannelType : std::uint8_t { variable_length = 1, master = 2, virtual_master = 3, virtual_data = 6 };
enum ChannelLink : std::uint8_t { next_channel = 0, parts = 1, channel_name = 2, conversion = 4, own_data = 5 };

struct FrameKind {
    std::string_view name;
    Group::Kind kind;
};

constexpr std::array<FrameKind, 3> frame_kinds{{{"CAN_DataFrame", Group::Kind::data_frames},
                                                {"CAN_RemoteFrame", Group::Kind::remote_frames},
                                                {"CAN_ErrorFrame", Group::Kind::error_frames}}};

struct FrameMember {
    std::string_view name;
    Bits Group::*bits;
};

constexpr std::array<FrameMember, 8> frame_members{{{"ID", &Group::id},
                                                    {"IDE", &Group::extended},
                                                    {"DLC", &Group::length_code},
                                                    {"DataLength", &Group::length},
                                                    {"Dir", &Group::sent},
                                                    {"EDL", &Group::fd},
                                                    {"BRS", &Group::rate_switch},
                                                    {"ESI", &Group::error_passive}}};

Bits bits_of(const Block& channel) {
    const auto data_type = channel.number(2, 1);
    const auto shift = channel.number(3, 1) % 8;
    const auto count = std::min(channel.number(8, 4), 64 - shift);
    if (count == 0)
        return {};
    return {.offset = static_cast<std::size_t>(channel.number(4, 4)),
            .size = static_cast<std::uint8_t>((shift + count + 7) / 8),
            .shift = static_cast<std::uint8_t>(shift),
            .big_endian = data_type <= 5 && data_type % 2 == 1 && channel.number(0, 1) != variable_length,
            .mask = ~std::uint64_t{0} >> (64 - count)};
}

enum Conversion : std::uint8_t { identity, linear, rational, formula, interpolated_table, table, range_table };

double parameter_of(const Block& rule, std::size_t index) {
    return rule.real(24 + 8 * index);
}

/// For the three conversions that are tables of numbers.
double look_up(const Block& rule, double raw) {
    const auto count = static_cast<std::size_t>(rule.number(6, 2));
    const auto parameter = [&rule](std::size_t index) { return parameter_of(rule, index); };
    if (rule.number(0, 1) == range_table) { // lowest, highest and value for each range, and then a default
        std::size_t row = 0;
        while (row + 3 < count && !(raw >= parameter(row) && raw <= parameter(row + 1)))
            row += 3;
        return parameter(row + 3 < count ? row + 2 : row);
    }
    std::size_t above = 0; // pairs of key and value, with rising keys
    while (above + 2 < count && parameter(above) < raw)
        above += 2;
    if (above == 0 || parameter(above) <= raw)
        return parameter(above + 1);
    const auto share = (raw - parameter(above - 2)) / (parameter(above) - parameter(above - 2));
    const auto weight = rule.number(0, 1) == interpolated_table ? share : share > 0.5 ? 1.0 : 0.0;
    return parameter(above - 1) + weight * (parameter(above + 1) - parameter(above - 1));
}

class GroupReader {
public:
    GroupReader(File& file, const Block& block, std::uint64_t address)
        : file_{file}, values_size_{block.number(24, 4)} {
        group_.address = address;
        group_.record_id = block.number(0, 8);
        group_.stated_records = block.number(8, 8);
        group_.record_size = static_cast<std::size_t>(values_size_ + block.number(28, 4));
        if ((block.number(16, 2) & 1) != 0)
            group_.kind = Group::Kind::variable_data;
        else
            read_channels(block.link(1), "");
    }

    [[nodiscard]] Group group() const {
        // Files of decoded signals may keep a frame's identifier beside them.
        const bool is_whole = group_.kind == Group::Kind::error_frames ||
                              (group_.id.exists() && (group_.kind == Group::Kind::remote_frames || has_data_));
        auto group = group_;
        group.kind = group.holds_frames() && !is_whole ? Group::Kind::other : group.kind;
        if (group.holds_frames() &&
            (!time_is_linear_ || group.record_size == 0 || group.record_size > Input::capacity / 2))
            fail(Status::io, "{} lays out its CAN frames in a way that canvolt does not know", file_.name());
        return group;
    }

private:
    /// A frame is a channel whose parts are channels. Some writers name them by their whole path.
    void read_channels(std::uint64_t first, const std::string& parent) {
        for (auto channel = file_.block(first, "CN"); channel;
             channel = file_.block(channel->link(next_channel), "CN")) {
            const auto name = parent + file_.text_at(channel->link(channel_name));
            const auto type = channel->number(0, 1);
            constexpr std::uint64_t counts_time = 1;
            if ((type == master || type == virtual_master) && channel->number(1, 1) == counts_time)
                time_is_linear_ = read_number(*channel, group_.time);
            const auto* kind = std::ranges::find_if(
                frame_kinds, [&](const FrameKind& known) { return contains(name, known.name); });
            if (kind == frame_kinds.end())
                continue;
            const auto inner = file_.block(channel->link(parts));
            const bool has_parts = inner && inner->type == "CN";
            // An error frame needs no member, so only its structure tells it from a signal that counts errors.
            if (kind->kind == Group::Kind::error_frames && !contains(has_parts ? name + "." : name, "Frame."))
                continue;
            group_.kind = kind->kind;
            if (has_parts && parent.empty())
                read_channels(channel->link(parts), name + ".");
            else
                read_member(*channel, name.substr(name.rfind('.') + 1), inner);
        }
    }

    void read_member(const Block& channel, const std::string& name, const std::optional<Block>& array) {
        if (const auto* member = std::ranges::find(frame_members, name, &FrameMember::name);
            member != frame_members.end())
            group_.*member->bits = bits_of(channel);
        if (name == "ID" && (channel.number(12, 4) & 2) != 0) {
            const auto bit = channel.number(16, 4);
            group_.id_is_invalid = {.offset = static_cast<std::size_t>(values_size_ + bit / 8),
                                    .shift = static_cast<std::uint8_t>(bit % 8),
                                    .mask = 1};
        } else if (name == "DataLength") {
            read_length_conversion(channel);
        } else if (name == "BusChannel") {
            read_number(channel, group_.channel);
        } else if (name == "DataBytes") {
            has_data_ = true;
            if (channel.number(0, 1) == variable_length) {
                group_.offset_in_stream = bits_of(channel);
                group_.data_link = channel.link(own_data);
            } else {
                group_.data_offset = static_cast<std::size_t>(channel.number(4, 4));
                group_.data_room = static_cast<std::size_t>(
                    channel.number(8, 4) / 8 * (array && array->type == "CA" ? array->number(16, 2) : 1));
            }
        }
    }

    /// A writer can store only the length code, and let `DataLength` convert it to 12, 16 and so on.
    void read_length_conversion(const Block& channel) {
        const auto rule = file_.block(channel.link(conversion), "CC");
        if (!rule)
            return;
        const auto method = rule->number(0, 1);
        const auto is_table = method >= interpolated_table && method <= range_table;
        Number line;
        if (!is_table && !read_number(channel, line)) {
            // A formula is not worked out, so the length code must serve. A conversion to text only names the
            // values.
            group_.length = method == formula ? Bits{} : group_.length;
            return;
        }
        group_.converted_lengths.resize(Frame::fd_size + 1);
        for (std::size_t raw = 0; raw <= Frame::fd_size; ++raw) {
            const auto value = static_cast<double>(raw);
            const auto bytes = is_table ? look_up(*rule, value) : line.offset + line.factor * value;
            group_.converted_lengths[raw] =
                bytes >= 0 && bytes <= Frame::fd_size ? static_cast<std::uint8_t>(std::lround(bytes)) : 0xFF;
        }
    }

    /// Returns false if the channel's conversion is not a straight line. It is then not applied.
    bool read_number(const Block& channel, Number& number) {
        using Type = Number::Type;
        const auto type = channel.number(0, 1);
        const auto data_type = channel.number(2, 1);
        number.bits = bits_of(channel);
        if (type == virtual_master || type == virtual_data)
            number.type = Type::index;
        else if (data_type == 4 || data_type == 5)
            number.type = channel.number(8, 4) == 32 ? Type::float32 : Type::float64;
        else
            number.type = data_type == 2 || data_type == 3 ? Type::integer : Type::natural;

        const auto rule = file_.block(channel.link(conversion), "CC");
        const auto method = rule ? rule->number(0, 1) : std::uint64_t{identity};
        const auto parameter = [&rule](std::size_t index) { return parameter_of(*rule, index); };
        if (method == linear) {
            number.offset = parameter(0);
            number.factor = parameter(1);
        } else if (method == rational && parameter(0) == 0 && parameter(3) == 0 && parameter(4) == 0 &&
                   parameter(5) != 0) {
            number.offset = parameter(2) / parameter(5);
            number.factor = parameter(1) / parameter(5);
        } else if (method != identity) {
            return false;
        }
        return true;
    }

    File& file_;
    std::uint64_t values_size_;
    Group group_;
    bool has_data_ = false;
    bool time_is_linear_ = true;
};

DataGroup read_data_group(File& file, const Block& block) {
    DataGroup found{block.link(2), std::min<std::size_t>(block.number(0, 1), 8), {}};
    auto address = block.link(1);
    for (auto group = file.block(address, "CG"); group; group = file.block(address = group->link(0), "CG")) {
        if (found.groups.size() == most_groups)
            fail(Status::io, "{} has more than {} groups in one stream, which is the limit", file.name(),
                 most_groups);
        found.groups.push_back(GroupReader{file, *group, address}.group());
    }
    return found;
}

Time start_of(const Block& header, const LogOptions& options) {
    using namespace std::chrono;
    const Time stated{Duration{header.number(0, 8) / 1000}};
    const bool is_local = (header.number(12, 1) & 1) != 0;
    if (options.utc.value_or(!is_local))
        return stated;
    const year_month_day date{floor<days>(stated)};
    return to_time({int{date.year()}, static_cast<int>(unsigned{date.month()}),
                    static_cast<int>(unsigned{date.day()}), stated - floor<days>(stated)},
                   false)
        .value_or(stated);
}

} // namespace

double Number::in(std::string_view record, std::uint64_t index) const {
    const auto raw = bits.in(record);
    const auto sign = bits.mask - bits.mask / 2;
    switch (type) {
    case Type::float64:
        return offset + factor * std::bit_cast<double>(raw);
    case Type::float32:
        return offset + factor * static_cast<double>(std::bit_cast<float>(static_cast<std::uint32_t>(raw)));
    case Type::integer:
        return offset + factor * static_cast<double>(static_cast<std::int64_t>((raw ^ sign) - sign));
    case Type::index:
        return offset + factor * static_cast<double>(index);
    default:
        return offset + factor * static_cast<double>(raw);
    }
}

Layout read_layout(File& file, const LogOptions& options) {
    constexpr std::uint64_t header_address = 64;
    const auto header = file.block(header_address, "HD");
    Layout layout{header ? start_of(*header, options) : Time{}, {}};
    std::size_t groups = 0;
    for (auto block = file.block(header ? header->link(0) : 0, "DG"); block;
         block = file.block(block->link(0), "DG")) {
        auto found = read_data_group(file, *block);
        if (std::ranges::none_of(found.groups, &Group::holds_frames))
            continue;
        if ((groups += found.groups.size()) > most_groups)
            fail(Status::io, "{} keeps its frames in more than {} groups, which is the limit", file.name(),
                 most_groups);
        layout.data_groups.push_back(std::move(found));
    }
    return layout;
}

} // namespace canvolt::mdf
