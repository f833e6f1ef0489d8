#include "canvolt/can/error_frame.hpp"

#include <linux/can/error.h>

namespace canvolt {
namespace {

constexpr std::uint32_t counters_class = 0x200; // CAN_ERR_CNT, which headers before Linux 5.19 lack

/// A name applies when the frame has the class and the masked data byte has the value.
struct ErrorName {
    std::uint32_t error_class;
    std::uint8_t byte;
    std::uint8_t mask;
    std::uint8_t value;
    std::string_view name;
};

constexpr ErrorName whole(std::uint32_t error_class, std::string_view name) {
    return {error_class, 0, 0, 0, name};
}
constexpr ErrorName controller(std::uint8_t bit, std::string_view name) {
    return {CAN_ERR_CRTL, 1, bit, bit, name};
}
constexpr ErrorName protocol(std::uint8_t bit, std::string_view name) {
    return {CAN_ERR_PROT, 2, bit, bit, name};
}
constexpr ErrorName location(std::uint8_t code, std::string_view name) {
    return {CAN_ERR_PROT, 3, 0xFF, code, name};
}
constexpr ErrorName wiring(std::uint8_t code, std::string_view name) {
    return {CAN_ERR_TRX, 4, static_cast<std::uint8_t>(code > 0x0F ? 0xF0 : 0x0F), code, name};
}

constexpr std::array error_names{
    whole(CAN_ERR_TX_TIMEOUT, "transmit_timeout"),
    whole(CAN_ERR_LOSTARB, "lost_arbitration"),
    ErrorName{CAN_ERR_CRTL, 1, 0xFF, CAN_ERR_CRTL_UNSPEC, "controller_problem"},
    controller(CAN_ERR_CRTL_RX_OVERFLOW, "receive_overflow"),
    controller(CAN_ERR_CRTL_TX_OVERFLOW, "transmit_overflow"),
    controller(CAN_ERR_CRTL_RX_WARNING, "receive_error_warning"),
    controller(CAN_ERR_CRTL_TX_WARNING, "transmit_error_warning"),
    controller(CAN_ERR_CRTL_RX_PASSIVE, "receive_error_passive"),
    controller(CAN_ERR_CRTL_TX_PASSIVE, "transmit_error_passive"),
    controller(CAN_ERR_CRTL_ACTIVE, "back_to_error_active"),
    whole(CAN_ERR_PROT, "protocol_violation"),
    protocol(CAN_ERR_PROT_BIT, "bit_error"),
    protocol(CAN_ERR_PROT_FORM, "form_error"),
    protocol(CAN_ERR_PROT_STUFF, "stuff_error"),
    protocol(CAN_ERR_PROT_BIT0, "cannot_send_dominant_bit"),
    protocol(CAN_ERR_PROT_BIT1, "cannot_send_recessive_bit"),
    protocol(CAN_ERR_PROT_OVERLOAD, "overload"),
    protocol(CAN_ERR_PROT_ACTIVE, "active_error_announced"),
    protocol(CAN_ERR_PROT_TX, "while_sending"),
    location(CAN_ERR_PROT_LOC_CRC_SEQ, "crc_error"),
    location(CAN_ERR_PROT_LOC_ACK, "in_acknowledge_slot"),
    whole(CAN_ERR_TRX, "transceiver_problem"),
    wiring(CAN_ERR_TRX_CANH_NO_WIRE, "can_high_open"),
    wiring(CAN_ERR_TRX_CANH_SHORT_TO_BAT, "can_high_shorted_to_battery"),
    wiring(CAN_ERR_TRX_CANH_SHORT_TO_VCC, "can_high_shorted_to_supply"),
    wiring(CAN_ERR_TRX_CANH_SHORT_TO_GND, "can_high_shorted_to_ground"),
    wiring(CAN_ERR_TRX_CANL_NO_WIRE, "can_low_open"),
    wiring(CAN_ERR_TRX_CANL_SHORT_TO_BAT, "can_low_shorted_to_battery"),
    wiring(CAN_ERR_TRX_CANL_SHORT_TO_VCC, "can_low_shorted_to_supply"),
    wiring(CAN_ERR_TRX_CANL_SHORT_TO_GND, "can_low_shorted_to_ground"),
    wiring(CAN_ERR_TRX_CANL_SHORT_TO_CANH, "can_low_shorted_to_can_high"),
    whole(CAN_ERR_ACK, "no_acknowledgement"),
    whole(CAN_ERR_BUSOFF, "bus_off"),
    whole(CAN_ERR_BUSERROR, "bus_error"),
    whole(CAN_ERR_RESTARTED, "controller_restarted"),
};

bool has_class(const Frame& frame, std::uint32_t error_class) {
    return frame.type == FrameType::error && (frame.id.value & error_class) != 0;
}

} // namespace

void for_each_error_name(const Frame& frame, const std::function<void(std::string_view)>& visit) {
    bool named = false;
    for (const auto& [error_class, byte, mask, value, name] : error_names) {
        if (has_class(frame, error_class) && (frame.data[byte] & mask) == value) {
            visit(name);
            named = true;
        }
    }
    if (!named)
        visit("unspecified");
}

bool reports_fault(const Frame& frame) {
    std::uint32_t harmless = CAN_ERR_LOSTARB | CAN_ERR_RESTARTED | counters_class;
    if (frame.data[1] == CAN_ERR_CRTL_ACTIVE)
        harmless |= CAN_ERR_CRTL;
    return frame.type == FrameType::error && (frame.id.value == 0 || has_class(frame, ~harmless));
}

bool reports_bus_off(const Frame& frame) {
    return has_class(frame, CAN_ERR_BUSOFF);
}

bool reports_overrun(const Frame& frame) {
    return has_class(frame, CAN_ERR_CRTL) && (frame.data[1] & CAN_ERR_CRTL_RX_OVERFLOW) != 0;
}

std::optional<ErrorCounters> error_counters(const Frame& frame) {
    // Older drivers fill in the counters without setting their class.
    if (has_class(frame, counters_class) || frame.data[6] != 0 || frame.data[7] != 0)
        return ErrorCounters{frame.data[6], frame.data[7]};
    return std::nullopt;
}

Frame bus_error_frame() {
    Frame frame{{CAN_ERR_BUSERROR, true}, {0, 0, 0, 0, 0, 0, 0, 0}};
    frame.type = FrameType::error;
    return frame;
}

Frame overrun_frame() {
    Frame frame{{CAN_ERR_CRTL, true}, {0, CAN_ERR_CRTL_RX_OVERFLOW, 0, 0, 0, 0, 0, 0}};
    frame.type = FrameType::error;
    return frame;
}

} // namespace canvolt
