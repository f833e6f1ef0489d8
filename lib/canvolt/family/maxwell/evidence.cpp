#include "canvolt/family/maxwell/maxwell.hpp"

namespace canvolt::maxwell {
namespace {

constexpr std::uint16_t broadcast_sender = last_module + 1;
constexpr std::int64_t one_volt = 20;

/// The frame's four 16-bit values.
std::array<std::int64_t, 4> values_of(const Frame& frame, bool big_endian) {
    const auto at = [&](unsigned byte) { return big_endian ? u16be(byte)(frame) : u16le(byte)(frame); };
    return {at(0), at(2), at(4), at(6)};
}

bool is_consistent(const Message& cyclic, const Frame& frame, bool big_endian) {
    const auto [first, second, third, fourth] = values_of(frame, big_endian);
    if (&cyclic == &status)
        return fourth > 0 && within(third, fourth * 3 / 2, fourth * 3);
    if (&cyclic == &taps)
        return first > second && second > third && third > fourth && fourth > 0;
    return third > 0 && within(second, fourth, third) && within(first - (third - fourth), -1, 1);
}

/// Whether the values are what equal cells would give, within a tenth.
bool is_balanced(const Message& cyclic, const Frame& frame, bool big_endian) {
    const auto [first, second, third, fourth] = values_of(frame, big_endian);
    const auto is_near = [](std::int64_t value, std::int64_t expected) {
        return expected > 0 && std::abs(value - expected) <= expected / 10;
    };
    if (&cyclic == &status)
        return is_near(third, 2 * fourth) && frame.data[3] > 0;
    if (&cyclic == &taps)
        return is_near(first, 5 * fourth) && is_near(second, 4 * fourth) && is_near(third, 2 * fourth);
    return is_near(third, second) && is_near(fourth, second) && first > 0;
}

SuspectValues find_suspects(const Message& cyclic, const Frame& frame, bool big_endian) {
    // An overcharged module goes past the document's ranges, but not past twelve bits, which are 205 V.
    constexpr std::int64_t largest_count = 4095;
    const auto values = values_of(frame, big_endian);
    SuspectValues suspects;
    for (unsigned index = &cyclic == &status ? 2 : 0; index < values.size(); ++index)
        suspects.add_if(values[index] > largest_count, u16le(2 * index),
                        "a voltage is beyond any that a module can have");
    if (&cyclic == &status)
        suspects.add_if(within(frame.data[3], 207, 254), u8(3), "the sensor's range ends at 166 °C");
    if (&cyclic == &deltas && !suspects)
        suspects.add_if(!within(values[1], values[3] - 1, values[2] + 1), bytes(2, 6),
                        "its lowest, mean and highest step are out of order");
    return suspects;
}

Weight weigh_cyclic(const Message& cyclic, const Frame& frame, bool big_endian) {
    if (auto suspects = find_suspects(cyclic, frame, big_endian)) {
        // The byte order is an assumption. In the wrong one, even a voltage that is in range is wrong.
        const bool fits_swapped = !find_suspects(cyclic, frame, !big_endian) &&
                                  in_range(cyclic, frame, !big_endian) &&
                                  is_consistent(cyclic, frame, !big_endian);
        suspects.add_if(fits_swapped, &cyclic == &status ? bytes(4, 4) : whole_frame, suspects.why);
        // A failed thermistor leaves the voltages as they were.
        const bool has_sound_voltages = suspects.bytes == SuspectValues::byte_mask(u8(3)) &&
                                        frame.data[2] % 0xFF == 0 && is_balanced(cyclic, frame, big_endian);
        return {evidence_if(fits_swapped || has_sound_voltages, Evidence::strong), suspects};
    }
    const auto temperature = frame.data[3];
    const auto values = values_of(frame, big_endian);
    if (&cyclic == &status && frame.data[2] % 0xFF != 0) // reserved
        return evidence_if(is_balanced(cyclic, frame, big_endian), Evidence::fair);
    // A few counts and no temperature are also what the upper taps of an empty Ioxus module look like.
    const bool is_blank = &cyclic == &status && temperature == 0 && values[2] < one_volt;
    if (!is_blank && is_consistent(cyclic, frame, big_endian))
        return raised(Evidence::strong, {is_balanced(cyclic, frame, big_endian)});
    // A module may be empty or have a broken tap, but it still has a temperature or some other tap.
    if (&cyclic == &status && temperature > 0) {
        constexpr std::int64_t low_voltage = 600;
        const bool says_it_is_empty = values[2] < low_voltage && values[3] <= values[2] &&
                                      bits(0, 2, 2)(frame) == 1 && within(temperature, 20, 110);
        return raised(Evidence::fair, {says_it_is_empty});
    }
    if (&cyclic == &taps && std::ranges::count(values, 0) <= 1 && in_range(cyclic, frame, big_endian))
        return Evidence::fair;
    return evidence_if(payload_word(frame) != 0, Evidence::weak);
}

Evidence weigh_command(const Command& command, const Message& message, const Frame& frame) {
    const unsigned module = module_of(frame.id);
    if (&message == &restart.request || &message == &load_defaults.request)
        return evidence_if(key_bytes(frame) == restart_key, Evidence::proof);
    const bool names_its_module = &message == &set_module_id.request
                                      ? module_byte(frame) <= last_module
                                      : frame.length < 8 || module_byte(frame) == module;
    if (!names_its_module && module != broadcast)
        return Evidence::none;
    const unsigned used =
        &command == &set_module_id && &message == &command.request ? 7 : signals_end(message, 1);
    if (!filled_with(frame, used, 7, unused_byte))
        return evidence_if(names_its_module, Evidence::fair);
    if (!names_its_module)
        return evidence_if(used < 7, Evidence::fair);
    return used <= 4 ? Evidence::proof : Evidence::strong;
}

Match examine_request(const Frame& frame) {
    const bool rescue = is_rescue(frame.id);
    const unsigned module = rescue ? broadcast : module_of(frame.id);
    const auto* command = command_for(frame.data[0], rescue ? Service::configuration : service_of(frame.id));
    if (rescue && command != &load_defaults)
        return {};
    return match_if_length_fits(
        command != nullptr ? &command->request : &unknown_command, frame,
        module == broadcast ? Address{} : Address{module},
        module == broadcast ? broadcast_sender : static_cast<std::uint16_t>(module),
        [&] { return command != nullptr ? weigh_command(*command, command->request, frame) : Evidence::none; });
}

Match examine_reply(const Frame& frame) {
    const unsigned module = module_of(frame.id);
    const auto match = [&](const Message* message, auto weigh) {
        return match_if_length_fits(message, frame, Address{module}, static_cast<std::uint16_t>(module), weigh);
    };
    if (frame.data[0] == error_code) {
        return match(&error_reply, [&] {
            return evidence_if(within(frame.data[2], 1, 6) &&
                                   (frame.length < 8 || module_byte(frame) == module),
                               Evidence::strong);
        });
    }
    if (frame.data[0] == heartbeat_code && service_of(frame.id) == Service::bootloader)
        return match(&heartbeat, [] { return Evidence::strong; });
    const auto* command = command_for(frame.data[0], service_of(frame.id));
    return command == nullptr
               ? Match{}
               : match(&command->reply, [&] { return weigh_command(*command, command->reply, frame); });
}

} // namespace

bool in_range(const Message& cyclic, const Frame& frame, bool big_endian) {
    const auto [first, second, third, fourth] = values_of(frame, big_endian);
    if (&cyclic == &status)
        return third <= 2800 && fourth <= 1400;
    if (&cyclic == &taps)
        return first <= 2340 && second <= 1880 && third <= 940 && fourth <= 480;
    return std::max({first, second, third, fourth}) <= 2800;
}

bool Maxwell::uses(CanId id) const {
    const bool is_exchange = service_of(id) >= Service::bootloader;
    if (options_.nodes.is_module(id))
        return is_exchange || (within(id.value & 7, 1, 3) && module_of(id) != unassigned);
    return (options_.nodes.is_master(id) && is_exchange) || is_rescue(id);
}

Match Maxwell::examine(const Frame& frame, std::uint64_t /*previous*/) const {
    // A thorough scan also asks on the modules' node, in case the two nodes have changed places.
    const bool is_own_question = frame.direction == Direction::sent &&
                                 service_of(frame.id) == Service::configuration &&
                                 frame.data[0] == get_serial.code && filled_with(frame, 1, 7, unused_byte);
    if (is_rescue(frame.id) || options_.nodes.is_master(frame.id) || is_own_question)
        return examine_request(frame);
    if (service_of(frame.id) >= Service::bootloader)
        return examine_reply(frame);
    const auto* cyclic = cyclic_messages[static_cast<std::size_t>(service_of(frame.id)) - 1];
    const unsigned module = module_of(frame.id);
    return match_if_length_fits(cyclic, frame, Address{module}, static_cast<std::uint16_t>(module),
                                [&] { return weigh_cyclic(*cyclic, frame, options_.big_endian); });
}

Agreement Maxwell::compare(const Frame& frame, const Match& match, const Recent& recent) const {
    if (match.message != &taps && match.message != &deltas)
        return Agreement::unknown;
    const auto* last_status = recent.on(options_.nodes.from_module(match.device.first, Service::status));
    if (!last_status)
        return Agreement::unknown;
    const auto total = values_of(*last_status, options_.big_endian)[2];
    const auto values = values_of(frame, options_.big_endian);
    // Estimate the total from the taps or from the mean step. One tap may be broken, so take the highest.
    const auto whole = match.message == &taps ? std::max({values[0] * 6 / 5, values[1] * 3 / 2, values[2] * 3})
                                              : values[1] * 6;
    return std::abs(whole - total) <= total / 5 + one_volt ? Agreement::agrees : Agreement::disagrees;
}

bool Maxwell::can_follow(const Message& message, std::uint64_t earlier, std::uint64_t later) const {
    // Either value can jump alone: the temperature with a loose thermistor, and the voltage under a load step.
    // A loose sensor also jumps to an end of its range, 00 or FF.
    const auto is_clamped = [](std::uint64_t word) { return u8(3).in(word) % 0xFF == 0; };
    return &message != &status || is_clamped(earlier) || is_clamped(later) ||
           stays_within(u8(3), earlier, later, largest_temperature_step) ||
           is_steady(options_.big_endian ? u16be(4) : u16le(4), earlier, later);
}

} // namespace canvolt::maxwell
