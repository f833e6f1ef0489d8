#include "canvolt/commission/rack/file/rack_file.hpp"

#include "canvolt/commission/bitrate_change.hpp"
#include "canvolt/commission/flash/chip_choice.hpp"
#include "canvolt/commission/rack/file/serials.hpp"
#include "canvolt/commission/rack/file/toml_value.hpp"
#include "canvolt/commission/settings_change.hpp"
#include "canvolt/firmware/image_file.hpp"
#include "canvolt/support/io/plain_text.hpp"
#include "canvolt/support/utf8.hpp"

#include <filesystem>
#include <set>

namespace canvolt {
namespace {

using TomlKind = TomlValue::Kind;
/// The values of one table, by their `canonical_key`.
using TomlKeys = std::map<std::string, const TomlValue*>;

constexpr std::string_view format_key = "canvolt-rack";

class RackReader {
public:
    RackReader(const std::string& path, Families& families) : path_{path}, families_{families} {}

    Rack read(const TomlValue& document) {
        require_format(document);
        const auto keys = keys_of(document, {std::string{format_key}, "bitrate", "modules"});
        if (!keys.contains("modules"))
            fail(Status::usage, "{} lists no modules; add a [[modules]] table with its devices", path_);
        const auto& groups = *keys.at("modules");
        if (groups.kind != TomlKind::array || groups.items.empty())
            refuse(groups, "start each group of modules with the line [[modules]], in double brackets");
        for (const auto& group : groups.items)
            read_group(group);
        if (keys.contains("bitrate"))
            read_bitrate(*keys.at("bitrate"));
        return std::move(rack_);
    }

private:
    [[nodiscard]] std::string origin_of(const TomlValue& value) const {
        return text("{}:{}: ", path_, value.line);
    }

    [[noreturn]] void refuse(const TomlValue& value, std::string_view why) const {
        throw Error{Status::usage, origin_of(value) + readable(why)};
    }

    /// Runs one of the command line's parsers, and puts the line before its error.
    void parse_at(const TomlValue& value, const std::function<void()>& parse) const {
        try {
            parse();
        } catch (const Error& error) {
            refuse(value, error.what());
        }
    }

    [[nodiscard]] const std::vector<TomlValue>& table_in(const TomlValue& value) const {
        if (value.kind != TomlKind::table)
            refuse(value, text("{0} must be a table, as in {0} = {{ KEY = VALUE }}", value.key));
        return value.items;
    }

    [[nodiscard]] const std::vector<TomlValue>& list_in(const TomlValue& value) const {
        if (value.kind != TomlKind::array)
            refuse(value, text(R"({0} must be a list, as in {0} = ["first", "second"])", value.key));
        return value.items;
    }

    /// TOML would read the version 1.30 as 1.3, so what is no quantity must be in quotes.
    [[nodiscard]] std::string string_in(const TomlValue& value) const {
        if (value.kind != TomlKind::string || trim(value.text).empty())
            refuse(value, text("{} needs a text in quotes", value.key));
        return std::string{trim(value.text)};
    }

    /// A text, a number or a boolean, as it would be typed on the command line.
    [[nodiscard]] std::string word_in(const TomlValue& value) const {
        if (value.kind == TomlKind::boolean)
            return value.text == "true" ? "on" : "off";
        if (value.kind == TomlKind::table || value.kind == TomlKind::array || value.kind == TomlKind::date)
            refuse(value, text("{} needs a number, or a text in quotes", value.key));
        return std::string{trim(value.text)};
    }

    [[nodiscard]] TomlKeys keys_of(const TomlValue& table, const std::vector<std::string>& known) const {
        TomlKeys keys;
        for (const auto& value : table_in(table)) {
            const auto key = canonical_key(value.key);
            if (key == "bitrate" && !table.key.empty())
                refuse(value, "bitrate is for the whole rack; move it above the first [[modules]]");
            if (std::ranges::count(known, key) == 0)
                refuse(value, text("there is no key '{}' here; there are {}", value.key, join(known)));
            if (!keys.emplace(key, &value).second)
                refuse(value, text("{} is given twice", key));
        }
        return keys;
    }

    /// This comes first, since a later format may have keys that this version does not know.
    void require_format(const TomlValue& document) const {
        const auto format = std::ranges::find_if(
            document.items, [](const TomlValue& value) { return canonical_key(value.key) == format_key; });
        if (format == document.items.end())
            fail(Status::usage, "{}:1: a rack file starts with the line {} = 1", path_, format_key);
        if (word_in(*format) != "1")
            refuse(*format, text("this version of canvolt reads only {} = 1", format_key));
    }

