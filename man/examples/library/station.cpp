// A station for single Ioxus modules: it gives the connected module its address, reads it and checks it.
//
//     station can0 1.7
//     station sim:my.bench 1.7

#include <canvolt/canvolt.hpp>

#include <iostream>

namespace {

bool commission(canvolt::api::Bus& bus, const std::string& address) {
    const auto found = bus.scan();
    if (found.size() != 1) {
        std::cout << "connect one module; there are " << found.size() << '\n';
        return false;
    }
    const auto device = bus.set_id(found.front().device, address).back().device;

    const auto reading = bus.read(device).at(0);
    if (const auto volts = reading.number("voltage_V"))
        std::cout << device << " serial " << reading.text("serial").value_or("?") << ": " << *volts << " V\n";

    canvolt::api::Criteria criteria;
    criteria.devices = {device};
    criteria.min = {"voltage_V=80"};
    criteria.max = {"tap_spread_V=0.5"};
    const auto verdict = bus.check(criteria);
    for (const auto& record : verdict) {
        if (const auto reason = record.text("reason"))
            std::cout << record.device << ": " << *reason << '\n';
    }
    return verdict.back().flag("passed");
}

} // namespace

int main(int count, char** arguments) {
    if (count != 3) {
        std::cerr << "usage: station BUS ADDRESS\n";
        return 2;
    }
    try {
        canvolt::api::Options options;
        options.families = {"ioxus"};
        options.on_warning = [](const std::string& line) { std::cerr << "warning: " << line << '\n'; };
        canvolt::api::Bus bus{arguments[1], options};
        const bool passed = commission(bus, arguments[2]);
        std::cout << (passed ? "PASS\n" : "FAIL\n");
        return passed ? 0 : 1;
    } catch (const canvolt::api::Error& error) {
        std::cerr << error.what() << '\n';
        return error.status();
    }
}
