#include "canvolt/family/millswood/millswood.hpp"

namespace canvolt::millswood {
namespace {

constexpr Traits millswood_traits{
    .name = "millswood",
    .address = {{"address", 0, broadcast - 1}},
    .storage = Storage::battery,
    // The document gives no tolerance. This is well under the voltage of any one cell.
    .cell_sum = {0, {1, 0}},
    .self_checks = {{"battery_present", SelfCheck::Kind::is_true, "alarm", "it has no battery", "no_battery"},
                    one_series(keys::voltage, 25)},
    .has_serial = false,
    .settings = {{"balancing", "on|off", "needs balancing set to Off in the configuration software"}},
    .configuration = {{"balancing", SettingKind::reported}},
    .resets = {"warm"},
    .cannot = {{Operation::set_id, "the address is set over USB, with the vendor's configuration software"},
               {Operation::set_baud, "the bit rate is set over USB, with the vendor's configuration software"},
               {Operation::unlock,
                "there is no lock; settings are made over USB, with the vendor's configuration software"},
               {Operation::flash,
                "firmware cannot be loaded over CAN; ask the vendor, whose software uses USB"},
               {Operation::tell_version,
                "no packet holds the firmware version; the vendor's software works over USB"}},
    .bench = "millswood:3 cells=5\n",
};

/// Thirteen fixed bits of identifier and an exact length already go a long way.
Weight weigh(const Packet& packet, const Frame& frame) {
    const bool is_cells = &packet == &lower_cells || &packet == &upper_cells;
    SuspectValues suspects;
    if (is_cells || &packet == &voltage) {
        for (const auto& signal : packet.message.signals)
            suspects.add_if(signal.place(frame) > (is_cells ? 5000 : 30'000), signal.place,
                            "a voltage is beyond the document's range");
    }
    if (suspects)
        return {Evidence::fair, suspects};
    return &packet == &lower_cells ? Evidence::proof : Evidence::compelling;
}

} // namespace

const Packet* packet_in(const Frame& frame) {
    if (!frame.id.extended || frame.id.value >> 24 != group)
        return nullptr;
    for (const auto* packet : packets) {
        if (packet->code == packet_of(frame.id) && packet->message.length.allows(frame.length))
            return packet == &upper_cells && frame.length % 2 != 0 ? nullptr : packet;
    }
    return nullptr;
}

Millswood::Millswood() : Family{millswood_traits} {}

bool Millswood::uses(CanId id) const {
    return id.extended && id.value >> 24 == group &&
           std::ranges::count(packets, packet_of(id), &Packet::code) > 0;
}

Match Millswood::examine(const Frame& frame, std::uint64_t /*previous*/) const {
    const auto* packet = packet_in(frame);
    const unsigned address = address_of(frame.id);
    if (packet == nullptr || (address == broadcast && packet->message.role == Role::report))
        return {};
    return match_if_length_fits(&packet->message, frame, address == broadcast ? Address{} : Address{address},
                                static_cast<std::uint16_t>(address), [&] { return weigh(*packet, frame); });
}

std::vector<RequiredMessage> Millswood::required_messages(Address /*device*/, std::size_t /*parts*/) const {
    return {{status.message.name, RequiredMessage::Kind::essential},
            {voltage.message.name, RequiredMessage::Kind::optional},
            {temperatures.message.name, RequiredMessage::Kind::optional},
            {lower_cells.message.name,
             RequiredMessage::Kind::optional,
             0s,
             {"cell_1"},
             get_everything.message.name}};
}

std::optional<std::string> Millswood::setting_in(const Record& reading, std::string_view /*key*/) const {
    const auto* enablers = reading.find("balancing_enabled_by");
    if (enablers == nullptr || !enablers->is_list())
        return std::nullopt;
    return reading.text_of(*enablers).empty() ? "off" : "on";
}

std::unique_ptr<Family> make_family() {
    return std::make_unique<Millswood>();
}

} // namespace canvolt::millswood
