#pragma once

#include "canvolt/check/checker.hpp"

#include <deque>

namespace canvolt {

struct Screen {
    std::size_t columns = 80;
    std::size_t rows = 24;
    bool unicode = false;
};

struct ScreenLine {
    enum class Style : std::uint8_t { plain, heading, selected, alarm, stale };
    /// No wider than the screen.
    std::string text;
    Style style = Style::plain;
};

/// The monitor's picture of a pack, as lines of text. It does no I/O.
class Dashboard final : private Pack::Listener {
public:
    Dashboard(Pack& pack, std::vector<Selector> devices, std::string source);
    Dashboard(const Dashboard&) = delete;
    ~Dashboard() override;

    /// Every frame, for the load and the errors.
    void note_frame(const Frame& frame);
    void note_event(std::string_view words) { add_event(words, now()); }
    void set_rate(std::optional<Bitrate> rate) { rate_ = rate; }
    void set_now(Time logged);
    void move_selection(std::ptrdiff_t rows);

    [[nodiscard]] std::vector<ScreenLine> draw(const Screen& screen);
    /// The heading and every row, for output that is no terminal.
    [[nodiscard]] std::vector<ScreenLine> snapshot() const;
    [[nodiscard]] bool is_empty() const { return rows().empty(); }

private:
    struct Row {
        DeviceInfo device;
        /// For the total of a string: its modules.
        std::vector<DeviceInfo> members{};
        /// For the line under a BMS: its charge, mode and contactors.
        std::string state{};
    };

    struct AlarmHistory {
        /// By message slot: the alarms of its last record.
        std::vector<std::vector<std::string>> active;
        std::set<std::string> ever_active;
        std::optional<std::int64_t> fault_code;
    };

    struct Traffic {
        Time start = no_time;
        std::uint64_t frames = 0;
        Duration at_1m{};
    };

    void add_event(std::string_view words, Time time);
    void on_update(const Pack::Update& update) override;
    [[nodiscard]] Time now() const { return pack_.has_times() ? pack_.now({}) : no_time; }
    [[nodiscard]] std::vector<Row> rows() const;
    [[nodiscard]] std::string title() const;
    [[nodiscard]] bool is_stale(const DeviceInfo& device) const;
    [[nodiscard]] ScreenLine device_line(const DeviceInfo& device) const;
    [[nodiscard]] std::vector<std::string> faults_of(const DeviceInfo& device) const;
    [[nodiscard]] std::string past_alarms(const DeviceInfo& device, std::span<const std::string> active) const;
    [[nodiscard]] ScreenLine line_of(const Row& row) const;
    [[nodiscard]] std::vector<ScreenLine> notes_panel(const Row* selected, std::size_t columns) const;
    [[nodiscard]] ScreenLine total_line(const Row& row) const;

    Pack& pack_;
    Criteria criteria_;
    /// For the faults that only a series of frames shows.
    Checker checker_{pack_, criteria_};
    std::vector<Selector> selectors_;
    std::string source_;
    std::optional<Bitrate> rate_;
    Traffic counting_;
    Traffic counted_;
    Duration counted_span_{};
    std::uint64_t errors_ = 0;
    std::string last_error_;
    /// By `Pack::Update::device`.
    std::map<std::size_t, AlarmHistory> alarms_;
    std::deque<std::string> events_;
    std::size_t selected_ = 0;
    std::size_t first_shown_ = 0;
};

/// A caption, three lines of bars for the cells or taps, and a line that marks the highest, the lowest and
/// those that are balancing.
std::vector<ScreenLine> draw_bars(const Record& reading, const Screen& screen);

} // namespace canvolt
