#include "canvolt/connect/trace_bus.hpp"

#include <algorithm>
#include <map>
#include <vector>

namespace canvolt {
namespace {

/// A request that is this much later than in the recording is taken to be left out.
constexpr Duration longest_delay = 1s;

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
    [[nodiscard]] Frame frame() const {
        Frame whole{id, {}};
        std::ranges::copy(data, whole.data.begin());
        whole.length = length;
        whole.type = type;
        return whole;
    }
};

class TraceBus final : public Bus {
public:
    TraceBus(FrameSource& recording, const std::string& file, const Families* families)
        : families_{families != nullptr ? *families : by_default_} {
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
                 "{} is not a bus: it is a log in which no frame is marked as sent; record one with --trace",
                 file);
        std::ranges::stable_sort(requests_, {}, [this](std::size_t index) { return frames_[index].content(); });
        now_ = frames_.front().time;
        schedule_from(0, now_, now_, Play::everything);
    }

    [[nodiscard]] std::string_view name() const override { return name_; }
    [[nodiscard]] Time now() const override { return now_; }

    void send(const Frame& frame) override {
        const Recorded asked{frame};
        const auto content_at = [this](std::size_t index) { return frames_[index].content(); };
        const auto first = std::ranges::lower_bound(requests_, asked.content(), {}, content_at);
        const auto end = std::ranges::upper_bound(requests_, asked.content(), {}, content_at);
        if (first == end) {
            left_out_at_ = never;
            return;
        }
        // The next time that it was asked, or else the last.
        const auto index = *std::min(std::lower_bound(first, end, position_), end - 1);
        position_ = std::max(position_, index + 1);
        bring_forward_all_before(index);
        schedule_from(index + 1, frames_[index].time, now_, Play::everything);
    }

    bool receive(Frame& frame, Time deadline) override {
        if (due_.empty() && left_out_at_ != never && left_out_at_ <= std::max(deadline, now_))
            skip_left_out_requests();
        if (due_.empty() || due_.begin()->first > std::max(deadline, now_)) {
            now_ = std::max(now_, std::min(deadline, now_ + 1h));
            return false;
        }
        const auto due = due_.extract(due_.begin());
        now_ = std::max(now_, due.key());
        frame = frames_[due.mapped()].frame();
        frame.time = now_;
        frame.bus = name_;
        return true;
    }

private:
    enum class Play : std::uint8_t { everything, cyclic_messages };

    /// Schedules the frames up to the next request, so that `recorded_start` falls on `start`.
    void schedule_from(std::size_t index, Time recorded_start, Time start, Play play) {
        const auto time_of = [&](std::size_t place) { return start + (frames_[place].time - recorded_start); };
        for (; index < frames_.size() && !frames_[index].sent; ++index) {
            if (play == Play::everything || is_cyclic(frames_[index].frame()))
                due_.emplace(time_of(index), index);
        }
        next_request_ = index;
        left_out_at_ = index < frames_.size() ? time_of(index) + longest_delay : never;
    }

    /// A request may come sooner than in the recording. Its replies must not overtake older frames, or a
    /// Valence BMS would seem to go back to its earlier state.
    void bring_forward_all_before(std::size_t request) {
        std::vector<std::size_t> older;
        std::erase_if(due_, [&](const auto& entry) {
            const bool is_overtaken = entry.first > now_ && entry.second < request;
            if (is_overtaken)
                older.push_back(entry.second);
            return is_overtaken;
        });
        for (const auto index : older)
            due_.emplace(now_, index);
    }

    /// canvolt 0.1 asked for a Maxwell module's interval before each reading, and woke even one that was
    /// sending. `position_` stays, so a request that is only late still gets its own replies.
    void skip_left_out_requests() {
        const auto start = std::max(now_, left_out_at_);
        while (due_.empty() && next_request_ < frames_.size() && only_reads(frames_[next_request_].frame()))
            schedule_from(next_request_ + 1, frames_[next_request_].time, start, Play::cyclic_messages);
        if (due_.empty())
            left_out_at_ = never;
    }

    [[nodiscard]] bool only_reads(const Frame& request) const {
        return std::ranges::any_of(families_.all(), [&request](const auto& family) {
            const auto match = family->recognise(request);
            return match && (match.message->role == Role::query ||
                             match.message->name == family->traits().cyclic.wake_command);
        });
    }

    /// Only of a device that cannot be polled. Another's frame could be the reply to the request that was left
    /// out.
    [[nodiscard]] bool is_cyclic(const Frame& frame) const {
        return std::ranges::any_of(families_.all(), [&frame](const auto& family) {
            const auto& cyclic = family->traits().cyclic;
            const auto match = cyclic.wake_command.empty() ? Match{} : family->recognise(frame);
            return match && std::ranges::count(cyclic.messages, match.message->name) > 0;
        });
    }

    Families by_default_;
    const Families& families_;
    std::vector<Recorded> frames_;
    /// Indices into `frames_`, by content and then by time.
    std::vector<std::size_t> requests_;
    std::size_t position_ = 0;
    /// The request that ends what is being played, and when it is taken to be left out.
    std::size_t next_request_ = 0;
    Time left_out_at_ = never;
    std::multimap<Time, std::size_t> due_;
    std::string_view name_;
    Time now_;
};

} // namespace

std::unique_ptr<Bus> trace_bus(FrameSource& recording, const std::string& file, const Families* families) {
    return std::make_unique<TraceBus>(recording, file, families);
}

} // namespace canvolt
