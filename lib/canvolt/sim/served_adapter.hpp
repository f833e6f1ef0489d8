#pragma once

#include "canvolt/can/slcan/slcan_text.hpp"
#include "canvolt/sim/pseudo_terminal.hpp"
#include "canvolt/sim/sim_bus.hpp"

namespace canvolt {

/// A serial adapter on the simulated wire, which another program reaches through a pseudo-terminal. For `serve`
/// it is the bus outside: what it sends goes to that program, and what it receives comes from there.
class ServedAdapter final : public Bus {
public:
    enum class Firmware : std::uint8_t {
        /// It answers each command, and has `L`, `F` and timestamps.
        lawicel,
        /// The stock firmware of a CANable 2. It answers only `V`, and has no working listen-only mode.
        canable,
    };

    ServedAdapter(SimBus& simulator, PseudoTerminal& terminal, Firmware firmware)
        : simulator_{simulator}, terminal_{terminal}, firmware_{firmware}, first_rate_{simulator.bench().rate} {
    }

    [[nodiscard]] std::string_view name() const override { return terminal_.path(); }
    [[nodiscard]] Time now() const override { return steady_time(); }
    void send(const Frame& frame) override;
    bool receive(Frame& frame, Time deadline) override;
    [[nodiscard]] std::optional<Link> link() const override { return simulator_.link(); }
    /// Takes back a rate at which no device listens, so that a failed search is not saved with the bench.
    void close() override;

private:
    enum class State : std::uint8_t { closed, listening, open };

    bool take_for_sending(const Frame& frame);
    /// The answer without its line end, or nothing for a refusal.
    std::optional<std::string> carry_out(std::string_view command);
    std::optional<std::string> configure(std::string_view command);
    void answer(const std::optional<std::string>& words);

    SimBus& simulator_;
    PseudoTerminal& terminal_;
    Firmware firmware_;
    Bitrate first_rate_;
    slcan::LineReader reader_;
    std::string_view unread_;
    State state_ = State::closed;
    bool stamps_ = false;
    std::uint8_t status_flags_ = 0;
};

} // namespace canvolt
