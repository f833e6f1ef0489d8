#include "canvolt/dbc/roles/exported_roles.hpp"

#include "canvolt/record/keys.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt::dbc {
namespace {

SignalRole::Kind role_of_key(const Key& key) {
    using enum SignalRole::Kind;
    constexpr std::array<std::pair<std::string_view, SignalRole::Kind>, 6> roles{{
        {keys::voltage, voltage},
        {keys::current, current},
        {keys::temperature, temperature},
        {keys::temperature_max, temperature},
        {keys::soc, soc},
        {keys::alarms, alarm},
    }};
    for (const auto& [name, role] : roles) {
        if (key.view() == name)
            return role;
    }
    const auto [stem, number] = cut(key.stem(), '_');
    return stem == keys::cell_stem && to_unsigned(number.value_or("")) && key.unit() == "V" ? cell : none;
}

} // namespace

ExportedRoles::ExportedRoles(std::span<const Placement> placements, const Families& families) {
    std::set<Device> senders;
    for (const auto& placement : placements) {
        if (!is_from_host(placement.message->role))
            senders.insert(placement.device);
    }
    if (senders.size() != 1)
        return;
    device_ = *senders.begin();
    const auto& family = families.named(device_->family);
    required_ = family.required_messages(device_->address);
    description_.storage = family.traits().storage;
}

void ExportedRoles::note(const Placement& placement, const Key& key, const std::string& name) {
    const auto role = role_of_key(key);
    if (placement.device != device_ || role == SignalRole::Kind::none || is_from_host(placement.message->role))
        return;
    const bool is_one_of_several = role == SignalRole::Kind::cell || role == SignalRole::Kind::alarm;
    if (!is_one_of_several && !taken_.insert(attribute_value({role})).second)
        return;
    auto& database = description_.database;
    if (database.empty() || database.back().id != placement.id) {
        const auto required = std::ranges::find(required_, placement.message->name, &RequiredMessage::message);
        auto& message = database.emplace_back();
        message.id = placement.id;
        message.number_in_file = placement.id.flagged();
        message.is_sporadic = required == required_.end() || required->kind == RequiredMessage::Kind::optional;
    }
    auto& signal = database.back().signals.emplace_back();
    signal.name = name;
    signal.role = {role};
}

RoleAttributes ExportedRoles::attributes() const {
    auto attributes = role_attributes(description_);
    if (std::ranges::none_of(description_.database, &Message::is_sporadic))
        return attributes;
    // Without this, check would miss a SECH module's cells in a log where nobody asked for them.
    attributes.definitions += "BA_DEF_ BO_ \"GenMsgSendType\" ENUM \"NotUsed\",\"OnRequest\";\n";
    attributes.defaults += "BA_DEF_DEF_ \"GenMsgSendType\" \"NotUsed\";\n";
    for (const auto& message : description_.database) {
        if (message.is_sporadic)
            attributes.values += text("BA_ \"GenMsgSendType\" BO_ {} 1;\n", message.number_in_file);
    }
    return attributes;
}

} // namespace canvolt::dbc
