#include "canvolt/family/maxwell/bootloader.hpp"

#include "canvolt/family/maxwell/client.hpp"

namespace canvolt::maxwell {
namespace {

constexpr int most_attempts = 10;
/// Going over 120 KiB at 16 MHz takes a while; the document does not say how long.
constexpr Duration crc_time = 2s;

} // namespace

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

std::optional<Bootloader::Data> Bootloader::try_once(const Command& command, const Frame& frame,
                                                     Duration wait) {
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
    const auto reply = session_.await(is_answer, wait);
    if (!reply) {
        in_doubt_ = true;
        session_.await(note_stray, 2 * session_.timeout()); // let the line go quiet
        return std::nullopt;
    }
    Data data{};
    std::copy_n(&reply->data[1], data.size(), data.begin());
    return data;
}

Bootloader::Data Bootloader::exchange(const Command& command, const Frame& frame, Duration extra_wait) {
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
        if (const auto data = try_once(command, frame, session_.timeout() + extra_wait))
            return *data;
    }
    fail(Status::no_answer, "the bootloader of maxwell:{} does not answer {}", module_, command.request.name);
}

void Bootloader::barrier(const Command& after) {
    if (&after == &read_flash)
        exchange(read_eeprom, request(read_eeprom).put(eeprom_address.place, 0));
    else
        exchange(read_flash, request_at(read_flash, 0));
}

Bootloader::Data Bootloader::ask_until_agreed(const Command& command, const Frame& frame) {
    std::optional<Data> last;
    for (int attempt = 0; attempt < most_attempts; ++attempt) {
        auto data = exchange(command, frame);
        barrier(command);
        if (&command == &read_eeprom)
            data = {data[0]};
        if (std::exchange(last, data) == data)
            return data;
    }
    fail(Status::no_answer,
         "the bootloader of maxwell:{} never gives the same answer twice; is another host talking to it?",
         module_);
}

std::optional<Bytes> Bootloader::read_quickly(std::size_t address, std::size_t size, const Bytes* expected) {
    std::vector<Data> pieces;
    Bytes content;
    for (std::size_t offset = 0; offset < size && !in_doubt_; offset += read_size)
        std::ranges::copy(pieces.emplace_back(exchange(read_flash, request_at(read_flash, address + offset))),
                          std::back_inserter(content));
    barrier(read_flash);
    content.resize(size);

    bool reread = false;
    for (std::size_t index = 1;
         index < pieces.size() && !in_doubt_ && (expected == nullptr || content != *expected); ++index) {
        if (pieces[index] == pieces[index - 1] &&
            (index + 1 == pieces.size() || pieces[index + 1] != pieces[index])) {
            const auto again = exchange(read_flash, request_at(read_flash, address + index * read_size));
            in_doubt_ = in_doubt_ || again != pieces[index];
            reread = true;
        }
    }
    if (reread)
        barrier(read_flash);
    return in_doubt_ ? std::nullopt : std::optional{content};
}

Bytes Bootloader::read(std::size_t address, std::size_t size, const Bytes* expected) {
    if (auto content = in_doubt_ ? std::nullopt : read_quickly(address, size, expected))
        return *content;
    Bytes content;
    barrier(read_flash);
    for (std::size_t offset = 0; offset < size; offset += read_size)
        std::ranges::copy(ask_until_agreed(read_flash, request_at(read_flash, address + offset)),
                          std::back_inserter(content));
    content.resize(size);
    return content;
}

std::optional<bool> Bootloader::detect_word_addresses(std::size_t application_size, std::size_t page_size) {
    word_addresses_ = false;
    // Stay below half the size, which is all of it if addresses count words.
    for (std::size_t address = 0; address + page_size <= application_size / 2;
         address += address < page_size ? 16 : page_size / 2) {
        const auto first = ask_until_agreed(read_flash, request_at(read_flash, address));
        if (std::ranges::count(first, first[0]) == std::ssize(first))
            continue;
        const auto second = ask_until_agreed(read_flash, request_at(read_flash, address + 2));
        const bool as_bytes = std::equal(first.begin() + 2, first.end(), second.begin());
        const bool as_words = std::equal(first.begin() + 4, first.end(), second.begin());
        if (as_bytes != as_words)
            return as_words;
    }
    return std::nullopt;
}

bool Bootloader::wraps_at(std::size_t size) {
    constexpr std::size_t sample_size = 4 * read_size;
    for (const std::size_t address : {0U, 1024U}) {
        if (const auto start = read(address, sample_size);
            std::ranges::count(start, start[0]) < std::ssize(start))
            return read(address + size, sample_size) == start;
    }
    return false;
}

void Bootloader::write_page(std::size_t address, const Bytes& content) {
    exchange(erase_page, request_at(erase_page, address));
    for (std::size_t offset = 0; offset < content.size(); offset += 2) {
        exchange(fill_word,
                 request_at(fill_word, address + offset).put_bytes(5, std::span{content}.subspan(offset, 2)));
        if (in_doubt_) // a spare acknowledgement would hide the loss of a later word
            barrier(fill_word);
    }
    exchange(program_page, request_at(program_page, address));
}

std::uint8_t Bootloader::read_eeprom_byte(std::size_t address) {
    return ask_until_agreed(
        read_eeprom, request(read_eeprom).put(eeprom_address.place, static_cast<std::int64_t>(address)))[0];
}

void Bootloader::write_eeprom_byte(std::size_t address, std::uint8_t value) {
    exchange(
        write_eeprom,
        request(write_eeprom).put(eeprom_address.place, static_cast<std::int64_t>(address)).put(u8(3), value));
}

void Bootloader::store_crc() {
    const auto calculated = exchange(calculate_crc, request(calculate_crc), crc_time);
    const auto stored = exchange(program_crc, request(program_crc), crc_time);
    if (!std::equal(stored.begin(), stored.begin() + 2, calculated.begin()))
        fail(Status::refused, "maxwell:{} stored another CRC than it had calculated", module_);
}

void Bootloader::start_application() {
    try_once(enter_application, request(enter_application), session_.timeout());
}

} // namespace canvolt::maxwell
