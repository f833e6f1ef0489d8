#pragma once

#include "canvolt/decode/record_filter.hpp"
#include "canvolt/view/table/table_cells.hpp"

namespace canvolt {

/// Writes what a pack hears as a table. It decides when a row ends, and how long the header can wait.
///
/// A row holds what was known at its time. There is one for each time at which a device spoke, or for each
/// multiple of `every`.
class TableRows final : private Pack::Listener {
public:
    TableRows(Pack& pack, RecordSelection selection, std::optional<Duration> every, Output& output,
              Notify notify);
    TableRows(const TableRows&) = delete;
    ~TableRows() override;

    /// Call it whenever input would block. Returns the `steady` time by which to call it again.
    Time while_idle(Time steady, Time wall);
    /// The input has ended.
    void finish();

    [[nodiscard]] bool has_begun() const { return latest_ != no_time; }
    [[nodiscard]] bool is_whole() const { return writer_.left_out() == 0 && late_.empty(); }
    [[nodiscard]] const RecordSelection& selection() const { return selection_; }

private:
    void before_update(const Record& record, std::size_t device, Time time) override;
    void on_update(const Pack::Update& update) override;
    [[nodiscard]] Time first_row_from(Time time) const;
    void note_late_sender(const Record& record);
    void start_afresh(Time time);
    void advance_to(const Record& record);
    void end_rows_before(Time time);
    void end_row();
    Time write_header_when_due(Time steady);
    Time keep_up_with_clock(Time steady, Time wall);

    Pack& pack_;
    RecordSelection selection_;
    bool is_selected_ = false;
    std::optional<Duration> every_;
    Notify notify_;
    TableWriter writer_;
    TableCells cells_;

    /// The time of the row that is being filled, and whether a record has gone into it.
    Time row_ = no_time;
    bool has_news_ = false;
    /// The time of the latest record.
    Time latest_ = no_time;
    /// Rows bear the log's own times. This is how far those are ahead of the pack's clock, which does not jump.
    Duration clock_shift_{};
    bool has_warned_of_size_ = false;
    /// The devices whose early records came after their rows.
    std::set<Place> late_;

    /// The time on this machine's steady clock at which `latest_` was first seen to have this value.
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
