#include "canvolt/dbc/dbc_writer.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/dbc/roles/exported_roles.hpp"
#include "canvolt/support/text.hpp"

#include <map>
#include <set>

namespace canvolt {
namespace {

using Kind = Signal::Kind;
using dbc::ExportedRoles;

/// Vector's tools take no longer names; the whole one goes into an attribute that the others read too.
constexpr std::size_t longest_name = 32;

std::string symbol(std::string words) {
    std::ranges::replace_if(
        words, [](char letter) { return letter == ':' || letter == '.' || letter == ' '; }, '_');
    return words;
}

/// `start|width@order sign`. A big-endian signal starts at its highest bit.
std::string position(Bits place) {
    const bool big = place.order == ByteOrder::big;
    return text("{}|{}@{}{}", 8 * place.byte + (big ? 7 : place.bit), place.width, big ? 0 : 1,
                place.is_signed ? '-' : '+');
}

class DbcWriter {
public:
    explicit DbcWriter(ExportedRoles roles) : roles_{std::move(roles)} {}

    void add_message(CanId id, std::span<const Placement* const> placements) {
        const auto& first = *placements.front();
        id_ = id.flagged();
        names_.clear();
        remarks_.clear();
        const bool is_one = std::ranges::all_of(placements, [&](const Placement* other) {
            return other->device == first.device && other->message->name == first.message->name;
        });
        const auto name = is_one ? symbol(text("{} {}", to_string(first.device), first.message->name)) : "";
        const bool is_usable = is_one && name.size() <= longest_name && message_names_.insert(name).second;
        unsigned length = 0;
        for (const auto* placement : placements)
            length = std::max<unsigned>(length, placement->message->length.most);
        messages_ += text("\nBO_ {} {}: {} {}\n", id_,
                          is_usable ? name : text("{}_{}", first.device.family, to_string(id)), length,
                          is_from_host(first.message->role) ? "host" : first.device.family);
        nodes_.emplace(first.device.family);
        if (first.selector.width > 0)
            messages_ += text(" SG_ selector M : {} (1,0) [0|0] \"\" Vector__XXX\n", position(first.selector));
        for (const auto* placement : placements)
            add_placement(*placement);
        if (!remarks_.empty())
            comments_ += text("CM_ BO_ {} \"Not expressed: {}.\";\n", id_,
                              join({remarks_.begin(), remarks_.end()}, "; "));
    }

    void add_file_comment(const std::string& words) { comments_ += text("CM_ \"{}\";\n", words); }

    [[nodiscard]] std::string content() const {
        const auto roles = roles_.attributes();
        return text("VERSION \"\"\n\nNS_ :\n\nBS_:\n\nBU_: host {}\n{}\n{}BA_DEF_ SG_ "
                    "\"SystemSignalLongSymbol\" STRING ;\n{}"
                    "BA_DEF_DEF_ \"SystemSignalLongSymbol\" \"\";\n{}{}{}{}",
                    join({nodes_.begin(), nodes_.end()}, " "), messages_, comments_, roles.definitions,
                    roles.defaults, attributes_, roles.values, value_names_);
    }

private:
    void add_placement(const Placement& placement) {
        const auto& message = *placement.message;
        if (message.length.least != message.length.most)
            remarks_.insert(text("a frame may have as few as {} bytes", message.length.least));
        if (!placement.remark.empty())
            remarks_.emplace(placement.remark);
        for (const auto& signal :
             placement.own_signals.empty() ? std::span<const Signal>{message.signals} : placement.own_signals) {
            const auto key = signal.key.view();
            if (signal.condition.width > 0)
                remarks_.insert(text("{} holds only while the {} bits at byte {} are {}", key,
                                     signal.condition.width, signal.condition.byte, signal.condition_value));
            if (signal.kind == Kind::custom)
                remarks_.insert(text("{}, in {} from byte {}", key, counted(signal.place.width / 8U, "byte"),
                                     signal.place.byte));
            else if (signal.high_byte.width > 0)
                remarks_.insert(text("{}, whose low byte is byte {} and high byte is byte {}", key,
                                     signal.place.byte, signal.high_byte.byte));
            else if (signal.kind == Kind::flags || signal.kind == Kind::set_bits)
                add_flags(placement, signal);
            else
                add_value(placement, signal);
        }
    }

