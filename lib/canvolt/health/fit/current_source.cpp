#include "canvolt/health/fit/current_source.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>
#include <cmath>

namespace canvolt::health {
namespace {

/// Seconds. Two computers whose clocks are both set agree this well.
constexpr double usual_offset = 0.5;
/// Seconds. Of a file's several discharges, one is taken if it is this near, and the others are much further.
constexpr double widest_offset = 300;
constexpr double much_further = 4;
/// A clock that has got this far counts from 1970.
constexpr double modern_time = 1e9;

/// When each stretch of a file begins that draws at least half of its largest current, for `length` or longer.
/// Where it has both signs, the negative one is the discharge.
std::vector<double> discharges_in(Samples amps, double length) {
    const auto [lowest, highest] = std::ranges::minmax(amps, {}, &Sample::value);
    const float peak = lowest.value < -highest.value / 10 ? lowest.value : highest.value;
    const auto is_loaded = [peak](const Sample& sample) { return sample.value * peak > peak * peak / 2; };
    std::vector<double> starts;
    for (auto first = std::ranges::find_if(amps, is_loaded); first != amps.end();) {
        const auto end = std::find_if_not(first, amps.end(), is_loaded);
        if ((end == amps.end() ? amps.back() : *end).at - first->at >= length)
            starts.push_back(first->at);
        first = std::find_if(end, amps.end(), is_loaded);
    }
    return starts;
}

/// The shift that puts the start of one of the file's discharges on that of the voltage's, or why none does.
std::variant<double, std::string> shift_by_search(const FileAndLog& source, const ObservedFall& seen) {
    auto shifts = discharges_in(source.file->amps.samples(), seen.to - seen.from);
    if (shifts.empty())
        return text("the current's file does not match the voltage: it has no discharge of {:.3g} s or more",
                    seen.to - seen.from);
    if (!seen.start)
        return "the current's file is on another clock, and the voltage shows no step to match it by";
    for (auto& shift : shifts)
        shift = seen.start->middle() - shift;
    if (shifts.size() == 1) {
        // A time zone explains less than a day. A date beside a test time may have day and month swapped.
        const bool is_of_another_day = seen.from > modern_time && source.file->is_dated() &&
                                       source.file->zero == 0 && std::abs(shifts.front()) > 86'400;
        if (is_of_another_day)
            return "the current's file does not match the voltage: it is from another day";
        return shifts.front();
    }
    for (const double expected : {0.0, source.shift_from_start()}) {
        const auto offset = [expected](double shift) { return std::abs(shift - expected); };
        std::ranges::sort(shifts, {}, offset);
        if (offset(shifts[0]) < widest_offset && offset(shifts[1]) > much_further * offset(shifts[0]))
            return shifts.front();
    }
    return text(
        "the current's file is on another clock, and each of its {} discharges could match this one; keep "
        "only the right one",
        shifts.size());
}

/// When the voltage had lost this share of its fall.
double time_at_share(Samples fall, double share) {
    const double level = fall.front().value - share * (fall.front().value - fall.back().value);
    const auto found =
        std::ranges::find_if(fall, [level](const Sample& sample) { return sample.value <= level; });
    return (found == fall.end() ? fall.back() : *found).at;
}

/// The starts were made to agree, so only the ends can show that the file is of another test.
std::string mismatch_of_ends(Samples amps, const ClockShift& shift, const ObservedFall& seen) {
    const double moved = shift.seconds.value;
    const auto first_from = [moved](Samples samples, double time) {
        return std::ranges::lower_bound(samples, time - moved, {}, &Sample::at);
    };
    const auto middle = first_from(amps, (seen.from + seen.to) / 2);
    const auto* loaded = &*(middle == amps.begin() ? middle : std::prev(middle));
    if (loaded->value == 0)
        return {};
    const auto after_load = [&](float share) {
        return std::find_if(loaded, amps.data() + amps.size(),
                            [&](const Sample& sample) { return sample.value / loaded->value < share; });
    };
    // A real cell goes on to sag a little, and the voltage has its next reading only later.
    const double start = seen.start ? seen.start->middle() : seen.from;
    const double end = time_at_share(seen.fall, 0.99);
    const auto next = std::ranges::upper_bound(seen.volts, end, {}, &Sample::at);
    const double tolerance = std::max(1.0, (end - start) / 20) + shift.seconds.error +
                             (next == seen.volts.end() ? 0 : next->at - end);

    const double last_loaded = std::prev(after_load(0.5F))->at + moved;
    const bool is_longer = std::min(last_loaded, seen.volts.back().at) > end + tolerance;
    // A file that pauses and goes on with the voltage is not shorter.
    const auto* idle = after_load(0.05F);
    const double nearly_over = time_at_share(seen.fall, 0.95);
    const bool is_shorter =
        idle != amps.data() + amps.size() && idle->at + moved < nearly_over - tolerance &&
        std::ranges::all_of(between(amps, idle->at, nearly_over - moved), [&](const Sample& sample) {
            return std::abs(sample.value / loaded->value) < 0.05;
        });
    if (!is_longer && !is_shorter)
        return {};
    return text("the discharge in the current's file does not match the voltage's: it lasts {:.3g} s, and the "
                "voltage falls for {:.3g} s",
                last_loaded - start, end - start);
}

LoadOrReason load_from_file(const FileAndLog& source, const ObservedFall& seen) {
    const SensedCurrent file{source.file->amps.samples(), 0, true};
    const auto load_at = [&](ClockShift shift) {
        auto found = sensed_load(file, shift.seconds.value, seen.from, seen.to);
        if (auto* load = std::get_if<Load>(&found)) {
            shift.mismatch = mismatch_of_ends(file.amps, shift, seen);
            load->shift = std::move(shift);
            // On another clock, it cannot tell when the load began: 0.15 s would be 9 % of a SECH's ESR.
            load->onset.reset();
        }
        return found;
    };
    const auto is_expected = [&source](double shift, double error) {
        return std::abs(shift) <= usual_offset + error ||
               (!source.file->is_dated() &&
                std::abs(shift - source.shift_from_start()) <= usual_offset + error);
    };
    // Moves the file from `shift` until the two starts agree.
    const auto aligned = [&](double shift, Onset own) {
        const double offset = seen.start->middle() - own.middle();
        const double error = seen.start->error() + own.error();
        shift += std::abs(offset) <= error ? 0 : offset;
        return load_at(
            {{shift, error + (std::abs(offset) <= error ? std::abs(offset) : 0)}, is_expected(shift, error)});
    };

    for (const double expected : {0.0, source.shift_from_start()}) {
        const auto found = sensed_load(file, expected, seen.from, seen.to);
        const auto* load = std::get_if<Load>(&found);
        if (load != nullptr && !seen.start)
            return load_at({{expected, usual_offset}, is_expected(expected, 0)});
        if (load != nullptr && load->onset &&
            std::abs(load->onset->middle() - seen.start->middle()) < (seen.to - seen.from) / 2)
            return aligned(expected, *load->onset);
    }
    const auto searched = shift_by_search(source, seen);
    if (const auto* reason = std::get_if<std::string>(&searched))
        return *reason;
    const double shift = std::get<double>(searched);
    auto found = sensed_load(file, shift, seen.from, seen.to);
    const auto* load = std::get_if<Load>(&found);
    // A file may begin with its discharge.
    return load == nullptr
               ? found
               : aligned(shift, load->onset.value_or(Onset{seen.start->middle(), seen.start->middle()}));
}

} // namespace

bool CurrentFile::is_dated() const {
    return !amps.samples().empty() && amps.samples().front().at > modern_time;
}

LoadOrReason load_during(const CurrentSource& source, const ObservedFall& seen) {
    if (const auto* amps = std::get_if<double>(&source))
        return Load{*amps};
    const auto* sensor = std::get_if<SensedCurrent>(&source);
    const auto* file = std::get_if<FileAndLog>(&source);
    if (sensor == nullptr && file == nullptr)
        return "the current is not known; state it with --current";
    if ((sensor != nullptr ? sensor->amps : file->file->amps.samples()).empty())
        return "no current was heard during the discharge";
    return sensor != nullptr ? sensed_load(*sensor, 0, seen.from, seen.to) : load_from_file(*file, seen);
}

std::optional<ClockShift> shift_by_overlap(const FileAndLog& source) {
    const auto amps = source.file->amps.samples();
    if (amps.empty())
        return std::nullopt;
    const bool has_log_times =
        source.file->is_dated() == (source.log_start > modern_time) && source.log_start < amps.back().at;
    if (has_log_times)
        return ClockShift{{0, usual_offset}};
    return source.file->is_dated() ? std::nullopt : std::optional{ClockShift{{source.log_start, usual_offset}}};
}

} // namespace canvolt::health
