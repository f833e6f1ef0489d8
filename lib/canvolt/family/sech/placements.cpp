#include "canvolt/family/sech/sech.hpp"
#include "canvolt/support/text.hpp"

namespace canvolt::sech {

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

} // namespace canvolt::sech
