// Finding the identifiers of modules that the vendor's tool has given an offset, or 29 bits.

#include "canvolt/family/sech/sech.hpp"
#include "canvolt/support/text.hpp"

#include <bit>

namespace canvolt::sech {
namespace {

std::string offset_option(const Identifiers& identifiers) {
    return text("sech{}{}", identifiers.offset != 0 ? text(",offset={:#x}", identifiers.offset) : "",
                identifiers.extended ? ",extended" : "");
}

/// The identifiers under which `module` sends a protocol on `id`, if there are any.
std::optional<Identifiers> identifiers_for(CanId id, Protocol protocol, Address module) {
    const auto without_offset = Identifiers{}.of(protocol, module).value;
    const Identifiers identifiers{id.value - without_offset, id.extended};
    const bool is_possible = id.value >= without_offset &&
                             identifiers.offset <= CanId::largest_extended - CanId::largest_standard &&
                             identifiers.of(Protocol::service_reply, {1, 1}).valid();
    return is_possible ? std::optional{identifiers} : std::nullopt;
}

/// A status does not show which part of its identifier is the offset, and which the address. People choose
/// round offsets, so 0x112A is taken for module 2.10 at offset 0x1000.
std::optional<Identifiers> roundest_for_status(CanId id) {
    std::optional<Identifiers> roundest;
    for (unsigned string = 1; string <= last_string; ++string) {
        for (unsigned module = 1; module <= last_module; ++module) {
            const auto one = identifiers_for(id, Protocol::status, {string, module});
            if (one && (!roundest || std::countr_zero(one->offset) > std::countr_zero(roundest->offset)))
                roundest = one;
        }
    }
    return roundest;
}

} // namespace

std::vector<std::string> Sech::guess_identifiers(std::span<const Frame> frames) const {
    std::vector<std::string> options;
    std::set<CanId> tried;
    for (const auto& frame : frames) {
        const auto evidence_as = [&](Protocol protocol, Address from) {
            auto at_home = frame;
            at_home.id = Identifiers{}.of(protocol, from);
            return Sech{}.recognise(at_home).evidence;
        };
        // The reply to GetID holds the module's ID, and so gives the offset exactly.
        const Address stated{frame.data[2] / 16U, frame.data[2] % 16U};
        const bool is_id_reply = frame.data[0] == command_type && frame.data[1] == get_id.code &&
                                 !filled_with(frame, 2, 8, 0) &&
                                 evidence_as(Protocol::service_reply, stated) >= Evidence::strong;
        if ((!is_id_reply && evidence_as(Protocol::status, {1, 1}) < Evidence::fair) ||
            !tried.insert(frame.id).second)
            continue;
        const auto guess = is_id_reply ? identifiers_for(frame.id, Protocol::service_reply, stated)
                                       : roundest_for_status(frame.id);
        if (guess && offset_option(*guess) != offset_option(identifiers_) &&
            std::ranges::count(options, offset_option(*guess)) == 0)
            options.insert(is_id_reply ? options.begin() : options.end(), offset_option(*guess));
    }
    return options;
}

// With 11 bits and an offset, a module's broadcast identifier is among those that a thorough scan asks anyway.
std::vector<std::string> Sech::usual_identifiers() const {
    return {offset_option({0, false}), offset_option({0, true})};
}

} // namespace canvolt::sech
