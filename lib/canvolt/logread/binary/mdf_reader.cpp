// ASAM MDF 4 bus logs. Each data group is read in its own order, and the groups are merged by time.

#include "canvolt/logread/binary/mdf_layout.hpp"
#include "canvolt/logread/channels.hpp"
#include "canvolt/logread/reader_parts.hpp"
#include "canvolt/logread/readers.hpp"
#include "canvolt/support/error.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace canvolt::mdf {
namespace {

/// The records of a data group, one after the other.
class Records {
public:
    Records(File& file, DataGroup layout)
        : file_{file}, layout_{std::move(layout)}, input_{data_stream(file, layout_.data_link)} {}

    /// Returns the record's group, or null at the end. `record` lasts until the next call; of a long one, its
    /// start.
    const Group* next(std::string_view& record) {
        constexpr std::size_t longest_start = Input::capacity / 2;
        if (!input_.skip(std::exchange(current_size_, 0)))
            return file_.set_damaged(), nullptr;
        const auto start = input_.peek(layout_.record_id_size + 4);
        const auto* group = start.empty() ? nullptr : group_of(start);
        if (group == nullptr)
            return nullptr;
        const bool states_size = group->kind == Group::Kind::variable_data;
        const auto header_size = layout_.record_id_size + (states_size ? 4 : 0);
        const auto size = states_size ? static_cast<std::size_t>(number_at(start, layout_.record_id_size, 4))
                                      : group->record_size;
        current_size_ = header_size + size;
        const auto wanted = header_size + std::min(size, longest_start);
        record = input_.peek(wanted);
        if (record.size() < wanted || wanted == 0)
            return file_.set_damaged(), nullptr;
        record.remove_prefix(header_size);
        return group;
    }

    [[nodiscard]] const DataGroup& layout() const { return layout_; }

private:
    const Group* group_of(std::string_view start) {
        if (layout_.record_id_size == 0)
            return &layout_.groups.front();
        const auto id = number_at(start, 0, layout_.record_id_size);
        for (const auto& group : layout_.groups) {
            if (group.record_id == id)
                return &group;
        }
        // A logger may have set more room aside than it filled.
        if (!file_.has_stale_last_size() || input_.window().find_first_not_of('\0') != std::string_view::npos)
            file_.set_damaged();
        return nullptr;
    }

    File& file_;
    DataGroup layout_;
    Input input_;
    std::size_t current_size_ = 0;
};

/// Data that is kept apart from its frames, each behind its size: in blocks of its own, or among the records.
class Payloads {
public:
    Payloads(File& file, const DataGroup& around, std::uint64_t link) : file_{file} {
        const auto own = std::ranges::find(around.groups, link, &Group::address);
        Group alone;
        alone.kind = Group::Kind::variable_data;
        alone.address = link;
        layout_ = own != around.groups.end() ? around : DataGroup{link, 0, {alone}};
        link_ = link;
        records_.emplace(file_, layout_);
    }

    /// Nothing if no entry starts there.
    std::optional<std::string_view> at(std::uint64_t offset) {
        if (file_.has_stale_offsets())
            offset = next_offset_;
        if (offset == last_offset_ && next_offset_ > 0)
            return last_;
        if (offset < next_offset_)
            start_over();
        while (next_offset_ <= offset) {
            const auto* group = records_->next(last_);
            if (group == nullptr)
                break;
            if (group->address == link_ &&
                (last_offset_ = std::exchange(next_offset_, next_offset_ + 4 + last_.size())) == offset)
                return last_;
        }
        return std::nullopt;
    }

private:
    /// Writers keep the data in the order of the frames. A file that often does not would take for ever.
    void start_over() {
        constexpr int most_restarts = 64;
        if (++restarts_ > most_restarts)
            fail(Status::io, "{} keeps its data in another order than its frames; save it anew", file_.name());
        records_.emplace(file_, layout_);
        next_offset_ = 0;
    }

