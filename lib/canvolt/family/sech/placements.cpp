#include "canvolt/family/sech/sech.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt::sech {
namespace {

std::vector<std::uint8_t> spell_serial(std::string_view typed) {
    const auto number = to_unsigned(typed).value_or(0);
    const auto byte = [number](unsigned index) { return static_cast<std::uint8_t>(number >> (8 * index)); };
    return {byte(0), byte(1), byte(2), byte(3)};
}

std::vector<BlankFrame> blank_requests(const Identifiers& identifiers, Address to) {
    std::vector<BlankFrame> all;
    const auto data_id = identifiers.of(Protocol::data_request, to);
    all.emplace_back(data_id, get_data).defaults = {{"messages", "status"}};
    all.emplace_back(data_id, set_automatic).put(automatic_bit, 1).allowed = {{"cycle_ms", 0, 0},
                                                                              {"cycle_ms", 5, 1000}};
    const auto service_id = identifiers.of(Protocol::service_request, to);
    for (const auto* command : commands)
        all.emplace_back(service_id, command->request).put(u8(0), command_type).put(u8(1), command->code);
    all.emplace_back(service_id, unknown_command).put(u8(0), command_type);
    return all;
}

} // namespace

std::vector<Placement> Sech::placements(Address address, const Record& /*known*/) const {
    const Device device{name(), address};
    const auto id = [&](Protocol protocol) { return identifiers_.of(protocol, address); };
    if (!uses(id(Protocol::service_reply)))
        return {};
    // Type and code together select a service frame's meaning.
    const auto service = [&](Protocol protocol, std::uint8_t type, std::uint8_t code, const Message& message) {
        return Placement{device, id(protocol), &message, u16le(0), code << 8 | type, text("{}_", message.name)};
    };
    if (address == unassigned)
        return {service(Protocol::service_reply, command_type, get_id.code, get_id.reply)};

    std::vector<Placement> all{
        {device, id(Protocol::status), &status},
        {device, id(Protocol::cell_summary), &cell_summary},
        {device, id(Protocol::details), &details},
        {device, id(Protocol::data_request), &get_data, automatic_bit, 0},
        {device, id(Protocol::data_request), &set_automatic, automatic_bit, 1, "automatic_"}};
    for (unsigned part = 0; part < cells.size(); ++part)
        all.push_back({device, id(Protocol::cells), cells[part], u8(0), part});
    for (const auto* command : commands) {
        all.push_back(service(Protocol::service_request, command_type, command->code, command->request));
        all.push_back(service(Protocol::service_reply, command_type, command->code, command->reply));
        auto& error =
            all.emplace_back(service(Protocol::service_reply, error_type, command->code, error_reply));
        error.prefix = text("{}_", command->request.name);
        error.own_signals = {signal_of(error_reply, "error")};
    }
    return all;
}

std::vector<BlankFrame> Sech::blank_frames(Address address) const {
    auto all = blank_requests(identifiers_, address);
    for (unsigned string = 1; address.is_everyone() && string <= last_string; ++string) {
        for (auto& blank : blank_requests(identifiers_, {string, 0}))
            all.emplace_back(std::move(blank)).implied = {"string", std::to_string(string)};
    }
    if (address.is_everyone())
        return all;

    const auto id = [&](Protocol protocol) { return identifiers_.of(protocol, address); };
    all.emplace_back(id(Protocol::status), status);
    all.emplace_back(id(Protocol::cell_summary), cell_summary).defaults = {{"highest_cell", "1"},
                                                                           {"lowest_cell", "1"}};
    all.emplace_back(id(Protocol::details), details);
    for (unsigned part = 0; part < cells.size(); ++part)
        all.emplace_back(id(Protocol::cells), *cells[part]).put(u8(0), part).put(u8(1), cell_norm).page = part;
    for (const auto* command : commands) {
        auto& blank = all.emplace_back(id(Protocol::service_reply), command->reply);
        blank.put(u8(0), command_type).put(u8(1), command->code);
        blank.defaults = {{"module_id", std::to_string(id_byte(address))}};
        blank.spell = spell_serial;
    }
    all.emplace_back(id(Protocol::service_reply), error_reply).put(u8(0), error_type);
    // An address with a 0 in it takes broadcasts, and has few messages or none of its own.
    std::erase_if(all,
                  [this](const BlankFrame& blank) { return !blank.frame.id.valid() || !uses(blank.frame.id); });
    return all;
}

} // namespace canvolt::sech
