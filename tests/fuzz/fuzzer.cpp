// One libFuzzer binary for all parsers. FUZZ_TARGET names a folder of seeds/, and so the parser.
// An Error is a clear refusal; any other exception, and anything that a sanitizer sees, is a finding.

#include "canvolt/commission/plan.hpp"
#include "canvolt/commission/ready_devices.hpp"
#include "canvolt/firmware/image.hpp"
#include "canvolt/judge/checker.hpp"
#include "canvolt/logfile/candump_writer.hpp"
#include "canvolt/logfile/open_log.hpp"
#include "canvolt/record/printer.hpp"
#include "canvolt/sim/sim_bus.hpp"
#include "canvolt/support/descriptor.hpp"
#include "canvolt/view/chart.hpp"
#include "canvolt/view/dashboard.hpp"

#include <cstdlib>
#include <fcntl.h>

namespace canvolt {
namespace {

void ignore(std::string_view /*note*/) {}

void require(bool holds) {
    if (!holds)
        std::abort();
}

void read_log(const std::string& input) {
    forget_bus_names();
    DamageReport damage{ignore};
    const auto source = open_log(memory_stream(input), "log", damage);
    std::array<char, CandumpWriter::line_room> line{};
    CandumpWriter writer;
    for (Frame frame; source->next(frame);) {
        writer.put_line(line.data(), frame);
        const auto again = to_frame(to_string(frame));
        require(again && again->same_content(frame));
    }
}

void read_image(const std::string& input) {
    const Memory memory{128 << 10, "beyond"};
    const auto image = parse_image(input, "image", memory);
    require(parse_image(to_intel_hex(image), "again", memory) == image);
}

void read_plan(const std::string& input) {
    parse_plan(input, "plan", Families{});
}

void read_bench(const std::string& input) {
    SimBus bus{Bench{input, "bench"}};
    Frame frame;
    for (int count = 0; count < 50 && bus.receive(frame, bus.now() + 100ms); ++count) {
    }
    const auto saved = bus.bench().to_text();
    try {
        const Bench again{saved, "again"};
    } catch (const Error&) {
        require(bus.bench().clock > Time{24h * 365 * 999});
    }
}

/// Lines of `-f`, DEVICE, a setting, a limit, a bit rate and a source with filters.
void read_names(const std::string& input) {
    auto lines = split(input, '\n');
    lines.resize(6);
    const Families families{{std::string{lines[0]}}};
    const auto selector = parse_selector(lines[1], families);
    require(parse_selector(to_string(selector), families).address == selector.address);
    split_filters(lines[5]);
    parse_limit(lines[3], true);
    parse_bitrate(lines[4]);
    parse_settings(*selector.family, std::array{std::string{lines[2]}});
}

class Everything final : public RecordSink {
public:
    void take(const Record& record) override {
        for (const auto& printer : printers_)
            printer->take(record);
        chart.take(record);
    }
    Chart chart{{}};

private:
    Descriptor nowhere_ = open_file("/dev/null", O_WRONLY);
    Output output_{nowhere_.get(), "nowhere"};
    std::array<std::unique_ptr<RecordSink>, 3> printers_{json_printer(output_), csv_printer(output_),
                                                         text_printer(output_, true)};
};

/// Detection, decoding and all that stands on them. The input is compact frames, one a line.
void decode_frames(const std::string& input) {
    static const Families detected;
    static const Families stated{{"maxwell", "ioxus", "sech", "millswood", "valence", "brusa"}};
    const auto& families = input.size() % 2 == 0 ? detected : stated;
    Everything everything;
    Decoder decoder{families, everything, ignore};
    Pack pack{families, ignore};
    Criteria criteria;
    criteria.limits = {parse_limit("cell_spread_V=0.1", true), parse_limit("tap_min_V=1", false),
                       parse_limit("string_voltage_V=1", false)};
    Checker checker{pack, criteria};
    Pack watched{families, ignore};
    Dashboard dashboard{watched, {}, "frames"};
    Time time{1s};
    for (const auto line : split(input, '\n')) {
        auto frame = to_frame(line).value_or(Frame{});
        frame.time = time += 10ms;
        decoder.take(frame);
        checker.note_frame(frame);
        pack.decoder().take(frame);
        dashboard.note_frame(frame);
        watched.decoder().take(frame);
    }
    decoder.finish();
    pack.decoder().finish();
    watched.decoder().finish();
    static_cast<void>(checker.conclude());
    require(dashboard.draw({}).size() <= Screen{}.rows);
    everything.chart.finish();
    to_svg(everything.chart, "");
}

} // namespace
} // namespace canvolt

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace canvolt;
    static const std::map<std::string_view, void (*)(const std::string&)> others{{"image", read_image},
                                                                                 {"plan", read_plan},
                                                                                 {"bench", read_bench},
                                                                                 {"names", read_names},
                                                                                 {"frames", decode_frames}};
    static const char* const name = std::getenv("FUZZ_TARGET");
    static const auto target = name != nullptr && others.contains(name) ? others.at(name) : read_log;
    try {
        target({reinterpret_cast<const char*>(data), size});
    } catch (const Error& refusal) {
        require(*refusal.what() != '\0');
    }
    return 0;
}
