#include "canvolt/connect/replay/replay_schedule.hpp"
#include "canvolt/logwrite/recorder.hpp"
#include "canvolt/support/io/input.hpp"
#include "decoding.hpp"

#include <unistd.h>

using namespace canvolt;
using namespace canvolt::test;

namespace {

struct Recorded {
    std::uint64_t frames = 0;
    std::uint64_t counted_in_file = 0;
    std::uint64_t lost = 0;
};

/// Records into a pipe that nobody reads until all frames have come.
Recorded record_onto_stalled_disk(std::size_t queue_size, int frames) {
    std::array<int, 2> ends{};
    REQUIRE(::pipe(ends.data()) == 0);
    const Descriptor read_end{ends[0]};
    Recorded result;
    std::string content;
    std::thread reader;
    {
        Recorder recorder{LogFile{{text("/dev/fd/{}", ends[1])}}, {.queue_size = queue_size}, ignore_note};
        ::close(ends[1]);
        auto shortest = frame("000#");
        shortest.time = Time{1'700'000'000s};
        shortest.bus = "fifteen_letters";
        for (int count = 0; count < frames; ++count)
            recorder.add(shortest);
        reader = std::thread{[&, stream = open_stream(text("/dev/fd/{}", read_end.get()))] {
            content = read_all(*stream, 1 << 30, "pipe");
        }};
        recorder.finish();
        result.lost = recorder.lost();
    }
    reader.join();
    for (const auto line : split(content, '\n')) {
        result.frames += line.starts_with('(') ? 1U : 0U;
        result.counted_in_file +=
            line.starts_with("# lost ") ? to_unsigned(split(line, ' ')[2]).value_or(0) : 0;
    }
    return result;
}

} // namespace

TEST_CASE("the queue holds 30 s of a full 1 Mbit/s bus") {
    constexpr int frames = 30 * 1'000'000 / 47;
    const auto recorded = record_onto_stalled_disk(Recorder::queue_for_each_bus, frames);
    CHECK(recorded.frames == frames);
    CHECK(recorded.lost == 0);
}

TEST_CASE("what the queue cannot hold is counted in the file") {
    const auto recorded = record_onto_stalled_disk(1 << 20, 100'000);
    CHECK(recorded.lost > 0);
    CHECK(recorded.counted_in_file == recorded.lost);
    CHECK(recorded.frames + recorded.lost == 100'000);
}

TEST_CASE("a replay's deadlines come from the log alone") {
    Schedule thirds{{.speed = 3}};
    Duration last{};
    for (int count = 0; count <= 60'000; ++count)
        last = thirds.next(Time{100s + 1ms * count});
    CHECK(last == 20s);

    Schedule skipping{{.skip_gaps = 1s}};
    for (const auto& [logged, due] : {std::pair{5000ms, 0ms},
                                      {5900ms, 900ms},
                                      {5800ms, 900ms},
                                      {6000ms, 1000ms},
                                      {9000ms, 1000ms},
                                      {0ms, 1000ms},
                                      {10ms, 1010ms}})
        CHECK(skipping.next(Time{logged}) == due);
}
