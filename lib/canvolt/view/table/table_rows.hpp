#pragma once

#include "canvolt/view/table/table_cells.hpp"

namespace canvolt {

/// Records in, a table out: decides when a row ends, and how long the header can wait.
///
/// A row holds what was known at its time. There is one for each time at which a device spoke, or for each
/// multiple of `every`.
class TableRows final : public RecordSink {
public:
    TableRows(const Families& families, std::optional<Duration> every, Output& output, Notify notify);

    void take(const Record& record) override;
    /// Call it after the records of each frame, with the frame's time.
    void end_frame(Time time) {
        if (!set_aside_.empty())
            place_set_aside(time);
    }
    /// Call it whenever input would block. Returns the `steady` time by which to call it again.
    Time while_idle(Time steady, Time wall);
    /// The input has ended.
    void finish();

    [[nodiscard]] bool has_begun() const { return latest_ != no_time; }
    [[nodiscard]] bool is_whole() const { return writer_.left_out() == 0 && late_.empty(); }

private:
    [[nodiscard]] Time first_row_from(Time time) const;
    [[nodiscard]] bool is_past(Time time) const;
    void place(const Record& record);
    void place_set_aside(Time frame);
    void start_afresh(Time time);
    void end_rows_before(Time time);
    void end_row();
    Time write_header_when_due(Time steady);
    Time keep_up_with_clock(Time steady, Time wall);

    std::optional<Duration> every_;
    Notify notify_;
    TableWriter writer_;
    TableCells cells_;

    /// The time of the row that is being filled, and whether a record has gone into it.
    Time row_ = no_time;
    bool has_news_ = false;
    /// The time of the latest record.
    Time latest_ = no_time;
    /// A frame's records, from the first whose time goes back. Only the frame's own time tells a clock that was
    /// set from the early frames of a sender that has just been confirmed.
    std::vector<Record> set_aside_;
    /// The devices whose early records came after their rows.
    std::set<Place> late_;

    /// The `steady` time at which `latest_` was first seen to have this value.
    struct Sighting {
        Time latest = no_time;
        Time steady = no_time;
    };
    Sighting header_wait_;
    Sighting silence_;
    /// Whether the records bear the time of this machine's clock, which then also runs while there are none.
    bool is_live_ = false;
};

} // namespace canvolt
