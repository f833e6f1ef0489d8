#pragma once

#include "canvolt/family/valence/valence.hpp"
#include "canvolt/protocol/interfaces.hpp"

#include <set>

namespace canvolt::valence {

/// Plays the vehicle's controller for up to four BMS, which is the part of the Master Battery Server in the
/// document. It sends each BMS its mode request every 600 ms, and watches what they answer.
///
/// The strings are in parallel, so one that opens leaves its load to the others. Whatever ends the run for one
/// BMS therefore ends it for all, and all are sent to standby.
class Controller {
public:
    Controller(Session& session, const Family& family, std::span<const DeviceInfo> devices);

    /// The mode and the insulation state of the first BMS. It sends nothing.
    std::map<std::string_view, std::string> read_settings();
    /// As `Configuration::apply`.
    void apply(const Settings& settings, std::optional<Duration> hold, const OnChange& report);

private:
    struct Bms {
        DeviceInfo device;
        /// The last of each message.
        std::optional<Frame> status{};
        std::optional<Frame> info{};
        /// Those that the user has been told of.
        std::set<std::string> alarms{};

        [[nodiscard]] Mode mode() const { return static_cast<Mode>(mode_bits(*status)); }
        [[nodiscard]] CanId id_of(const Message& message) const;
    };

    [[nodiscard]] bool is_from(const Bms& bms, const Message& message, const Frame& frame) const;
    void take(const Frame& frame);
    void report_alarms(Bms& bms);
    void listen(Duration span);
    void await_first_messages();
    [[nodiscard]] bool has_other_controller(const Bms& bms) const;
    void require_no_other_controller();
    void give_way_to_other_controller();
    void require_no_opening_request(Mode mode) const;

    /// `measuring` is the BMS that is asked to measure its insulation, if any.
    bool request_until(Mode mode, Time deadline, const Accept& done, Address measuring = {});
    void enter(Mode mode, const OnChange& report);
    void hold_mode(Mode mode, std::optional<Duration> hold);
    void measure_insulation(std::size_t index, const OnChange& report);

    Session& session_;
    const Family& family_;
    /// Those that canvolt controls. A BMS leaves the list when another controller takes it over.
    std::vector<Bms> controlled_;
    bool reports_alarms_ = false;
    /// The mode that a dry run has last asked for.
    std::optional<Mode> pretended_mode_;
};

} // namespace canvolt::valence
