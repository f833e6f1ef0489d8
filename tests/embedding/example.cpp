#include <canvolt/canvolt.hpp>

#include <iostream>

int main() {
    const auto print = [](const canvolt::api::Record& record) {
        if (const auto volts = record.number("voltage_V"))
            std::cout << record.device << ' ' << *volts << " V\n";
    };
    canvolt::api::Decoder decoder{print, {"valence,voltage-scale=2"}};
    decoder.feed({0x0C1, false, 8, {0x0D, 0x74, 0x80, 0xA7, 0x05, 0xB6, 0x0E, 0x04}});
    decoder.finish();
}
