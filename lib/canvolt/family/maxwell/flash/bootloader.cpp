#include "canvolt/family/maxwell/flash/bootloader.hpp"

#include "canvolt/family/maxwell/client.hpp"

namespace canvolt::maxwell {
namespace {

constexpr int most_attempts = 10;
/// Going over 120 KiB at 16 MHz takes a while; the document does not say how long.
constexpr Duration crc_time = 2s;

std::size_t piece_size(Space space) {
    return space == Space::flash ? Bootloader::read_size : 1;
}

} // namespace

bool is_heartbeat(const Frame& frame, const Nodes& nodes, unsigned module) {
    return frame.id == nodes.from_module(module, Service::bootloader) && frame.data[0] == heartbeat_code;
}

FrameBuilder Bootloader::request(const Command& command) const {
    return exchange_frame(nodes_.to_module(module_, Service::bootloader), command.code, command.request);
}

FrameBuilder Bootloader::request_at(const Command& command, std::size_t byte_address) const {
    return request(command).put(flash_address.place,
                                static_cast<std::int64_t>(word_addresses_ ? byte_address / 2 : byte_address));
}

bool Bootloader::is_reply(const Frame& frame) const {
    return frame.id == nodes_.from_module(module_, Service::bootloader) && frame.data[0] != heartbeat_code;
}

std::optional<Frame> Bootloader::try_once(const Command& command, const Frame& frame, Duration wait) {
    const auto note_stray = [this](const Frame& heard) {
        if (nodes_.is_module(heard.id) && service_of(heard.id) == Service::bootloader &&
            module_of(heard.id) != module_)
            fail(Status::refused,
                 "maxwell:{} is in its bootloader too, and might take these commands; disconnect it",
                 module_of(heard.id));
        in_doubt_ = in_doubt_ || is_reply(heard);
        return false;
    };
    const auto is_answer = [&](const Frame& heard) {
        if (is_reply(heard) && heard.data[0] == error_code && heard.data[1] == command.code)
            fail(Status::refused, "maxwell:{} refused {}: {}", module_, command.request.name,
                 read_message(error_reply, heard)["error"]);
        return (is_reply(heard) && heard.data[0] == command.code &&
                command.reply.length.allows(heard.length)) ||
               note_stray(heard);
    };
    session_.await(note_stray, 0s);
    session_.send(frame);
    auto reply = session_.await(is_answer, wait);
    if (!reply) {
        in_doubt_ = true;
        session_.await(note_stray, 2 * session_.timeout()); // let the line go quiet
    }
    return reply;
}

Frame Bootloader::exchange(const Command& command, const Frame& frame, Duration extra_wait) {
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
        if (const auto reply = try_once(command, frame, session_.timeout() + extra_wait))
            return *reply;
    }
    fail(Status::no_answer, "the bootloader of maxwell:{} does not answer {}", module_, command.request.name);
}

bool Bootloader::has_twin() {
    // Two bootloaders answer each request twice, and send two heartbeats a second. Equal frames can merge into
    // one on the wire, so either sign is enough.
    constexpr int questions = 8;
    constexpr Duration pause = 500ms;
    // Both numbers are higher than repeated frames can explain, and low enough to allow for lost ones.
    constexpr int doubled_by_twin = 6;
    constexpr int heartbeats_with_twin = 7;

    int doubled = 0;
    int heartbeats = 0;
    session_.catch_up();
    for (int question = 0; question < questions; ++question) {
        int answers = 0;
        const auto count = [&](const Frame& heard) {
            answers += is_reply(heard) ? 1 : 0;
            heartbeats += is_heartbeat(heard, nodes_, module_) ? 1 : 0;
            return false;
        };
        session_.send(request_at(read_flash, 0));
        session_.await(count, pause);
        doubled += answers > 1 ? 1 : 0;
        in_doubt_ = in_doubt_ || answers != 1;
    }
    return doubled >= doubled_by_twin || heartbeats >= heartbeats_with_twin;
}

