#include "canvolt/dbc/read/draft.hpp"

#include "canvolt/record/key.hpp"
#include "canvolt/support/text.hpp"
#include "canvolt/support/utf8.hpp"

#include <algorithm>
#include <unordered_map>

namespace canvolt::dbc {
namespace {

/// Files in use nest multiplexors three deep. A longer chain than this is taken for a circle.
constexpr unsigned deepest_multiplexing = 16;
/// Vector's own limit for the attribute.
constexpr Duration longest_cycle = 1h;

/// In lower case, and for an enumeration as its word; empty if it has no value.
std::string value_of(const Draft& draft, const Attributes& own, std::string_view name) {
    const auto& holder = own.contains(name) ? own : draft.defaults;
    const auto found = holder.find(name);
    if (found == holder.end())
        return {};
    const auto words = draft.enumerations.find(name);
    const auto index = to_unsigned(found->second);
    const bool is_index = words != draft.enumerations.end() && index && *index < words->second.size();
    return lower(is_index ? words->second[static_cast<std::size_t>(*index)] : found->second);
}

bool is_j1939(const Draft& draft, const DraftMessage& message) {
    const auto format = value_of(draft, message.attributes, "vframeformat");
    constexpr std::string_view usual_index = "3"; // where the file leaves out the enumeration
    return message.message.id.extended &&
           (format.empty() ? value_of(draft, draft.of_network, "protocoltype") == "j1939"
                           : format == "j1939pg" || format == usual_index);
}

bool is_sporadic(const Draft& draft, const DraftMessage& message) {
    // Each maker has its own words for the send type, and most files leave it at a default that says nothing.
    const auto type = value_of(draft, message.attributes, "genmsgsendtype");
    const auto says = [&type](std::initializer_list<std::string_view> parts) {
        return std::ranges::any_of(parts, [&type](std::string_view part) { return contains(type, part); });
    };
    if (says({"cycl", "period"}))
        return type == "cyclicifactive" || type == "noncyclic";
    return says({"active", "event", "spontan", "request", "change"});
}

Duration cycle_of(const Draft& draft, const DraftMessage& message) {
    const auto micros = to_fixed(value_of(draft, message.attributes, "genmsgcycletime"), 3).value_or(0);
    return std::clamp(Duration{micros}, Duration{}, longest_cycle);
}

void merge_ranges(std::vector<Range>& ranges) {
    std::ranges::sort(ranges);
    std::vector<Range> apart;
    for (const auto& range : ranges) {
        if (!apart.empty() && range.least <= apart.back().most)
            apart.back().most = std::max(apart.back().most, range.most);
        else
            apart.push_back(range);
    }
    ranges = std::move(apart);
}

void find_multiplexors(Draft& draft, DraftMessage& message) {
    std::vector<const DraftSignal*> roots;
    for (const auto& one : message.signals) {
        if (one.is_multiplexor && one.signal.selected_by.empty())
            roots.push_back(&one);
    }
    for (auto& one : message.signals) {
        if (one.signal.selected_by.empty() || one.is_skipped)
            continue;
        merge_ranges(one.signal.selected_by);
        const auto* multiplexor = !one.multiplexor.empty() ? message.find(one.multiplexor)
                                  : roots.size() == 1      ? roots.front()
                                                           : nullptr;
        if (multiplexor != nullptr)
            one.signal.multiplexor = static_cast<std::size_t>(multiplexor - message.signals.data());
        else if (one.multiplexor.empty() && !roots.empty())
            draft.skip(one, one.line, "no SG_MUL_VAL_ says which of the multiplexors selects it");
        else
            draft.skip(one, one.line, "its multiplexor is missing");
    }
}

void skip_orphans(Draft& draft, DraftMessage& message) {
    for (auto& one : message.signals) {
        unsigned depth = 0;
        for (auto above = one.signal.multiplexor; above && !one.is_skipped;
             above = message.signals[*above].signal.multiplexor) {
            if (message.signals[*above].is_skipped)
                draft.skip(one, one.line, "its multiplexor is skipped");
            else if (++depth > deepest_multiplexing)
                draft.skip(one, one.line, "its multiplexors select each other in a circle");
        }
    }
}

std::vector<Signal> remaining_signals(DraftMessage& message) {
    std::vector<Signal> signals;
    std::vector<std::size_t> new_index;
    signals.reserve(message.signals.size());
    for (auto& one : message.signals) {
        new_index.push_back(signals.size());
        if (!one.is_skipped)
            signals.push_back(std::move(one.signal));
    }
    for (auto& signal : signals) {
        if (signal.multiplexor)
            signal.multiplexor = new_index[*signal.multiplexor];
    }
    return signals;
}

/// Outputs and limits know a message by its name alone.
void tell_namesakes_apart(Draft& draft) {
    std::unordered_map<std::string, unsigned> uses(draft.messages.size());
    for (const auto& one : draft.messages)
        uses.emplace(one.message.name, 0);
    for (auto& one : draft.messages) {
        auto& count = uses[one.message.name];
        if (++count == 1)
            continue;
        const auto stem = utf8_prefix(one.message.name, longest_numbered_name);
        auto name = text("{}_{}", stem, count);
        while (!uses.emplace(name, 1).second)
            name = text("{}_{}", stem, ++count);
        draft.faults.push_back(
            {one.line, text("another message is named {}, so this one is called {}", one.message.name, name)});
        one.message.name = std::move(name);
    }
}

} // namespace

DraftSignal* DraftMessage::find(std::string_view symbol) {
    const auto found = std::ranges::find(signals, symbol, &DraftSignal::symbol);
    return found == signals.end() ? nullptr : &*found;
}

void Draft::skip(DraftSignal& signal, unsigned line, std::string_view why) {
    signal.is_skipped = true;
    faults.push_back({line, text("skipped the signal {}: {}", declared_text(signal.symbol), why)});
}

Database resolve(Draft& draft) {
    tell_namesakes_apart(draft);
    Database database;
    database.reserve(draft.messages.size());
    for (auto& one : draft.messages) {
        find_multiplexors(draft, one);
        skip_orphans(draft, one);
        one.message.is_j1939 = is_j1939(draft, one);
        one.message.is_fd = value_of(draft, one.attributes, "vframeformat").ends_with("can_fd");
        one.message.is_sporadic = is_sporadic(draft, one);
        one.message.cycle = one.message.is_sporadic ? Duration{} : cycle_of(draft, one);
        one.message.signals = remaining_signals(one);
        one.signals = std::vector<DraftSignal>{}; // the next message reuses the memory
        database.push_back(std::move(one.message));
    }
    return database;
}

} // namespace canvolt::dbc