    void read_bitrate(const TomlValue& value) {
        const auto typed = word_in(value);
        parse_at(value, [&] {
            rack_.bitrate = parse_bitrate(typed);
            for (const auto& group : rack_.groups) {
                if (group.family->can(Operation::set_baud))
                    require_bitrate(*group.family, *rack_.bitrate);
            }
        });
    }

    void read_group(const TomlValue& table) {
        const auto keys = keys_of(
            table, {"devices", "serials", "firmware", "image", "chip", "set", "min", "max", "ignore-alarms"});
        if (!keys.contains("devices"))
            refuse(table, R"(this group needs its devices, as in devices = ["FAMILY:1", "FAMILY:2"])");
        const auto first_slot = rack_.slots.size();
        auto& group = rack_.groups.emplace_back();
        read_devices(*keys.at("devices"), group);
        if (keys.contains("serials"))
            read_serials(*keys.at("serials"), std::span{rack_.slots}.subspan(first_slot));
        if (keys.contains("firmware"))
            read_firmware(*keys.at("firmware"), group);
        read_image(keys, group);
        if (keys.contains("set"))
            read_settings(*keys.at("set"), group);
        adopt_identifiers(keys.contains("set") ? *keys.at("set") : table, group);
        for (const auto* key : {"min", "max"}) {
            if (keys.contains(key))
                read_limits(*keys.at(key), group);
        }
        if (keys.contains("ignore-alarms"))
            read_ignored_alarms(*keys.at("ignore-alarms"), group);
    }

    void read_devices(const TomlValue& list, ModuleGroup& group) {
        if (list_in(list).empty())
            refuse(list, "devices is empty");
        for (const auto& item : list.items) {
            const auto typed = string_in(item);
            Selector selector;
            parse_at(item, [&] { selector = parse_selector(typed, families_); });
            const auto& family = *selector.family;
            const Device device{family.name(), selector.address};
            const auto parts = family.traits().nested ? 1U : family.traits().address.size();
            if (device.address.parts < std::max<std::size_t>(parts, 1))
                refuse(item, text("'{}' is not a slot; write the whole address, as scan shows it", typed));
            if (family.traits().unassigned == device.address)
                refuse(item,
                       text("{} cannot be a slot; it is used by modules that have no address yet", typed));
            if (group.family != nullptr && group.family != &family)
                refuse(item, text("{} needs a [[modules]] group of its own; this one holds {} modules", typed,
                                  group.family->name()));
            if (rack_.slot_at(device) != nullptr)
                refuse(item, text("{} is listed twice", to_string(device)));
            if (rack_.slots.size() == most_devices)
                refuse(item, text("a rack can have at most {} slots", most_devices));
            group.family = &family;
            rack_.slots.push_back({device, rack_.groups.size() - 1});
        }
    }

    void read_serials(const TomlValue& list, std::span<RackSlot> slots) const {
        if (list_in(list).size() != slots.size())
            refuse(list, text("this group has {} and {}; give one serial for each device",
                              counted(slots.size(), "device"), counted(list.items.size(), "serial")));
        for (std::size_t index = 0; index < slots.size(); ++index) {
            const auto& item = list.items[index];
            const auto typed = item.kind == TomlKind::integer  ? item.text
                               : item.kind == TomlKind::string ? word_in(item)
                                                               : string_in(item);
            if (!typed.empty())
                parse_at(item,
                         [&] { slots[index].serial = parse_serial(typed, rack_.family_of(slots[index])); });
        }
    }

    void read_firmware(const TomlValue& value, ModuleGroup& group) const {
        group.firmware = string_in(value);
        if (lower(group.firmware).starts_with('v'))
            group.firmware.erase(0, 1);
        if (group.firmware.empty())
            refuse(value, "firmware needs a version, as scan shows it");
        parse_at(value, [&] { group.family->require(Operation::tell_version); });
    }

    void read_image(const TomlKeys& keys, ModuleGroup& group) const {
        std::vector<std::string> chips;
        for (const auto& chip : group.family->traits().chips)
            chips.emplace_back(chip.name);
        if (keys.contains("chip")) {
            const auto& value = *keys.at("chip");
            const auto name = lower(string_in(value));
            parse_at(value, [&] { group.family->require(Operation::flash); });
            if (std::ranges::count(chips, name) == 0)
                refuse(value, text("chip cannot be '{}'; it is one of {}", value.text, join(chips)));
            group.chip = without_bootloader(*group.family, choose_chip(*group.family, {name, {}, {}}, false));
        }
        if (!keys.contains("image"))
            return;
        const auto& value = *keys.at("image");
        parse_at(value, [&] { group.family->require(Operation::flash); });
        if (group.firmware.empty())
            refuse(value, "an image needs the key firmware too, which tells whether a module has it already");
        if (!keys.contains("chip"))
            refuse(value, text("an image needs the key chip too; read it off the board: {}", join(chips)));
        group.image_file = (std::filesystem::path{path_}.parent_path() / string_in(value)).string();
        group.image_origin = origin_of(value);
    }

