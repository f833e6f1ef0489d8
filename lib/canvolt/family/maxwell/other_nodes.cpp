// Finding the nodes of modules that were moved with `set master-node`, `ucm-node` or `extended`.

#include "canvolt/family/maxwell/maxwell.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt::maxwell {
namespace {

constexpr Nodes factory_nodes;

constexpr std::uint32_t node_of(CanId id) {
    return id.value >> 7;
}

std::string as_option(const Nodes& nodes) {
    return text("maxwell{}{}{}",
                nodes.master != factory_nodes.master ? text(",master-node={}", nodes.master) : "",
                nodes.ucm != factory_nodes.ucm ? text(",ucm-node={}", nodes.ucm) : "",
                nodes.extended ? ",extended" : "");
}

/// A node that is unknown is taken to be the usual one, unless the other node has that number.
std::uint32_t other_node(std::uint32_t known, std::uint32_t usual, std::uint32_t otherwise) {
    return usual != known ? usual : otherwise;
}

bool is_plain_query(const Frame& frame) {
    return service_of(frame.id) == Service::configuration && frame.length == 8 &&
           filled_with(frame, 1, 7, unused_byte) &&
           command_for(frame.data[0], Service::configuration) != nullptr;
}

} // namespace

std::vector<std::string> Maxwell::guess_identifiers(std::span<const Frame> frames) const {
    std::map<std::pair<std::uint32_t, bool>, Nodes> found;
    const Frame* last_query = nullptr;
    for (const auto& frame : frames) {
        if (is_plain_query(frame)) {
            last_query = &frame;
            continue;
        }
        auto at_home = frame;
        at_home.id = options_.nodes.from_module(module_of(frame.id), service_of(frame.id));
        if (recognise(at_home).evidence < Evidence::strong)
            continue;
        const auto ucm = node_of(frame.id);
        const Nodes guess{other_node(ucm, options_.nodes.master, options_.nodes.ucm), ucm, frame.id.extended};
        auto& nodes = found.try_emplace({ucm, frame.id.extended}, guess).first->second;
        // Only a reply shows to which master node a module listens.
        const bool is_reply = last_query != nullptr && service_of(frame.id) == Service::configuration &&
                              last_query->data[0] == frame.data[0] &&
                              last_query->id.extended == frame.id.extended && node_of(last_query->id) != ucm;
        if (is_reply)
            nodes.master = node_of(last_query->id);
        if (!nodes.extended && nodes.master > largest_standard_node)
            nodes.master = other_node(ucm, factory_nodes.master, factory_nodes.ucm);
    }
    std::vector<std::string> options;
    for (const auto& [key, nodes] : found) {
        if (nodes != options_.nodes)
            options.push_back(as_option(nodes));
    }
    return options;
}

// A module answers its master node, whichever node it has itself. So it is enough to try each master node.
std::vector<std::string> Maxwell::usual_identifiers() const {
    std::vector<std::string> options;
    for (const bool extended : {false, true}) {
        for (std::uint32_t master = 0; master <= largest_standard_node; ++master)
            options.push_back(
                as_option({master, other_node(master, factory_nodes.ucm, factory_nodes.master), extended}));
    }
    return options;
}

} // namespace canvolt::maxwell
