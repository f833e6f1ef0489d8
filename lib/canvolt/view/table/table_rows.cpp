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
/// At the start of such a silence, rows go on for this long at most.
constexpr Duration longest_carry = 1min;
/// With a row for each frame, a rack of 55 battery modules writes gigabytes in an hour.
constexpr std::uint64_t size_to_warn_of = 100'000'000;

std::string in_seconds(Time time) {
    return fixed(time.time_since_epoch().count(), 6);
}

} // namespace

TableRows::TableRows(Pack& pack, RecordSelection selection, std::optional<Duration> every, Output& output,
                     Notify notify)
    : pack_{pack}, selection_{std::move(selection)}, every_{every}, notify_{std::move(notify)},
      writer_{output, notify_}, cells_{writer_} {
    pack_.add_listener(*this);
}

TableRows::~TableRows() {
    pack_.remove_listener(*this);
}

Time TableRows::first_row_from(Time time) const {
    if (!every_)
        return time;
    const auto past = time.time_since_epoch() % *every_;
    return time - past + (past > 0s ? *every_ : 0s);
}

void TableRows::before_update(const Record& record, std::size_t /*device*/, Time /*time*/) {
    is_selected_ = selection_.includes(record);
    if (!is_selected_)
        return;
    if (record.time == no_time)
        fail(Status::usage, "--table needs a log with times; candump gives them with -L or -ta");
    const bool goes_back = latest_ != no_time && record.time < latest_ - longest_delay;
    if (goes_back && pack_.decoder().is_catching_up())
        return note_late_sender(record);
    if (goes_back)
        start_afresh(record.time);
    advance_to(record);
}

void TableRows::on_update(const Pack::Update& update) {
    if (!is_selected_)
        return;
    cells_.take(update);
    has_news_ = true;
}

void TableRows::note_late_sender(const Record& record) {
    if (late_.insert({record.bus, record.device}).second)
        notify_(text("{} was recognised late, so the rows from {} to {} lack its values; -f {} has them",
                     to_string(record.device), in_seconds(record.time), in_seconds(latest_),
                     record.device.family));
}

void TableRows::start_afresh(Time time) {
    notify_(text("the time goes back to {}, so the rows start again there", in_seconds(time)));
    if (has_news_)
        end_row();
    cells_.clear();
    row_ = latest_ = no_time;
}

void TableRows::advance_to(const Record& record) {
    // Frames of different buses may be slightly out of order.
    latest_ = std::max(latest_, record.time);
    if (row_ == no_time)
        row_ = first_row_from(latest_);
    end_rows_before(latest_);
    // Nobody knows how much time passed while the logger's clock jumped, so no value is carried across.
    if (const auto shift = record.time - record.steady; std::exchange(clock_shift_, shift) != shift)
        cells_.clear();
}

void TableRows::end_rows_before(Time time) {
    if (row_ >= time)
        return;
    if (has_news_)
        end_row();
    const auto next = first_row_from(time);
    if (every_ && (next - row_) / *every_ > most_silent_rows) {
        // A setting stays fresh for ever, so this needs an end of its own.
        const auto last_row = std::min(next, row_ + longest_carry);
        while (row_ < last_row && cells_.show(row_ - clock_shift_))
            end_row();
        notify_(
            text("the table has no rows for the silence from {} to {}", in_seconds(row_), in_seconds(time)));
        row_ = std::max(row_, next);
    }
    while (every_ && row_ < next)
        end_row();
    row_ = std::max(row_, next);
}

void TableRows::end_row() {
    cells_.show(row_ - clock_shift_);
    writer_.end_row(row_);
    if (!every_ && writer_.size() > size_to_warn_of && !std::exchange(has_warned_of_size_, true))
        notify_(text("this table has a row for each frame, and has reached {} MB; it may grow to gigabytes. "
                     "For a small one, use --every 1s, or choose columns with -d or -m",
                     size_to_warn_of / 1'000'000));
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
    const auto complete_until = latest_ + (steady - silence_.steady) - longest_delay;
    if (every_ && is_live_)
        end_rows_before(complete_until);
    else if (!every_ && has_news_ && complete_until > row_)
        end_row();
    else if (every_ || !has_news_)
        return never;
    return steady + std::max<Duration>(row_ - complete_until, 0s) + 1ms;
}

void TableRows::finish() {
    if (has_news_)
        end_row();
    if (!writer_.has_header())
        writer_.write_header();
    writer_.tell_left_out();
}

} // namespace canvolt
