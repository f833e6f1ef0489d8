#include "canvolt/traffic/event_queue.hpp"

#include <algorithm>

namespace canvolt {

std::shared_ptr<EventQueue::Event> EventQueue::enqueue(const Record& record) {
    auto event = std::make_shared<Event>(Event{record});
    event->is_waiting = record.steady >= start_;
    if (event->is_waiting)
        waiting_.push_back(event);
    return event;
}

/// Nothing is folded into an event from before the window, since that event is never printed.
bool EventQueue::continues(Time last, Time now) const {
    return last != no_time && last >= start_ && now - last <= folding_time;
}

void EventQueue::add(const Record& record) {
    enqueue(record);
}

void EventQueue::start(Episode& episode, const Record& record) {
    auto& events = episode.events_;
    const bool has_printed_total = episode.starts_ >= fewest_flaps && !events.back()->is_waiting;
    if (!continues(episode.last_end_, record.steady) || episode.first_start_ < start_ || has_printed_total) {
        episode = {};
        episode.first_start_ = record.steady;
    }
    episode.last_start_ = record.steady;
    if (++episode.starts_ < fewest_flaps)
        return events.push_back(enqueue(record));

    if (episode.starts_ == fewest_flaps && !events.front()->is_waiting)
        events = {enqueue(record)};
    // The ends are withdrawn, and the latest is kept to be used again.
    for (const auto& event : std::span{events}.subspan(1))
        event->is_withdrawn = true;
    if (events.size() > 2)
        events.erase(events.begin() + 1, events.end() - 1);
    events.front()->count = episode.starts_;
}

void EventQueue::end(Episode& episode, const Record& record) {
    auto& events = episode.events_;
    episode.last_end_ = record.steady;
    if (episode.starts_ < fewest_flaps) {
        events.push_back(enqueue(record));
        events.back()->duration = record.steady - episode.last_start_;
        return;
    }
    if (events.size() < 2 || !events.back()->is_waiting)
        events = {events.front(), enqueue(record)};
    *events.back() = {record, episode.starts_, record.steady - episode.first_start_,
                      record.steady + folding_time};
}

void EventQueue::restart(Series& series, const Record& record) {
    series.event_ = enqueue(record);
    series.last_ = record.steady;
}

bool EventQueue::repeat(Series& series, Time time, Time steady) {
    if (!continues(series.last_, steady))
        return false;
    series.last_ = steady;
    auto& event = series.event_;
    if (!event->is_waiting) {
        // On a live bus, what goes on is summed up once a minute.
        auto record = event->record;
        record.time = time;
        record.steady = steady;
        event = enqueue(record);
        event->final_at = steady + folding_time;
    } else if (steady < end_) {
        ++event->count;
        event->duration = steady - event->record.steady;
    }
    return true;
}

bool EventQueue::replace(Series& series, const Record& record) {
    auto& event = *series.event_;
    if (!event.is_waiting)
        return false;
    auto replacement = record;
    replacement.time = event.record.time;
    replacement.steady = event.record.steady;
    event.record = std::move(replacement);
    return true;
}

void EventQueue::print(Event& event) {
    event.is_waiting = false;
    if (event.is_withdrawn || event.record.steady >= end_)
        return;
    auto record = event.record;
    if (event.count > 1)
        record.add_integer("count", static_cast<std::int64_t>(event.count));
    if (event.duration && record.time != no_time)
        record.add_number(Key{"duration", "s"},
                          {std::chrono::round<std::chrono::milliseconds>(*event.duration).count(), 3});
    results_.take(record);
}

void EventQueue::flush(Time until) {
    std::ranges::stable_sort(waiting_, {}, [](const auto& event) { return event->record.steady; });
    for (const auto& event : waiting_) {
        // The withdrawn end of what is still flapping stays, as the sign that no total has been printed.
        const bool is_kept = event->is_withdrawn && event->final_at != no_time && until != never;
        if (std::max(event->record.steady, event->final_at) < until && !is_kept)
            print(*event);
    }
    std::erase_if(waiting_, [](const auto& event) { return !event->is_waiting; });
    room_ = waiting_.size() + most_waiting;
}

} // namespace canvolt
