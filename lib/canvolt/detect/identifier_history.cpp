#include "canvolt/detect/identifier_history.hpp"

namespace canvolt {
namespace {

/// CAN sends a frame again at once if its last bit was disturbed. No device's period is this short.
constexpr Duration longest_retransmission = 5ms;

} // namespace

bool IdentifierHistory::resembles_last_fit(const Frame& frame, const Match& match) const {
    const auto* last = last_fit();
    if (last == nullptr || match.sender != sender_ || frame.length != length_ ||
        match.message->name != message_->name)
        return false;
    unsigned close_bits = 0;
    unsigned sound_bits = 0;
    for (const auto& signal : match.message->signals) {
        if (signal.kind != Signal::Kind::number && signal.kind != Signal::Kind::counts)
            continue;
        // Zero is left out, because every maker pads its frames with it.
        const auto before = signal.place(*last);
        if (before != 0 && std::abs(signal.place(frame) - before) <= std::abs(before) / 8 + 1)
            close_bits += signal.place.width;
        if ((SuspectValues::byte_mask(signal.place) & match.suspect_bytes) == 0)
            sound_bits += signal.place.width;
    }
    constexpr unsigned convincing_bits = 16;
    return close_bits >= convincing_bits || (sound_bits > 0 && 2 * close_bits >= sound_bits);
}

std::uint8_t IdentifierHistory::choose_track(const Frame& frame, const Match& match, const Family& family) {
    if (match.sender != sender_ || match.message != message_)
        return track_;
    const auto word = payload_word(frame);
    const auto continues = [&](const SenderTrack& track) {
        const auto last = payload_word(track.last);
        return track.frames > 0 && (last == word || family.can_follow(*message_, last, word));
    };
    if (tracks_[track_].frames == 0 || continues(tracks_[track_]))
        return track_;
    if (continues(tracks_[track_ ^ 1U])) {
        ++returns_;
        return track_ ^= 1U;
    }
    ++breaks_;
    track_ = tracks_[0].frames < tracks_[1].frames ? 0 : 1;
    tracks_[track_].frames = 0;
    tracks_[track_].points = 0;
    return track_;
}

void IdentifierHistory::note_fit(const Frame& frame, const Match& match, Time time, int points) {
    if (match.sender != sender_)
        note_new_sender(time);
    if (match.message != message_)
        run_ = 0;
    const bool is_retransmission = time != no_time && last_time_ != no_time &&
                                   time - last_time_ < longest_retransmission &&
                                   payload_word(frame) == payload_word(tracks_[track_].last);
    if (!is_retransmission && ++run_ == 2 && run_before_ >= 2 && !host_was_active_)
        ++handovers_;
    if (time != no_time && last_time_ != no_time)
        span_ += last_gap_ = time - last_time_;
    last_time_ = time;
    sender_ = match.sender;
    message_ = match.message;
    length_ = frame.length;
    best_ = std::max(best_, match.evidence);
    auto& track = tracks_[track_];
    ++track.frames;
    track.points += points;
    track.last.length = frame.length;
    std::memcpy(track.last.data.data(), frame.data.data(), Frame::classic_size);
    ++fits_;
    unknown_commands_ += match.evidence == Evidence::none && is_from_host(match.message->role) ? 1U : 0U;
    count_frame(true);
}

void IdentifierHistory::note_new_sender(Time time) {
    // A module that is plugged in where another was comes after a pause.
    const bool after_pause = time != no_time && last_time_ != no_time && time - last_time_ > 3 * last_gap_;
    run_before_ = after_pause ? 0 : run_;
    run_ = 0;
}

void IdentifierHistory::fade() {
    for (auto* count :
         {&frames_, &fits_, &misfits_, &unknown_commands_, &turns_, &returns_, &breaks_, &handovers_})
        *count /= 2;
    for (auto& count : misfits_by_length_)
        count /= 2;
    for (auto& track : tracks_)
        track = {(track.frames + 1) / 2, (track.points + 1) / 2, track.last};
    span_ /= 2;
}

std::optional<std::uint8_t> IdentifierHistory::better_track() const {
    const auto mean = [](const SenderTrack& track) { return track.points / std::max<double>(track.frames, 1); };
    const double lead = mean(tracks_[0]) - mean(tracks_[1]);
    constexpr double clear_lead = 0.75; // nearly a whole step of evidence
    if (std::abs(lead) < clear_lead)
        return std::nullopt;
    return lead > 0 ? 0 : 1;
}

bool IdentifierHistory::is_featureless_and_faster_than(Duration period) const {
    return best_ <= Evidence::weak && !host_was_active_ && fits_ >= 3 && span_ > 0s &&
           span_ < period * (fits_ - 1) * 3 / 4;
}

} // namespace canvolt
