#pragma once

#include "canvolt/logwrite/candump_writer.hpp"
#include "canvolt/logwrite/log_file.hpp"
#include "canvolt/logwrite/rotation_clock.hpp"
#include "canvolt/support/io/output.hpp"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace canvolt {

/// Writes frames as a candump log on a thread of its own, so that a stalled disk does not stop the receiving.
/// Frames that are lost anyway are counted in a comment, which canplayer ignores. In a file without comments,
/// an error frame marks the place.
class Recorder {
public:
    /// A full 1 Mbit/s bus has at most 21,300 frames a second. With an interface name of 15 letters, 30 s of
    /// them are 26 MiB of text.
    static constexpr std::size_t queue_for_each_bus = 32 << 20;

    struct Options {
        /// In bytes. When it is full, a live bus loses frames, and the reading of a log waits.
        std::size_t queue_size = queue_for_each_bus;
        bool is_live = true;
        /// Frames are written in batches. This is the longest that one waits for its batch.
        Duration batch_time = 20ms;
        std::optional<Duration> rotate_time{};
    };

    Recorder(LogFile file, Options options, Notify notify);
    Recorder(const Recorder&) = delete;
    ~Recorder();

    void add(const Frame& frame);
    void add_comment(std::string_view words);
    /// Marks a place where frames are missing.
    void add_gap(std::string_view words);
    /// Marks the place, counts the frames and tells the user.
    void note_loss(std::uint64_t count, std::string_view words);
    /// Later frames go to a file that is opened anew.
    void reopen();
    /// Hands the batch to the writing thread if it has waited for `batch_time`. Returns when to call it again.
    Time pass_on_due(Time now);
    /// Writes everything, and throws if that failed.
    void finish();

    /// Nothing more can be written.
    [[nodiscard]] bool has_ended() const { return ended_; }
    [[nodiscard]] std::uint64_t lost() const { return lost_; }

private:
    struct Batch {
        enum class Then : std::uint8_t { go_on, rotate, reopen };
        std::string lines;
        Then then = Then::go_on;
    };

    void add_line(const Frame& frame);
    void mark_gap(Time time, std::string_view bus);
    void pass_on(Batch::Then then = Batch::Then::go_on, bool even_if_full = false);
    void write_batches();
    void stop_writer();

    LogFile file_;
    Options options_;
    Notify notify_;
    CandumpWriter writer_;
    bool takes_comments_;
    std::optional<RotationClock> rotation_;

    std::string lines_;
    std::uint64_t frames_in_lines_ = 0;
    /// The comments among `lines_`, which are kept when frames are dropped.
    std::string comments_;
    Time due_ = never;
    /// A gap still needs its error frame, which takes its time and bus from the frame before or after it.
    bool has_unmarked_gap_ = false;
    Time last_time_ = no_time;
    Time last_dropped_time_ = no_time;
    std::string_view last_bus_;
    std::uint64_t dropped_unnoted_ = 0;
    std::uint64_t lost_ = 0;

    std::mutex guard_;
    std::condition_variable changed_;
    std::deque<Batch> queue_;
    std::size_t queued_bytes_ = 0;
    bool finishing_ = false;
    std::exception_ptr failure_;
    std::atomic<bool> ended_ = false;
    std::thread thread_;
};

} // namespace canvolt