Bytes Bootloader::read_piece(Space space, std::size_t address) {
    const auto reply =
        space == Space::flash
            ? exchange(read_flash, request_at(read_flash, address))
            : exchange(read_eeprom,
                       request(read_eeprom).put(eeprom_address.place, static_cast<std::int64_t>(address)));
    const auto data = std::span{reply.data}.subspan(1, piece_size(space));
    return {data.begin(), data.end()};
}

void Bootloader::barrier_after(Space space) {
    read_piece(space == Space::flash ? Space::eeprom : Space::flash, 0);
}

Bytes Bootloader::ask_until_agreed(Space space, std::size_t address) {
    Bytes last;
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
        auto piece = read_piece(space, address);
        barrier_after(space);
        if (std::exchange(last, piece) == piece)
            return piece;
    }
    fail(Status::no_answer,
         "the bootloader of maxwell:{} never gives the same answer twice; is another host talking to it, or "
         "another module at its ID?",
         module_);
}

void Bootloader::reread_equal_neighbours(Space space, std::size_t address, const std::vector<Bytes>& pieces) {
    bool has_asked = false;
    for (std::size_t index = 1; index < pieces.size() && !in_doubt_; ++index) {
        const bool ends_a_run = pieces[index] == pieces[index - 1] &&
                                (index + 1 == pieces.size() || pieces[index + 1] != pieces[index]);
        if (ends_a_run && read_piece(space, address + index * piece_size(space)) != pieces[index])
            in_doubt_ = true;
        has_asked = has_asked || ends_a_run;
    }
    if (has_asked)
        barrier_after(space);
}

std::optional<Bytes> Bootloader::read_quickly(Space space, std::size_t address, std::size_t size,
                                              const Bytes* expected) {
    std::vector<Bytes> pieces;
    Bytes content;
    while (content.size() < size && !in_doubt_)
        std::ranges::copy(pieces.emplace_back(read_piece(space, address + content.size())),
                          std::back_inserter(content));
    barrier_after(space);
    content.resize(size);
    if (expected == nullptr || content != *expected)
        reread_equal_neighbours(space, address, pieces);
    return in_doubt_ ? std::nullopt : std::optional{content};
}

Bytes Bootloader::read(Space space, std::size_t address, std::size_t size, const Bytes* expected) {
    if (auto content = in_doubt_ ? std::nullopt : read_quickly(space, address, size, expected))
        return *content;
    Bytes content;
    barrier_after(space);
    while (content.size() < size)
        std::ranges::copy(ask_until_agreed(space, address + content.size()), std::back_inserter(content));
    content.resize(size);
    return content;
}

Bytes Bootloader::glance(std::size_t address) {
    return read_piece(Space::flash, address);
}

Bytes Bootloader::read_twice(std::size_t address) {
    return ask_until_agreed(Space::flash, address);
}

void Bootloader::erase(std::size_t page) {
    exchange(erase_page, request_at(erase_page, page));
}

void Bootloader::program(std::size_t page, std::span<const std::uint8_t> content) {
    for (std::size_t offset = 0; offset < content.size(); offset += 2) {
        exchange(fill_word, request_at(fill_word, page + offset).put_bytes(5, content.subspan(offset, 2)));
        // A repeated acknowledgement would hide the loss of a later word, so a barrier follows. The barrier
        // reads the EEPROM, because reading the flash may empty the page buffer.
        if (in_doubt_)
            read_piece(Space::eeprom, 0);
    }
    exchange(program_page, request_at(program_page, page));
}

void Bootloader::write_eeprom_byte(std::size_t address, std::uint8_t value) {
    exchange(
        write_eeprom,
        request(write_eeprom).put(eeprom_address.place, static_cast<std::int64_t>(address)).put(u8(3), value));
}

Bytes Bootloader::crc() {
    const auto reply = exchange(calculate_crc, request(calculate_crc), crc_time);
    return {reply.data[1], reply.data[2]};
}

void Bootloader::store_crc() {
    const auto calculated = crc();
    const auto stored = exchange(program_crc, request(program_crc), crc_time);
    if (Bytes{stored.data[1], stored.data[2]} != calculated)
        fail(Status::refused, "maxwell:{} stored another CRC than it had calculated", module_);
}

void Bootloader::start_application() {
    try_once(enter_application, request(enter_application), session_.timeout());
}

} // namespace canvolt::maxwell