    File& file_;
    DataGroup layout_;
    std::uint64_t link_;
    std::optional<Records> records_;
    std::string_view last_;
    std::uint64_t last_offset_ = 0;
    std::uint64_t next_offset_ = 0;
    int restarts_ = 0;
};

/// The frames of one data group.
class Stream {
public:
    Stream(File& file, DataGroup layout, Time start, Channels& channels, DamageReport& report)
        : file_{file}, records_{file, std::move(layout)}, start_{start}, channels_{channels}, report_{report},
          states_(records_.layout().groups.size()) {}

    bool next(Frame& frame) {
        const auto& groups = records_.layout().groups;
        std::string_view record;
        while (const auto* group = is_counted_out() ? nullptr : records_.next(record)) {
            auto& state = states_[static_cast<std::size_t>(group - groups.data())];
            const auto index = state.count++;
            if (!group->holds_frames() || group->id_is_invalid.in(record) != 0)
                continue;
            const auto* flaw = read_frame(*group, record, index, state, frame);
            if (flaw == nullptr)
                return true;
            if (file_.is_damaged())
                return false;
            report_.damaged(file_.name(), text("a frame is skipped: {}", flaw));
        }
        for (std::size_t index = 0; index < groups.size() && !file_.has_stale_counts(); ++index) {
            if (groups[index].holds_frames() && states_[index].count < groups[index].stated_records)
                file_.set_damaged();
        }
        return false;
    }

private:
    struct State {
        std::uint64_t count = 0;
        std::unique_ptr<Payloads> payloads;
    };

    /// A block may be larger than its records.
    [[nodiscard]] bool is_counted_out() const {
        return states_.size() == 1 && !file_.has_stale_counts() && states_.front().count > 0 &&
               states_.front().count == records_.layout().groups.front().stated_records;
    }

    Flaw read_frame(const Group& group, std::string_view record, std::uint64_t index, State& state,
                    Frame& frame) {
        constexpr double most_seconds = 3e10;
        constexpr double most_channels = 65'536;
        const auto seconds = group.time.in(record, index);
        const auto channel = group.channel.in(record, index);
        if (!(seconds > -most_seconds && seconds < most_seconds && channel >= 0 && channel < most_channels))
            return "its time or channel is out of range";
        frame.time =
            group.time.type == Number::Type::absent ? no_time : start_ + Duration{std::llround(seconds * 1e6)};
        frame.bus = channels_.name(static_cast<std::uint64_t>(static_cast<int>(channel)));
        if (group.kind == Group::Kind::error_frames)
            return make_error(frame), nullptr;

        const auto id = group.id.in(record);
        frame.id = {static_cast<std::uint32_t>(id & CanId::largest_extended),
                    id > CanId::largest_standard || group.extended.in(record) != 0};
        frame.direction = !group.sent.exists()         ? Direction::unknown
                          : group.sent.in(record) != 0 ? Direction::sent
                                                       : Direction::received;
        frame.extra = 0;
        if (group.kind == Group::Kind::remote_frames) {
            frame.type = FrameType::remote;
            const auto* flaw = set_length_code(
                frame, (group.length_code.exists() ? group.length_code : group.length).in(record));
            return set_data(frame, {}), flaw;
        }
        const auto data = data_of(group, record, state);
        return data ? read_data(group, record, *data, frame) : "its data is missing";
    }

    std::optional<std::string_view> data_of(const Group& group, std::string_view record, State& state) {
        if (!group.offset_in_stream.exists())
            return bytes_after(record, group.data_offset).substr(0, group.data_room);
        if (!state.payloads)
            state.payloads = std::make_unique<Payloads>(file_, records_.layout(), group.data_link);
        const auto found = state.payloads->at(group.offset_in_stream.in(record));
        // A frame without data needs no entry.
        return found || !group.length.exists() || group.length_in(record) != 0 ? found : "";
    }

    static Flaw read_data(const Group& group, std::string_view record, std::string_view data, Frame& frame) {
        frame.type = group.fd.in(record) != 0 ? FrameType::fd : FrameType::data;
        const auto* flaw = group.length.exists()        ? set_length(frame, group.length_in(record))
                           : group.length_code.exists() ? set_length_code(frame, group.length_code.in(record))
                                                        : set_length(frame, data.size());
        if (flaw != nullptr || data.size() < frame.length)
            return flaw != nullptr ? flaw : "fewer data bytes than its length says";
        if (frame.type == FrameType::fd)
            frame.extra = fd_flags(group.rate_switch.in(record) != 0, group.error_passive.in(record) != 0);
        set_data(frame, data);
        return nullptr;
    }

