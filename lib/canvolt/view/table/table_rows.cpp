#include "canvolt/view/table/table_rows.hpp"

namespace canvolt {
namespace {

/// How long a stream is watched for its columns: a few times the usual periods of devices.
constexpr Duration header_wait = 3s;
/// Input that covers this much time within that wait is a log on a pipe, whose end is worth waiting for.
constexpr Duration faster_than_life = 10 * header_wait;
/// A record comes at most this late, since the decoder holds no frame for a second.
constexpr Duration longest_delay = 1s;
/// A longer run of rows without a record comes from a clock that was set, and would fill the disk.
constexpr std::int64_t most_silent_rows = 100'000;

} // namespace

TableRows::TableRows(const Families& families, std::optional<Duration> every, Output& output, Notify notify)
    : every_{every}, notify_{std::move(notify)}, writer_{output, notify_}, cells_{families, writer_} {}

Time TableRows::first_row_from(Time time) const {
    if (!every_)
        return time;
    const auto past = time.time_since_epoch() % *every_;
    return time - past + (past > 0s ? *every_ : 0s);
}

void TableRows::take(const Record& record) {
    if (record.transient || record.device.family.empty())
        return;
    if (record.time == no_time)
        fail(Status::usage, "--table needs a log with times; candump gives them with -L or -ta");
    if (!set_aside_.empty() || is_past(record.time))
        set_aside_.push_back(record);
    else
        place(record);
}

bool TableRows::is_past(Time time) const {
    return latest_ != no_time && time < latest_ - longest_delay;
}

void TableRows::place_set_aside(Time frame) {
    if (is_past(frame))
        start_afresh(frame);
    for (const auto& record : set_aside_) {
        if (is_past(record.time) && late_.insert({record.bus, record.device}).second)
            notify_(text("{} was confirmed late, so the rows from {} to {} lack its values; -f {} has them",
                         to_string(record.device), fixed(record.time.time_since_epoch().count(), 6),
                         fixed(latest_.time_since_epoch().count(), 6), record.device.family));
        place(record);
    }
    set_aside_.clear();
}

void TableRows::start_afresh(Time time) {
    notify_(text("the time goes back to {}, so the table starts afresh there",
                 fixed(time.time_since_epoch().count(), 6)));
    if (has_news_)
        end_row();
    cells_.forget();
    row_ = latest_ = no_time;
}

void TableRows::place(const Record& record) {
    // Frames of different buses may be slightly out of order.
    latest_ = std::max(latest_, record.time);
    if (row_ == no_time)
        row_ = first_row_from(latest_);
    end_rows_before(latest_);
    cells_.take(record);
    has_news_ = true;
}

void TableRows::end_rows_before(Time time) {
    if (row_ >= time)
        return;
    if (has_news_)
        end_row();
    const auto next = first_row_from(time);
    if (every_ && (next - row_) / *every_ > most_silent_rows) {
        while (cells_.show(row_))
            end_row();
        notify_(text("the table has no rows for the silence from {} to {}",
                     fixed(row_.time_since_epoch().count(), 6), fixed(time.time_since_epoch().count(), 6)));
        row_ = std::max(row_, next);
    }
    while (every_ && row_ < next)
        end_row();
    row_ = std::max(row_, next);
}

void TableRows::end_row() {
    cells_.show(row_);
    writer_.end_row(row_);
    row_ += every_.value_or(1us);
    has_news_ = false;
}

Time TableRows::while_idle(Time steady, Time wall) {
    if (latest_ == no_time)
        return never;
    writer_.tell_left_out();
    const auto next_row = keep_up_with_clock(steady, wall);
    return std::min(next_row, write_header_when_due(steady));
}

Time TableRows::write_header_when_due(Time steady) {
    if (writer_.has_header())
        return never;
    if (header_wait_.latest == no_time || std::chrono::abs(latest_ - header_wait_.latest) > faster_than_life)
        header_wait_ = {latest_, steady};
    if (steady < header_wait_.steady + header_wait)
        return header_wait_.steady + header_wait;
    writer_.write_header();
    return never;
}

Time TableRows::keep_up_with_clock(Time steady, Time wall) {
    if (silence_.latest != latest_) {
        silence_ = {latest_, steady};
        is_live_ = std::chrono::abs(wall - latest_) < 2 * longest_delay;
    }
    const auto settled = latest_ + (steady - silence_.steady) - longest_delay;
    if (every_ && is_live_)
        end_rows_before(settled);
    else if (!every_ && has_news_ && settled > row_)
        end_row();
    else if (every_ || !has_news_)
        return never;
    return steady + std::max<Duration>(row_ - settled, 0s) + 1ms;
}

void TableRows::finish() {
    if (has_news_)
        end_row();
    if (!writer_.has_header())
        writer_.write_header();
    writer_.tell_left_out();
}

} // namespace canvolt
