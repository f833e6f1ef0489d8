#include "target.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/check/checker.hpp"
#include "canvolt/record/printer.hpp"
#include "canvolt/support/io/descriptor.hpp"
#include "canvolt/view/svg/chart.hpp"
#include "canvolt/view/terminal/dashboard.hpp"

#include <fcntl.h>

namespace canvolt::fuzz {
namespace {

class Everything final : public RecordSink {
public:
    void take(const Record& record) override {
        for (const auto& printer : printers_)
            printer->take(record);
    }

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
    Decoder decoder{families, everything};
    Pack pack{families};
    Criteria criteria;
    criteria.limits = {parse_limit("cell_spread_V=0.1", true), parse_limit("tap_min_V=1", false),
                       parse_limit("string_voltage_V=1", false)};
    Checker checker{pack, criteria};
    Pack watched{families};
    Dashboard dashboard{watched, {}, "frames"};
    Chart chart{watched, RecordSelection{}, {}};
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
    watched.finish();
    chart.finish();
    to_svg(chart, "");
}

const Target frames{"frames", decode_frames};

} // namespace
} // namespace canvolt::fuzz
