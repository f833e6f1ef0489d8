#pragma once

#include "canvolt/judge/limit_watch.hpp"
#include "canvolt/pack/rhythm.hpp"
#include "canvolt/pack/survey.hpp"

namespace canvolt {

/// Judges a pack by everything that it says while this lives. Lack of data is a finding, never a pass.
class Checker {
public:
    Checker(Pack& pack, const Criteria& criteria);
    Checker(const Checker&) = delete;
    ~Checker();

    /// Every frame, for the clock and the error frames.
    void note_frame(const Frame& frame);
    /// Finds the devices and polls them, for one full round and then for `span`.
    void examine(Survey& survey, std::optional<Duration> span);

    [[nodiscard]] std::vector<Found> devices() const;
    [[nodiscard]] std::vector<Finding> conclude();

private:
    struct History {
        Rhythm rhythm;
        std::int64_t live_count = -1;
        int repeats = 0;
        /// Each kind of trouble is found once, the first time.
        std::map<std::string, Finding> findings;
    };

    void note_record(const Record& record, const DeviceState& state);
    Finding* first_time(const Record& record, std::string_view check, std::string reason, std::string_view key);
    void note_alarms(const Record& record, const Field& alarms);
    void compare_cells_with_total(const Record& record, const DeviceState& state, const Traits& traits);
    void judge_device(const Found& device, std::vector<Finding>& findings) const;
    void judge_silence(const Found& device, const Rhythm& rhythm, std::vector<Finding>& findings) const;
    void judge_presence(std::span<const Found> devices, std::vector<Finding>& findings) const;

    Pack& pack_;
    const Criteria& criteria_;
    LimitWatch limits_;
    std::map<Place, History> histories_;
    std::map<std::string_view, std::pair<Frame, std::int64_t>> bus_errors_;
    Time end_ = no_time;
    /// Only on a live bus.
    std::optional<Duration> longest_round_;
};

} // namespace canvolt