    File& file_;
    Records records_;
    Time start_;
    Channels& channels_;
    DamageReport& report_;
    std::vector<State> states_;
};

std::unique_ptr<RandomAccess> whole_file(BinaryLog& log) {
    constexpr std::uint64_t largest_copy = std::uint64_t{4} << 30;
    auto bytes = log.input->random_access();
    if (!bytes)
        bytes = spool(*log.input, largest_copy, log.name);
    if (const auto defect = log.input->defect(); !defect.empty())
        log.report.damaged(log.name, defect);
    return bytes;
}

class MdfReader final : public FrameSource {
public:
    explicit MdfReader(BinaryLog log) : file_{whole_file(log), log.name}, report_{log.report} {
        auto layout = read_layout(file_, log.options);
        if (layout.data_groups.empty())
            fail(Status::io, "{} {}", log.name,
                 file_.is_damaged() ? "is cut off or damaged before the description of its frames"
                                    : "is an MDF file without CAN frames; canvolt reads bus logs, not signals");
        name_unnumbered_channels(layout);
        for (auto& data_group : layout.data_groups) {
            auto head = std::make_unique<Head>(file_, std::move(data_group), layout.start, channels_, report_);
            if (head->stream.next(head->frame))
                heads_.push_back(std::move(head));
        }
        std::ranges::stable_sort(heads_, {}, [](const auto& head) { return head->frame.time; });
        if (heads_.empty() && !file_.is_damaged())
            report_.no_frame_in(log.name);
    }

    bool next(Frame& frame) override {
        // One stream alone needs no looking ahead, which saves a copy of each frame.
        if (last_stream_ && last_stream_->stream.next(frame))
            return true;
        if (last_stream_ || heads_.empty())
            return end();
        frame = heads_.front()->frame;
        if (heads_.size() == 1) {
            last_stream_ = std::move(heads_.front());
        } else if (heads_.front()->stream.next(heads_.front()->frame)) {
            for (auto head = heads_.begin();
                 head + 1 != heads_.end() && head[1]->frame.time < head[0]->frame.time; ++head)
                std::swap(head[0], head[1]);
        } else {
            heads_.erase(heads_.begin());
        }
        return true;
    }

private:
    struct Head {
        Head(File& file, DataGroup layout, Time start, Channels& channels, DamageReport& report)
            : stream{file, std::move(layout), start, channels, report} {}
        Stream stream;
        Frame frame;
    };

    /// Without BusChannel, two groups of data frames may be two buses or one.
    void name_unnumbered_channels(Layout& layout) {
        std::array<int, 5> seen_of_kind{};
        for (auto& data_group : layout.data_groups) {
            for (auto& group : data_group.groups) {
                if (group.holds_frames() && group.channel.type == Number::Type::absent)
                    group.channel.offset = ++seen_of_kind.at(static_cast<std::size_t>(group.kind));
            }
        }
        if (seen_of_kind.at(static_cast<std::size_t>(Group::Kind::data_frames)) > 1)
            report_.note(file_.name(), "its groups of frames name no channel, so each is taken as a bus");
    }

    bool end() {
        last_stream_.reset();
        heads_.clear();
        if (file_.is_damaged() && !std::exchange(has_ended_, true))
            report_.damaged(file_.name(), "the file is cut off or damaged; the frames before that are used");
        return false;
    }

    File file_;
    DamageReport& report_;
    Channels channels_{1};
    /// Each stream with its next frame, the earliest first.
    std::vector<std::unique_ptr<Head>> heads_;
    std::unique_ptr<Head> last_stream_;
    bool has_ended_ = false;
};

} // namespace
} // namespace canvolt::mdf

namespace canvolt {

bool marks_mdf(std::string_view start) {
    return start == "MDF     " || start == "UnFinMF ";
}

std::unique_ptr<FrameSource> mdf_reader(BinaryLog log) {
    return std::make_unique<mdf::MdfReader>(std::move(log));
}

} // namespace canvolt
