#include "canvolt/decode/unknown_traffic.hpp"

#include "canvolt/can/error_frame.hpp"

#include <utility>

namespace canvolt {
namespace {

/// Together 400 KiB.
constexpr std::size_t most_samples = 4096;
/// A thorough scan sends thousands of questions, which must leave room for the replies.
constexpr std::size_t most_sent_samples = 256;

} // namespace

[[gnu::noinline]] void UnknownTraffic::sample(const Frame& frame) {
    const bool is_sent = frame.direction == Direction::sent;
    if (is_sent && sent_samples_ == most_sent_samples)
        return;
    if (frame.id.extended && samples_by_extended_id_.size() == most_identifiers &&
        !samples_by_extended_id_.contains(frame.id.value))
        return;
    auto& count = frame.id.extended ? samples_by_extended_id_[frame.id.value]
                                    : samples_by_id_[frame.id.value & CanId::largest_standard];
    if (count == samples_an_id)
        return;
    ++count;
    if (is_sent)
        ++sent_samples_;
    else
        received_ids_.insert(frame.id);
    if (frame.type == FrameType::data && samples_.size() < most_samples)
        samples_.push_back(frame);
}

void UnknownTraffic::note_error(const Frame& frame) {
    ++error_frames_;
    for_each_error_name(frame, [this](std::string_view name) {
        if (std::ranges::count(error_names_, name) == 0)
            error_names_.push_back(name);
    });
}

void UnknownTraffic::add_moved(MovedDevices moved) {
    const auto is_explained = [this](CanId id) {
        return std::ranges::any_of(moved_, [id](const MovedDevices& known) { return known.ids.contains(id); });
    };
    const auto has_its_option = [&moved](const MovedDevices& known) { return known.option == moved.option; };
    if (std::ranges::none_of(moved.ids, is_explained) && std::ranges::none_of(moved_, has_its_option))
        moved_.push_back(std::move(moved));
}

std::vector<MovedDevices> UnknownTraffic::take_moved(const Families& families) {
    if (std::exchange(searched_samples_, samples_.size()) != samples_.size()) {
        // Frames that waited for a decision came late.
        std::ranges::stable_sort(samples_, {}, &Frame::time);
        for (const auto* family : families.in_use()) {
            for (auto& moved : find_moved_devices(*family, samples_))
                add_moved(std::move(moved));
        }
    }
    const auto first_new = static_cast<std::ptrdiff_t>(std::exchange(moved_taken_, moved_.size()));
    return {moved_.begin() + first_new, moved_.end()};
}

} // namespace canvolt
