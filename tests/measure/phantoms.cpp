// phantoms STEP LOG...: how often detection finds a device on buses that have none.
// Each log is decoded once for every STEP-th shift of its 11-bit identifiers, with its times and without.

#include "canvolt/decode/decoder.hpp"
#include "canvolt/logread/open_log.hpp"
#include "canvolt/support/error.hpp"

#include <iostream>

namespace canvolt {
namespace {

struct DeviceNames final : RecordSink {
    void take(const Record& record) override {
        if (!record.device.family.empty())
            first_messages.try_emplace(record.device, record.message);
    }
    std::map<Device, std::string_view> first_messages;
};

std::vector<Frame> frames_of(const std::string& path) {
    DamageReport damage{ignore_note};
    const auto source = open_log(open_stream(path), path, damage);
    std::vector<Frame> frames;
    for (Frame frame; source->next(frame);)
        frames.push_back(frame);
    return frames;
}

DeviceNames devices_in(std::span<const Frame> frames, std::uint32_t shift, bool timed) {
    static const Families families;
    DeviceNames names;
    Decoder decoder{families, names};
    for (auto frame : frames) {
        frame.id.value =
            frame.id.extended ? frame.id.value : (frame.id.value + shift) & CanId::largest_standard;
        frame.time = timed ? frame.time : no_time;
        decoder.take(frame);
    }
    decoder.finish();
    return names;
}

void measure(std::uint32_t step, std::span<char*> paths) {
    std::array<unsigned, 2> haunted{};
    unsigned buses = 0;
    for (const std::string path : paths) {
        const auto frames = frames_of(path);
        for (std::uint32_t shift = 0; shift <= CanId::largest_standard; shift += step, ++buses) {
            for (const bool timed : {true, false}) {
                const auto found = devices_in(frames, shift, timed).first_messages;
                haunted.at(timed ? 0 : 1) += found.empty() ? 0U : 1U;
                if (!found.empty())
                    std::cout << text("{} +{:03X} {}: {} {}\n", path, shift, timed ? "timed" : "untimed",
                                      to_string(found.begin()->first), found.begin()->second);
            }
        }
    }
    std::cout << text("of {} buses, {} with times and {} without have a phantom\n", buses, haunted[0],
                      haunted[1]);
}

} // namespace
} // namespace canvolt

int main(int count, char** words) try {
    const std::span arguments{words, static_cast<std::size_t>(count)};
    const auto step = count > 2 ? canvolt::to_unsigned(arguments[1]).value_or(0) : 0;
    if (step == 0)
        canvolt::fail(canvolt::Status::usage, "usage: phantoms STEP LOG...");
    canvolt::measure(static_cast<std::uint32_t>(step), arguments.subspan(2));
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