    void read_settings(const TomlValue& table, ModuleGroup& group) const {
        for (const auto& value : table_in(table)) {
            require_configuration(value, *group.family);
            std::vector<std::string> words;
            for (const auto& item :
                 value.kind == TomlKind::array ? std::span{value.items} : std::span{&value, 1})
                words.push_back(word_in(item));
            if (join(words, "").empty())
                refuse(value, text("{} needs a value", value.key));
            Settings one;
            const std::array setting{text("{}={}", value.key, join(words, ","))};
            parse_at(value, [&] { one = parse_settings(*group.family, setting); });
            if (!group.settings.insert(*one.begin()).second)
                refuse(value, text("{} is given twice", one.begin()->first));
            group.typed_settings.emplace(one.begin()->first, join(words, ","));
        }
        parse_at(table, [&] { group.family->check_settings(group.settings); });
    }

    void require_configuration(const TomlValue& value, const Family& family) const {
        std::vector<std::string> allowed;
        for (const auto& stored : family.traits().configuration)
            allowed.emplace_back(stored.key);
        const auto key = canonical_key(value.key);
        if (std::ranges::count(allowed, key) > 0)
            return;
        if (std::ranges::count(family.traits().settings, key, &KeyHelp::key) > 0)
            refuse(value,
                   text("{} is an action, and a rack file holds only configuration; use canvolt set", key));
        refuse(value, text("{} has no setting '{}' for a rack file; it has {}", family.name(), value.key,
                           allowed.empty() ? "none" : join(allowed)));
    }

    /// canvolt reaches a family on one set of identifiers, so all its groups must agree.
    void adopt_identifiers(const TomlValue& table, const ModuleGroup& group) const {
        const auto identifiers = group.settings_of(SettingKind::identifier);
        for (const auto& other : rack_.groups) {
            if (other.family == group.family && other.settings_of(SettingKind::identifier) != identifiers)
                refuse(table, text("all groups of {} must set the same identifiers", group.family->name()));
        }
        auto& family = families_.named(group.family->name());
        parse_at(table, [&] {
            for (const auto& [key, value] : identifiers)
                family.set_option(key, std::to_string(value));
            family.check_options();
        });
    }

    void read_limits(const TomlValue& table, ModuleGroup& group) const {
        const bool is_maximum = canonical_key(table.key) == "max";
        for (const auto& value : table_in(table)) {
            const auto typed = text("{}={}", value.key, word_in(value));
            Limit limit;
            parse_at(value, [&] { limit = parse_limit(typed, is_maximum); });
            if (glossary_of(group.family->name()).find(Term::Kind::key, limit.key) == nullptr)
                refuse(value, text("{0} has no value '{1}'; canvolt explain {0} lists them",
                                   group.family->name(), limit.key));
            // The minimums are read first.
            for (const auto& minimum : group.limits) {
                if (minimum.key == limit.key && std::is_gt(compare(minimum.bound, limit.bound)))
                    refuse(value, text("{} cannot be {} and {}", limit.key, minimum.words, limit.words));
            }
            group.limits.push_back(std::move(limit));
        }
    }

    void read_ignored_alarms(const TomlValue& list, ModuleGroup& group) const {
        for (const auto& item : list_in(list)) {
            const auto name = lower(string_in(item));
            if (glossary_of(group.family->name()).find_alarm(name) == nullptr)
                refuse(item, text("{0} has no alarm '{1}'; canvolt explain {0} lists them",
                                  group.family->name(), item.text));
            group.ignored_alarms.push_back(name);
        }
    }

    const std::string& path_;
    Families& families_;
    Rack rack_;
};

} // namespace

Rack parse_rack(std::string_view content, const std::string& path, Families& families) {
    return RackReader{path, families}.read(parse_toml(to_utf8(content), path));
}

Rack read_rack(const std::string& path, Families& families) {
    return parse_rack(read_text_file(path, largest_rack_file), path, families);
}

void load_images(Rack& rack, const Notify& notify) {
    for (auto& group : rack.groups) {
        if (group.image_file.empty())
            continue;
        try {
            const auto content = read_all(*open_stream(group.image_file), largest_image_file, group.image_file);
            const Memory flash{group.chip.application_size, "in the bootloader or past the end of the flash"};
            auto [image, left_out] = parse_image(content, group.image_file, flash);
            if (!left_out.empty() && notify)
                notify(text("leaving out the {} in {}; apply writes only the program", join(left_out),
                            group.image_file));
            group.image = std::move(image);
        } catch (const Error& error) {
            throw Error{error.status(), group.image_origin + error.what()};
        }
    }
}

} // namespace canvolt
