#include "canvolt/logread/damage_report.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>

namespace canvolt {
namespace {

constexpr std::uint64_t most_shown = 5;

} // namespace

void DamageReport::damaged(std::string_view place, std::string_view why) {
    if (is_ignoring_)
        return;
    ++damaged_;
    tell(place, why);
}

void DamageReport::recorded_loss(std::string_view place, std::string_view words) {
    if (is_ignoring_)
        return;
    ++losses_;
    tell(place, printable(words.substr(0, 100)));
}

void DamageReport::note(std::string_view file, std::string_view words) {
    auto line = text("{}: {}", file, words);
    if (std::ranges::find(notes_, line) == notes_.end())
        notify_(notes_.emplace_back(std::move(line)));
}

void DamageReport::doubt(std::string_view file, std::string_view words) {
    if (first_doubt_.empty())
        first_doubt_ = words;
    note(file, words);
}

void DamageReport::no_frame_in(std::string_view file) {
    found_empty_file_ = true;
    note(file, "there is no frame in it");
}

void DamageReport::tell_missing(std::string_view line) const {
    notify_(line);
    also_if_missing_(line);
}

void DamageReport::tell(std::string_view place, std::string_view words) const {
    if (listener_)
        listener_(text("{}: {}", place, words));
    if (damaged_ + losses_ <= most_shown)
        tell_missing(text("{}: {}", place, words));
}

void DamageReport::summarise() const {
    if (damaged_ + losses_ > most_shown) {
        if (damaged_ > 0)
            tell_missing(text("skipped {} in all", counted(damaged_, "damaged line")));
        if (losses_ > 0)
            tell_missing(text("frames were lost in {}", counted(losses_, "place")));
    }
    if (xl_frames_ > 0)
        notify_(text("passed over {}", counted(xl_frames_, "CAN XL frame")));
}

} // namespace canvolt
