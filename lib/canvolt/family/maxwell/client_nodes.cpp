// Moving a module to other nodes, and so to other identifiers.

#include "canvolt/family/maxwell/client.hpp"

namespace canvolt::maxwell {
namespace {

std::string show(const Nodes& nodes) {
    return text("master-node={},ucm-node={}{}", nodes.master, nodes.ucm, nodes.extended ? ",extended" : "");
}

} // namespace

/// Takes back what `show` writes: `nodes=master-node=3,ucm-node=4`, with or without `,extended`.
std::vector<std::string> Maxwell::split_setting(const std::string& word) const {
    const auto [key, value] = cut(word, '=');
    if (canonical_key(key) != "nodes" || !value)
        return {word};
    const auto parts = split(*value, ',');
    std::vector<std::string> words{parts.begin(), parts.end()};
    if (!contains(lower(*value), "extended"))
        words.emplace_back("extended=off");
    return words;
}

bool sets_nodes(const Settings& settings) {
    return settings.contains("master-node") || settings.contains("ucm-node") || settings.contains("extended");
}

Nodes MaxwellClient::nodes_with(const Settings& settings) const {
    const Nodes nodes{static_cast<std::uint32_t>(find_setting(settings, "master-node").value_or(nodes_.master)),
                      static_cast<std::uint32_t>(find_setting(settings, "ucm-node").value_or(nodes_.ucm)),
                      find_setting(settings, "extended").value_or(nodes_.extended ? 1 : 0) != 0};
    require_valid(nodes);
    return nodes;
}

std::vector<DeviceInfo> MaxwellClient::find_with(const Settings& settings) {
    if (!sets_nodes(settings))
        return {};
    const OtherNodes there{*this, nodes_with(settings)};
    return roll_call();
}

bool MaxwellClient::answers_at(const Nodes& nodes, const DeviceInfo& device) {
    const OtherNodes there{*this, nodes};
    return answers(device.serial, device.address().first);
}

void MaxwellClient::require_vacant(const Nodes& nodes, unsigned module) {
    const OtherNodes there{*this, nodes};
    if (try_query(get_serial, module))
        fail(Status::refused, "another module is maxwell:{} at {}; nothing was changed", module, show(nodes));
}

void MaxwellClient::store_nodes(unsigned module, const Nodes& nodes) {
    const int format = nodes.extended ? 1 : 0;
    order(set_master_node,
          request(set_master_node, module).raw("extended", format).raw("master_node", nodes.master));
    order(set_ucm_node, request(set_ucm_node, module).raw("extended", format).raw("ucm_node", nodes.ucm));
}

void MaxwellClient::activate_nodes(const DeviceInfo& device, const Nodes& wanted) {
    const unsigned module = device.address().first;
    // If only one of the two nodes were stored, the next restart would move the module to identifiers that
    // nobody knows.
    Undo unstore{session_, text("put back the nodes that {} has stored", device.name()),
                 [&] { store_nodes(module, nodes_); }};
    store_nodes(module, wanted);
    unstore.dismiss();
    restart_and_wait(module);
}

Change MaxwellClient::change_nodes(const DeviceInfo& device, Nodes wanted) {
    Change change{device.device, device.serial, "nodes", show(nodes_), show(wanted)};
    if (wanted == nodes_) {
        if (!answers_at(wanted, device))
            fail_without_answer(device.address());
        return change;
    }
    require_vacant(wanted, device.address().first);
    if (!until_confirmed([&] { activate_nodes(device, wanted); }, [&] { return answers_at(wanted, device); }))
        fail(Status::no_answer, "{} does not answer at {}; run this again, or use reset --rescue",
             device.name(), show(wanted));
    if (!session_.dry_run())
        session_.notify(text("from now on, reach {} with -f maxwell,{}", device.name(), show(wanted)));
    return change;
}

} // namespace canvolt::maxwell
