#pragma once

// canvolt's decoder for embedding: frames in, records out. This is the only installed header. See canvolt(3).

#include <array>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace canvolt::api {

/// A classic data frame.
struct Frame {
    std::uint32_t id = 0;
    /// 29 bits.
    bool extended = false;
    std::uint8_t length = 0;
    std::array<std::uint8_t, 8> data{};
    /// Passed on to the frame's records.
    std::optional<std::chrono::microseconds> time{};
};

/// Nothing (a sensor that reports itself absent), a flag, a number, a text, or a list.
using Value = std::variant<std::monostate, bool, double, std::string, std::vector<std::string>>;

/// One line of `canvolt decode`, with the same names and keys.
struct Record {
    std::optional<std::chrono::microseconds> time;
    std::string device;
    std::string message;
    bool request = false;
    std::vector<std::pair<std::string, Value>> values;

    /// Absent unless the key is there and has a number.
    [[nodiscard]] std::optional<double> number(const std::string& key) const;
};

/// Decodes one bus. It does no I/O, reads no clock and starts no thread; use each from one thread at a time.
class Decoder {
public:
    /// `families` are as for `-f`, such as "valence,voltage-scale=2"; a bad one throws `std::invalid_argument`.
    /// With none, the devices are detected, and frames are held until their sender is confirmed.
    explicit Decoder(std::function<void(const Record&)> on_record,
                     const std::vector<std::string>& families = {});
    Decoder(Decoder&& other) noexcept;
    Decoder& operator=(Decoder&& other) noexcept;
    ~Decoder();

    /// Throws `std::invalid_argument` for an identifier or a length that CAN does not have.
    void feed(const Frame& frame);
    /// On a live bus, call this a few times a second with any steady clock. No frame is then held longer than a
    /// second, and none waits behind another.
    void tick(std::chrono::microseconds now);
    /// At the end of the input: lets go of what is held, and forgets what was detected.
    void finish();

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace canvolt::api
