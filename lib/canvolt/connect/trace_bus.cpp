#include "canvolt/connect/trace_bus.hpp"

#include <algorithm>
#include <map>
#include <vector>

namespace canvolt {
namespace {

/// A classic frame in a quarter of the room of a `Frame`.
struct Recorded {
    Time time;
    CanId id;
    std::array<std::uint8_t, Frame::classic_size> data{};
    std::uint8_t length;
    FrameType type;
    bool sent;

    explicit Recorded(const Frame& frame)
        : time{std::max(frame.time, Time{})}, id{frame.id}, length{frame.length}, type{frame.type},
          sent{frame.direction == Direction::sent} {
        std::copy_n(frame.data.begin(), data.size(), data.begin());
    }
    [[nodiscard]] auto content() const { return std::tie(id, length, data); }
};

class TraceBus final : public Bus {
public:
    TraceBus(FrameSource& recording, const std::string& file) {
        for (Frame frame; recording.next(frame);) {
            if (frames_.size() == most_trace_frames)
                fail(Status::io, "{} has more than {} frames, the limit for a trace", file, most_trace_frames);
            if (name_.empty())
                name_ = frame.bus;
            if (frame.type == FrameType::fd || frame.bus != name_)
                continue;
            if (frames_.emplace_back(frame).sent)
                requests_.push_back(frames_.size() - 1);
        }
        if (requests_.empty())
            fail(Status::io,
                 "{} is no bus: it is a log in which no frame is marked as sent; record one with --trace",
                 file);
        std::ranges::stable_sort(requests_, {}, [this](std::size_t index) { return frames_[index].content(); });
        now_ = frames_.front().time;
        schedule_from(0, now_);
    }

    [[nodiscard]] std::string_view name() const override { return name_; }
    [[nodiscard]] Time now() const override { return now_; }

    void send(const Frame& frame) override {
        const Recorded asked{frame};
        const auto content_at = [this](std::size_t index) { return frames_[index].content(); };
        const auto first = std::ranges::lower_bound(requests_, asked.content(), {}, content_at);
        const auto end = std::ranges::upper_bound(requests_, asked.content(), {}, content_at);
        if (first == end)
            return;
        // The next time that it was asked, or else the last.
        const auto index = *std::min(std::lower_bound(first, end, position_), end - 1);
        position_ = std::max(position_, index + 1);
        schedule_from(index + 1, frames_[index].time);
    }

    bool receive(Frame& frame, Time deadline) override {
        if (due_.empty() || due_.begin()->first > std::max(deadline, now_)) {
            now_ = std::max(now_, std::min(deadline, now_ + 1h));
            return false;
        }
        const auto due = due_.extract(due_.begin());
        const auto& recorded = frames_[due.mapped()];
        now_ = std::max(now_, due.key());
        frame = Frame{recorded.id, {}};
        std::ranges::copy(recorded.data, frame.data.begin());
        frame.length = recorded.length;
        frame.type = recorded.type;
        frame.time = now_;
        frame.bus = name_;
        return true;
    }

private:
    void schedule_from(std::size_t index, Time recorded_start) {
        for (; index < frames_.size() && !frames_[index].sent; ++index)
            due_.emplace(now_ + (frames_[index].time - recorded_start), index);
    }

    std::vector<Recorded> frames_;
    /// Indices into `frames_`, by content and then by time.
    std::vector<std::size_t> requests_;
    std::size_t position_ = 0;
    std::multimap<Time, std::size_t> due_;
    std::string_view name_;
    Time now_;
};

} // namespace

std::unique_ptr<Bus> trace_bus(FrameSource& recording, const std::string& file) {
    return std::make_unique<TraceBus>(recording, file);
}

} // namespace canvolt
