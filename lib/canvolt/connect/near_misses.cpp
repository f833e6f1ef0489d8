#include "canvolt/connect/near_misses.hpp"

#include "canvolt/decode/what_was_heard.hpp"

namespace canvolt {
namespace {

std::string no_device_in(const Pack& pack, const Source& source) {
    return text("found no device {} {}; {}", source.is_live() ? "on" : "in", source.label(),
                what_was_heard(pack.decoder(), source.is_live()));
}

} // namespace

Notify only_doubts_about(std::vector<Selector> selectors, Notify notify) {
    return [next = only_hints_about(std::move(selectors), std::move(notify))](const Diagnostic& hint) {
        if (hint.topic == Diagnostic::Topic::senders || hint.topic == Diagnostic::Topic::contradiction)
            next(hint);
    };
}

void report_near_misses(const Decoder& decoder, const Families& families, const Notify& notify) {
    for (const auto& [family, count] : decoder.tally().would_fit) {
        if (families.is_in_use(families.named(family)))
            notify(text("{} gave too little evidence, but would fit -f {}", counted(count, "frame"), family));
    }
}

void report_if_empty(const Pack& pack, const Source& source, const Notify& notify) {
    if (pack.device_list().devices().empty())
        notify(no_device_in(pack, source));
}

void fail_as_empty(const Pack& pack, const Source& source) {
    if (pack.device_list().devices().empty())
        fail(Status::no_answer, "{}", no_device_in(pack, source));
    if (source.is_live())
        fail(Status::no_answer,
             "heard none of the chosen devices on {} before the run ended; scan shows what is there",
             source.label());
    fail(Status::no_answer, "{} has none of the chosen devices; scan shows what is there", source.label());
}

} // namespace canvolt
