#pragma once

#include "canvolt/record/record.hpp"

#include <memory>

namespace canvolt {

/// Puts events in time order and folds their repetitions.
///
/// An event can be folded only until it is printed. Those of a log wait here until its end, so a flapping alarm
/// becomes one pair of lines. Those of a live bus are flushed at once, so its first flaps are printed one by
/// one.
class EventQueue {
    struct Event;

public:
    /// Repetitions that are further apart than this are not folded.
    static constexpr Duration folding_time = 60s;
    /// Something that starts for the third time is flapping.
    static constexpr std::uint64_t fewest_flaps = 3;

    /// The recent past of one thing that starts and ends, such as one alarm of one device.
    class Episode {
        friend EventQueue;
        /// Its events so far; once it flaps, only the first and the last.
        std::vector<std::shared_ptr<Event>> events_;
        std::uint64_t starts_ = 0;
        Time first_start_ = no_time;
        Time last_start_ = no_time;
        Time last_end_ = no_time;
    };

    /// The recent past of one thing that happens at an instant, such as one command to one device.
    class Series {
        friend EventQueue;
        std::shared_ptr<Event> event_;
        Time last_ = no_time;
    };

    /// Every record needs its `steady` time. A record that has no `time` gets no duration.
    explicit EventQueue(RecordSink& results) : results_{results} {}

    /// Events from before `start` are dropped, and those from `end` on.
    void set_window(Time start, Time end) {
        start_ = start;
        end_ = end;
    }

    void add(const Record& record);
    void start(Episode& episode, const Record& record);
    void end(Episode& episode, const Record& record);
    /// Starts a series with this event.
    void restart(Series& series, const Record& record);
    /// Counts one more in the series, without building its record. Returns false if the series is over.
    bool repeat(Series& series, Time time, Time steady);
    /// Gives the series' event another record at the same time. Returns false if it has been printed.
    static bool replace(Series& series, const Record& record);

    /// Prints what happened before `until`, except the totals of what may still repeat after it.
    void flush(Time until);
    /// Whether so much is waiting that it must be flushed to keep the memory bounded.
    [[nodiscard]] bool is_full() const { return waiting_.size() >= room_; }

private:
    static constexpr std::size_t most_waiting = 4096;

    struct Event {
        Record record;
        std::uint64_t count = 1;
        std::optional<Duration> duration{};
        /// A total waits until nothing more can be added to it.
        Time final_at = no_time;
        /// It has been folded into another event.
        bool is_withdrawn = false;
        bool is_waiting = true;
    };

    std::shared_ptr<Event> enqueue(const Record& record);
    [[nodiscard]] bool continues(Time last, Time now) const;
    void print(Event& event);

    RecordSink& results_;
    std::vector<std::shared_ptr<Event>> waiting_;
    std::size_t room_ = most_waiting;
    Time start_ = no_time;
    Time end_ = never;
};

} // namespace canvolt
