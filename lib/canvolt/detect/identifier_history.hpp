#pragma once

#include "canvolt/protocol/family.hpp"

namespace canvolt {

/// What one identifier has carried, as one family sees it. It shows whether the identifier belongs to a device,
/// to a foreign node, or to two senders at once.
///
/// A frame "fits" if a device of the family could have sent it. Fitting frames are sorted into two tracks, each
/// a series that one sender could produce. Two modules at one address fill both tracks in turn.
class IdentifierHistory {
public:
    explicit IdentifierHistory(std::uint8_t family) : family_{family} {}

    [[nodiscard]] std::uint8_t family() const { return family_; }

    /// A frame that the family cannot have sent.
    void note_misfit(const Frame& frame) {
        ++misfits_;
        ++misfits_by_length_[frame.length];
        count_frame(false);
    }
    /// A misfit that `resembles_last_fit`. A loose sense wire gives such frames and good ones in turn, and that
    /// is no sign of a second sender.
    void note_fault(const Frame& frame) {
        ++misfits_;
        ++misfits_by_length_[frame.length];
        count_frame(last_fitted_);
    }
    /// Finds the track that a fitting frame continues. `note_fit` or `note_misfit` comes next.
    std::uint8_t choose_track(const Frame& frame, const Match& match, const Family& family);
    /// `points` is what the frame was worth.
    void note_fit(const Frame& frame, const Match& match, Time time, int points);
    /// A host has spoken, so devices may answer fast and take other addresses.
    void note_host() { host_was_active_ = true; }

    /// The last fitting frame, of the track that was chosen last.
    [[nodiscard]] const Frame* last_fit() const {
        return tracks_[track_].frames == 0 ? nullptr : &tracks_[track_].last;
    }
    /// Whether enough of a frame's numbers are close to those of the last fitting frame to show one sender.
    [[nodiscard]] bool resembles_last_fit(const Frame& frame, const Match& match) const;
    /// A device's message keeps its length, even where the protocol allows several.
    [[nodiscard]] bool has_other_length(const Frame& frame, const Match& match) const {
        return frame.length != length_ && match.message == message_ && match.sender == sender_ &&
               message_->role == Role::report && (message_->signals.size() > 0 || starts_as_before(frame));
    }
    [[nodiscard]] std::uint16_t last_sender() const { return sender_; }
    [[nodiscard]] unsigned fits() const { return fits_; }
    [[nodiscard]] unsigned misfits() const { return misfits_; }

    /// It has carried enough to show whose it is.
    [[nodiscard]] bool is_mature() const { return frames_ >= mature_frames; }
    /// It is mature, and nothing on it is in doubt.
    [[nodiscard]] bool is_clean() const { return is_mature() && misfits_ == 0 && returns_ == 0; }
    /// Most of its frames make sense to the family.
    [[nodiscard]] bool mostly_fits() const { return fits_ > misfits_ + 2 * unknown_commands_; }
    /// A host may send a command that is not published, but not most of the time. The 16 cell frames of an
    /// empty module, numbered in byte 0, can look like another family's commands 0 to 15, of which few exist.
    [[nodiscard]] bool has_mostly_unknown_commands() const { return 2 * unknown_commands_ > fits_; }
    /// Most frames of this length do not fit, so the rest may fit by luck.
    [[nodiscard]] bool is_outnumbered(unsigned length) const {
        return misfits_by_length_[length] >= 3 && misfits_by_length_[length] > fits_;
    }
    /// Fits and misfits keep taking turns, which one device that goes bad does not do.
    [[nodiscard]] bool is_contested() const { return turns_ >= contested_turns; }
    /// Its fitting frames form two series that each make sense alone.
    [[nodiscard]] bool has_two_tracks() const { return returns_ >= least_returns && returns_ >= 2 * breaks_; }
    /// The track whose frames are clearly better evidence, if one is.
    [[nodiscard]] std::optional<std::uint8_t> better_track() const;
    /// Its values or counters jump more often than restarts explain.
    [[nodiscard]] bool is_erratic() const { return !has_two_tracks() && breaks_ * frames_a_restart > fits_; }
    [[nodiscard]] unsigned breaks() const { return breaks_; }
    /// The byte that the family reads as an address changes slowly, so it is a foreign node's measurement.
    [[nodiscard]] bool drifts() const { return handovers_ >= 2; }
    /// All its frames have little structure and come unasked, more often than `period`.
    [[nodiscard]] bool is_featureless_and_faster_than(Duration period) const;

private:
    static constexpr unsigned mature_frames = 8;
    /// Three misfits, each between fits.
    static constexpr unsigned contested_turns = 5;
    /// Each of two senders has come back twice.
    static constexpr unsigned least_returns = 4;
    /// No device restarts this often, and a counter of four bits wraps more often.
    static constexpr unsigned frames_a_restart = 20;
    /// All counts are halved after this many frames, so that an identifier can change hands.
    static constexpr unsigned memory_frames = 256;

    /// Frames that can each follow the one before.
    struct SenderTrack {
        std::uint32_t frames = 0;
        std::int32_t points = 0;
        Frame last;
    };

    void count_frame(bool fits) {
        turns_ += frames_ > 0 && fits != last_fitted_ ? 1 : 0;
        last_fitted_ = fits;
        if (++frames_ == memory_frames)
            fade();
    }
    /// A message that no table lays out may come in parts of different lengths, which its first bytes tell.
    [[nodiscard]] bool starts_as_before(const Frame& frame) const {
        return ((payload_word(frame) ^ payload_word(tracks_[track_].last)) & 0xFFFF) == 0;
    }
    void fade();
    void note_new_sender(Time time);

    std::array<SenderTrack, 2> tracks_{};
    const Message* message_ = nullptr;
    Time last_time_ = no_time;
    Duration last_gap_{};
    /// The fits' gaps, added up.
    Duration span_{};
    std::array<std::uint16_t, Frame::classic_size + 1> misfits_by_length_{};
    unsigned frames_ = 0;
    unsigned fits_ = 0;
    unsigned misfits_ = 0;
    /// Those of the fits that are a host's and mean nothing that is published.
    unsigned unknown_commands_ = 0;
    /// Changes from a fit to a misfit, or back.
    unsigned turns_ = 0;
    /// Frames that continued the other track, and frames that continued neither.
    unsigned returns_ = 0;
    unsigned breaks_ = 0;
    /// How often one address fell silent just as another began.
    unsigned handovers_ = 0;
    /// How many frames in a row the last sender, and the one before it, sent unprompted.
    unsigned run_ = 0;
    unsigned run_before_ = 0;
    std::uint16_t sender_ = 0;
    std::uint8_t family_;
    std::uint8_t track_ = 0;
    std::uint8_t length_ = 0;
    Evidence best_ = Evidence::none;
    bool last_fitted_ = false;
    bool host_was_active_ = false;
};

} // namespace canvolt
