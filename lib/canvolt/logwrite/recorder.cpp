#include "canvolt/logwrite/recorder.hpp"

#include "canvolt/can/error_frame.hpp"

#include <utility>

namespace canvolt {
namespace {

constexpr std::size_t batch_size = 64 << 10;

} // namespace

Recorder::Recorder(LogFile file, Options options, Notify notify)
    : file_{std::move(file)}, options_{options}, notify_{std::move(notify)}, takes_comments_{
                                                                                 file_.takes_comments()} {
    if (options.rotate_time)
        rotation_.emplace(*options.rotate_time, options.is_live, file_.found().first, file_.found().last);
    thread_ = std::thread{[this] { write_batches(); }};
}

Recorder::~Recorder() {
    stop_writer();
}

void Recorder::add(const Frame& frame) {
    if (rotation_ && frame.time != no_time && rotation_->starts_new_file(frame.time)) {
        // The gap lies just before this frame, so its mark goes into the new file.
        const bool has_gap = std::exchange(has_unmarked_gap_, false);
        pass_on(Batch::Then::rotate);
        has_unmarked_gap_ = has_gap;
    }
    if (std::exchange(has_unmarked_gap_, false) && !reports_overrun(frame))
        mark_gap(frame.time, frame.bus);
    add_line(frame);
    ++frames_in_lines_;
    last_time_ = frame.time;
    last_bus_ = frame.bus;
    if (lines_.size() >= batch_size)
        pass_on();
}

void Recorder::add_line(const Frame& frame) {
    std::array<char, CandumpWriter::line_room> line;
    lines_.append(line.data(), writer_.put_line(line.data(), frame));
}

void Recorder::mark_gap(Time time, std::string_view bus) {
    auto mark = overrun_frame();
    mark.time = time;
    mark.bus = bus;
    add_line(mark);
}

void Recorder::add_comment(std::string_view words) {
    if (!takes_comments_)
        return;
    const auto line = text("# {}\n", words);
    lines_ += line;
    if (comments_.size() < batch_size / 2)
        comments_ += line;
}

void Recorder::add_gap(std::string_view words) {
    add_comment(words);
    has_unmarked_gap_ = !takes_comments_;
}

void Recorder::note_loss(std::uint64_t count, std::string_view words) {
    lost_ += count;
    add_gap(words);
    notify_(words);
}

void Recorder::reopen() {
    pass_on(Batch::Then::reopen);
}

Time Recorder::pass_on_due(Time now) {
    if (due_ == never && (!lines_.empty() || dropped_unnoted_ > 0 || has_unmarked_gap_))
        due_ = now + options_.batch_time;
    if (now >= due_)
        pass_on();
    return due_;
}

void Recorder::pass_on(Batch::Then then, bool even_if_full) {
    std::unique_lock lock{guard_};
    const auto has_room = [this] { return queued_bytes_ + lines_.size() <= options_.queue_size || ended_; };
    if (!options_.is_live)
        changed_.wait(lock, has_room);
    due_ = never;
    if (!has_room() && !even_if_full) {
        dropped_unnoted_ += std::exchange(frames_in_lines_, 0);
        last_dropped_time_ = last_time_;
        lines_ = comments_;
        if (then != Batch::Then::go_on && (queue_.empty() || queue_.back().then != then))
            queue_.push_back({{}, then});
        return;
    }
    if (has_unmarked_gap_ && (last_time_ != no_time || options_.is_live || even_if_full)) {
        mark_gap(last_time_ == no_time && options_.is_live ? wall_time() : last_time_, last_bus_);
        has_unmarked_gap_ = false;
    }
    // Copied and not moved: a moved string would keep spare capacity, which `queued_bytes_` does not count.
    auto lines = lines_;
    lines_.clear();
    if (const auto count = std::exchange(dropped_unnoted_, 0); count > 0) {
        note_loss(count, text("lost {} while the disk was stalled", counted(count, "frame")));
        if (std::exchange(has_unmarked_gap_, false))
            mark_gap(last_dropped_time_, last_bus_);
        lines.insert(0, std::exchange(lines_, {}));
    }
    comments_.clear();
    frames_in_lines_ = 0;
    queued_bytes_ += lines.size();
    queue_.push_back({std::move(lines), then});
    changed_.notify_all();
}

void Recorder::write_batches() {
    std::unique_lock lock{guard_};
    while (!ended_) {
        changed_.wait(lock, [this] { return !queue_.empty() || finishing_; });
        if (queue_.empty())
            return;
        const auto batch = std::move(queue_.front());
        queue_.pop_front();
        lock.unlock();
        try {
            file_.write(batch.lines);
            if (batch.then != Batch::Then::go_on)
                batch.then == Batch::Then::rotate ? file_.rotate() : file_.reopen();
        } catch (...) {
            failure_ = std::current_exception();
        }
        lock.lock();
        ended_ = failure_ || file_.closed();
        queued_bytes_ -= batch.lines.size();
        changed_.notify_all();
    }
}

void Recorder::stop_writer() {
    if (!thread_.joinable())
        return;
    pass_on(Batch::Then::go_on, true);
    {
        const std::scoped_lock lock{guard_};
        finishing_ = true;
    }
    changed_.notify_all();
    thread_.join();
}

void Recorder::finish() {
    stop_writer();
    if (failure_)
        std::rethrow_exception(failure_);
}

} // namespace canvolt