    void add_flags(const Placement& placement, const Signal& signal) {
        const auto key = signal.key.view();
        for (const auto& flag : signal.names) {
            if (flag.place.width == 1)
                roles_.note(placement, signal.key,
                            add_signal(placement,
                                       key == "alarms" ? std::string{flag.text} : text("{}_{}", key, flag.text),
                                       text("{} {}", key, flag.text), flag.place));
            else
                remarks_.insert(
                    text("the flag {}, which is the value {} of other bits", flag.text, flag.value));
        }
        for (unsigned number = 1; signal.kind == Kind::set_bits && number <= signal.place.width; ++number)
            add_signal(placement, text("{}_{}", key, number), text("{} {}", key, number),
                       bit(signal.place.byte, signal.place.bit + number - 1));
    }

    void add_value(const Placement& placement, const Signal& signal) {
        const bool in_counts = signal.kind == Kind::counts && placement.count_scale == std::nullopt;
        const Key key = in_counts ? Key{signal.key.stem(), "counts"} : signal.key;
        const auto scale = signal.kind == Kind::counts ? placement.count_scale.value_or(Scale{}) : signal.scale;
        if (in_counts)
            remarks_.emplace("the scale of values in counts, which canvolt takes from -f");
        const auto name = add_signal(placement, std::string{key.view()}, std::string{key.view()},
                                     placement.swapped ? signal.place.swapped() : signal.place, scale.factor(),
                                     signal.offset, key.unit());
        roles_.note(placement, key, name);
        std::string names;
        for (const auto& entry : signal.names)
            names += text(" {} \"{}\"", entry.value, entry.text);
        for (auto raw = signal.absent_from; raw <= signal.absent_to; ++raw)
            names += text(" {} \"no_sensor\"", raw);
        if (!names.empty())
            value_names_ += text("VAL_ {} {}{} ;\n", id_, name, names);
    }

    std::string add_signal(const Placement& placement, const std::string& own_name, const std::string& origin,
                           Bits place, double factor = 1, std::int64_t offset = 0, std::string_view unit = {}) {
        const auto whole = symbol(placement.prefix + own_name);
        auto name = whole.substr(0, longest_name);
        for (int number = 0; !names_.insert(name).second; ++number)
            name = text("{}_{:04}", whole.substr(0, longest_name - 5), number);
        if (name != whole)
            attributes_ += text("BA_ \"SystemSignalLongSymbol\" SG_ {} {} \"{}\";\n", id_, name, whole);

        place.byte = static_cast<std::uint8_t>(place.byte + placement.skip);
        const auto least = place.is_signed ? -(std::int64_t{1} << (place.width - 1)) : 0;
        const auto scaled = [&](std::int64_t raw) { return factor * static_cast<double>(raw + offset); };
        messages_ +=
            text(" SG_ {}{} : {} ({:.15g},{:.15g}) [{:.15g}|{:.15g}] \"{}\" Vector__XXX\n", name,
                 placement.selector.width > 0 ? text(" m{}", placement.selector_value) : "", position(place),
                 factor, scaled(0), scaled(least), scaled(least + static_cast<std::int64_t>(place.mask())),
                 unit == "C"     ? "degC"
                 : unit == "pct" ? "%"
                                 : unit);
        comments_ += text("CM_ SG_ {} {} \"{} {} {}\";\n", id_, name, to_string(placement.device),
                          placement.message->name, origin);
        return name;
    }

    ExportedRoles roles_;
    std::uint32_t id_ = 0;
    std::set<std::string> names_;
    std::set<std::string> remarks_;
    std::set<std::string> message_names_;
    std::set<std::string> nodes_;
    std::string messages_;
    std::string comments_;
    std::string attributes_;
    std::string value_names_;
};

} // namespace

std::string to_dbc(std::span<const Placement> placements, const Families& families, const Notify& notify) {
    DbcWriter writer{ExportedRoles{placements, families}};
    std::map<CanId, std::vector<const Placement*>> by_id;
    std::set<std::pair<CanId, std::string_view>> left_out;
    for (const auto& placement : placements) {
        if (!placement.id.valid())
            continue;
        auto& sharers = by_id[placement.id];
        const auto is_same = [&placement](const Placement* other) {
            return other->device == placement.device && other->message == placement.message &&
                   other->selector_value == placement.selector_value;
        };
        if (sharers.empty() || sharers.front()->device.family == placement.device.family) {
            if (std::ranges::none_of(sharers, is_same))
                sharers.push_back(&placement);
        } else if (left_out.emplace(placement.id, placement.device.family).second) {
            const auto words =
                text("identifier {} is {}'s here, so {} {} is left out", to_string(placement.id),
                     to_string(sharers.front()->device), to_string(placement.device), placement.message->name);
            writer.add_file_comment(words);
            notify(words);
        }
    }
    for (const auto& [id, sharers] : by_id)
        writer.add_message(id, sharers);
    return writer.content();
}

} // namespace canvolt
