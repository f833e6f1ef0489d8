#include "canvolt/detect/identifier_history.hpp"

namespace canvolt {

std::uint8_t IdentifierHistory::choose_strand(const Frame& frame, const Match& match, const Family& family) {
    if (match.sender != sender_ || match.message != message_)
        return strand_;
    const auto word = payload_word(frame);
    const auto continues = [&](const SenderTrack& strand) {
        const auto last = payload_word(strand.last);
        return strand.frames > 0 && (last == word || family.can_follow(*message_, last, word));
    };
    if (strands_[strand_].frames == 0 || continues(strands_[strand_]))
        return strand_;
    if (continues(strands_[strand_ ^ 1U])) {
        ++returns_;
        return strand_ ^= 1U;
    }
    ++breaks_;
    strand_ = strands_[0].frames < strands_[1].frames ? 0 : 1;
    strands_[strand_].frames = 0;
    strands_[strand_].points = 0;
    return strand_;
}

void IdentifierHistory::note_fit(const Frame& frame, const Match& match, Time time, int points) {
    if (match.sender != sender_)
        note_new_sender(time);
    if (match.message != message_)
        run_ = 0;
    if (++run_ == 2 && run_before_ >= 2 && !was_prompted_)
        ++handovers_;
    if (time != no_time && last_time_ != no_time)
        span_ += last_gap_ = time - last_time_;
    last_time_ = time;
    sender_ = match.sender;
    message_ = match.message;
    length_ = frame.length;
    best_ = std::max(best_, match.evidence);
    auto& strand = strands_[strand_];
    ++strand.frames;
    strand.points += points;
    strand.last.length = frame.length;
    std::memcpy(strand.last.data.data(), frame.data.data(), Frame::classic_size);
    ++fits_;
    count_frame(true);
}

void IdentifierHistory::note_new_sender(Time time) {
    // A module that is plugged in where another was comes after a pause.
    const bool after_pause = time != no_time && last_time_ != no_time && time - last_time_ > 3 * last_gap_;
    run_before_ = after_pause ? 0 : run_;
    run_ = 0;
}

void IdentifierHistory::fade() {
    for (auto* count : {&frames_, &fits_, &misfits_, &turns_, &returns_, &breaks_, &handovers_})
        *count /= 2;
    for (auto& count : misfits_by_length_)
        count /= 2;
    for (auto& strand : strands_)
        strand = {(strand.frames + 1) / 2, (strand.points + 1) / 2, strand.last};
    span_ /= 2;
}

std::optional<std::uint8_t> IdentifierHistory::better_strand() const {
    const auto mean = [](const SenderTrack& strand) {
        return strand.points / std::max<double>(strand.frames, 1);
    };
    const double lead = mean(strands_[0]) - mean(strands_[1]);
    constexpr double clear_lead = 0.75; // nearly a whole step of evidence
    if (std::abs(lead) < clear_lead)
        return std::nullopt;
    return lead > 0 ? 0 : 1;
}

bool IdentifierHistory::is_featureless_and_faster_than(Duration period) const {
    return best_ <= Evidence::weak && !was_prompted_ && fits_ >= 3 && span_ > 0s &&
           span_ < period * (fits_ - 1) * 3 / 4;
}

} // namespace canvolt
