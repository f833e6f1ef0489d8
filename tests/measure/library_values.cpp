// Decodes lines of "MICROSECONDS ID DATA" through the installed header alone, and prints each number as
// "MICROSECONDS DEVICE KEY VALUE". tests/cli/test_outputs_agree.py compares that with the subcommands.

#include <canvolt/canvolt.hpp>

#include <iostream>

namespace {

void print_numbers(const canvolt::api::Record& record) {
    for (const auto& [key, value] : record.values) {
        const auto* number = std::get_if<double>(&value);
        if (number == nullptr && !std::holds_alternative<std::monostate>(value))
            continue;
        std::cout << record.time.value_or(std::chrono::microseconds{}).count() << ' ' << record.device << ' '
                  << key << ' ' << (number != nullptr ? std::to_string(*number) : "null") << '\n';
    }
}

} // namespace

int main() try {
    canvolt::api::Decoder decoder{print_numbers};
    std::int64_t microseconds = 0;
    for (std::string id, data; std::cin >> microseconds >> id >> data;) {
        canvolt::api::Frame frame{.id = static_cast<std::uint32_t>(std::stoul(id, nullptr, 16)),
                                  .extended = id.size() > 3,
                                  .time = std::chrono::microseconds{microseconds}};
        for (std::size_t digit = 0; digit < data.size(); digit += 2)
            frame.data.at(frame.length++) =
                static_cast<std::uint8_t>(std::stoul(data.substr(digit, 2), nullptr, 16));
        decoder.feed(frame);
    }
    decoder.finish();
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
