#pragma once

#include "canvolt/decode/moved_devices.hpp"
#include "canvolt/family/registry.hpp"

#include <unordered_map>

namespace canvolt {

/// What a decoder has heard and could not decode, in constant memory. It is what canvolt can still tell the
/// user when it finds no device.
class UnknownTraffic {
public:
    /// Of 29 bits. All identifiers of 11 bits are counted.
    static constexpr std::size_t most_identifiers = 4096;

    /// For each frame that gave no record.
    void note(const Frame& frame) {
        received_ += frame.direction != Direction::sent ? 1 : 0;
        if (frame.id.extended || samples_by_id_[frame.id.value & CanId::largest_standard] < samples_an_id)
            sample(frame);
    }
    void note_error(const Frame& frame);
    /// Adds what a search has found, unless the frames on its identifiers are explained already.
    void add_moved(MovedDevices moved);
    /// Looks for moved devices in the frames so far, and returns those that it has not returned before.
    std::vector<MovedDevices> take_moved(const Families& families);
    /// Whether `take_moved` has much more to go on than at its last call.
    [[nodiscard]] bool has_grown() const { return samples_.size() > searched_samples_ + searched_samples_ / 4; }

    [[nodiscard]] std::span<const MovedDevices> moved() const { return moved_; }
    /// Without those that are marked as sent by this host.
    [[nodiscard]] std::uint64_t received() const { return received_; }
    [[nodiscard]] const std::set<CanId>& received_ids() const { return received_ids_; }
    [[nodiscard]] std::uint64_t error_frames() const { return error_frames_; }
    /// Such as `no_acknowledgement`, in the order in which they first came.
    [[nodiscard]] std::span<const std::string_view> error_names() const { return error_names_; }

private:
    /// Enough for one round of a module's cells, and to see that a counter counts.
    static constexpr std::uint8_t samples_an_id = 16;

    void sample(const Frame& frame);

    std::array<std::uint8_t, CanId::largest_standard + 1> samples_by_id_{};
    std::unordered_map<std::uint32_t, std::uint8_t> samples_by_extended_id_;
    /// The first frames on each identifier.
    std::vector<Frame> samples_;
    std::size_t sent_samples_ = 0;
    std::size_t searched_samples_ = 0;
    std::set<CanId> received_ids_;
    std::uint64_t received_ = 0;
    std::uint64_t error_frames_ = 0;
    std::vector<std::string_view> error_names_;
    std::vector<MovedDevices> moved_;
    std::size_t moved_taken_ = 0;
};

} // namespace canvolt
