#include "canvolt/connect/near_misses.hpp"

namespace canvolt {

Notify only_doubts_about(std::vector<Selector> selectors, Notify notify) {
    return [next = only_hints_about(std::move(selectors), std::move(notify))](const Diagnostic& hint) {
        if (hint.topic == Diagnostic::Topic::senders)
            next(hint);
    };
}

void report_near_misses(const Decoder& decoder, const Families& families, const Notify& notify) {
    for (const auto& [family, count] : decoder.tally().would_fit) {
        if (families.is_in_use(families.named(family)))
            notify(text("{} fell short of proof, and would fit -f {}", counted(count, "frame"), family));
    }
}

} // namespace canvolt
