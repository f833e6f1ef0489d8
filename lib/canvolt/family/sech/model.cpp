#include "canvolt/protocol/model/model.hpp"
#include "canvolt/family/sech/glossary.hpp"
#include "canvolt/family/sech/sech.hpp"
#include "canvolt/protocol/model/test_cycle.hpp"

#include <numeric>

namespace canvolt::sech {
namespace {

/// Not in the document.
constexpr Duration boot_time = 800ms;

/// From the data sheet: 63 F (-0, +20 %) and 12 milliohms in 48 cells, each with 130 ohms across it.
constexpr CapacitorCell new_cell{66.0 * cell_count, 0.012 / cell_count, 130};
constexpr TestCycle test_cycle{.full_volts = 2.98, .length = 60s};

class SechModel final : public Model {
public:
    SechModel(Address address, Bitrate rate) : Model{address, rate}, serial_{100'000U + id_byte(address)} {}

    void hear(const Frame& frame, Port& port) override {
        if (in_bootloader_ || port.now() < started_ + boot_time || !identifiers_.contain(frame.id))
            return;
        const auto to = identifiers_.address_of(frame.id);
        const auto protocol = identifiers_.protocol_of(frame.id);
        if (protocol == Protocol::data_request && to == address_ && address_ != unassigned && frame.length >= 4)
            take_data_request(frame, port);
        if (protocol != Protocol::service_request || frame.length != 8 || reply_due_ != never)
            return;
        if (to == unassigned)
            take_service_request(frame, broadcast_delay * id_byte(address_), true, port);
        else if (to == address_ || to == Address{address_.first, 0})
            take_service_request(frame, to == address_ ? 0ms : broadcast_delay * address_.second,
                                 to != address_, port);
    }

    Time tick(Port& port) override {
        run_began_ = std::min(run_began_, port.now());
        if (reply_due_ <= port.now()) {
            port.send(reply_);
            reply_due_ = never;
        }
        if (automatic_ == 0 || cycle_ == 0 || in_bootloader_)
            return reply_due_;
        next_ = std::max(next_, started_ + boot_time);
        if (is_due(next_, 10ms * cycle_, port.now()))
            send_data(automatic_, port);
        return std::min(next_, reply_due_);
    }

    void power_on(Time now) override {
        live_count_ = 0;
        in_bootloader_ = false;
        reply_due_ = never;
        started_ = now;
    }

private:
    void exchange(Properties& properties) override {
        properties.number("serial", serial_, 0, 0xFFFF'FFFF);
        properties.version("firmware", firmware_, 255);
        properties.number("automatic", automatic_, 0, 0x1E);
        properties.number("cycle", cycle_, 0, 1000);
        properties.number("offset", identifiers_.offset, 0, CanId::largest_extended - CanId::largest_standard);
        properties.flag("extended", identifiers_.extended);
        properties.flag("frozen", frozen_);
        properties.flag("bootloader", in_bootloader_);
        properties.time("started", started_);
    }

    [[nodiscard]] const Message& alarm_message() const override { return details; }

    [[nodiscard]] FrameBuilder build(Protocol protocol, const Message& message) const {
        return {identifiers_.of(protocol, address_), message};
    }

    void take_data_request(const Frame& frame, Port& port) {
        const unsigned wanted = frame.data[0] & 0x1EU;
        if (automatic_bit(frame) != 0) {
            const auto cycle = static_cast<unsigned>(u16le(2)(frame));
            automatic_ = wanted;
            cycle_ = cycle == 0 ? 0 : std::clamp(cycle, 5U, 1000U);
            next_ = port.now() + 10ms * cycle_;
        }
        send_data(wanted, port);
    }

    void take_service_request(const Frame& frame, Duration delay, bool is_broadcast, Port& port) {
        const auto code = frame.data[1];
        if (address_ == unassigned && code != get_id.code)
            return;
        const auto reply = [&](const Message& message, std::uint8_t type = command_type) {
            return build(Protocol::service_reply, message).put(u8(0), type).put(u8(1), code);
        };
        if (frame.data[0] != command_type) {
            reply_ = reply(error_reply, error_type).raw("error", *value_of(error_names, "invalid_data"));
        } else if (code == get_id.code) {
            reply_ = reply(get_id.reply).raw("module_id", id_byte(address_)).raw("serial", serial_);
        } else if (code == get_version.code) {
            reply_ = reply(get_version.reply)
                         .put(u8(2), firmware_[0])
                         .put(u8(3), firmware_[1])
                         .raw("build", 212)
                         .raw("variant", 'R')
                         .raw("module_type", 1);
        } else if (code == restart.code) {
            reply_ = reply(restart.reply);
            started_ = port.now() + delay;
            in_bootloader_ = frame.data[2] == 1 && !is_broadcast;
        } else {
            reply_ = reply(error_reply, error_type).raw("error", *value_of(error_names, "unknown_command"));
        }
        reply_due_ = port.now() + delay;
    }

    [[nodiscard]] double volts_of(unsigned cell, Time now) const {
        if (!plays_discharge_ || stated_volts_)
            return cell_voltage(cell, now, 2.0, 2.85);
        const bool is_weak = cell == weak_cell_;
        const CapacitorCell model{new_cell.farads * (is_weak ? 0.85 : 1 + 0.005 * quirk(cell)),
                                  new_cell.series_ohms * (is_weak ? 1.8 : 1 - 0.02 * quirk(3 * cell)),
                                  new_cell.leak_ohms / (cell == leaky_cell_ ? 4 : 1)};
        return test_cycle.volts(model, now - std::min(run_began_, now));
    }

    void send_data(unsigned wanted, Port& port) {
        const auto wants = [wanted](Protocol protocol) {
            return (wanted >> static_cast<unsigned>(protocol) & 1) != 0;
        };
        std::array<double, cell_count> volts{};
        for (unsigned cell = 0; cell < cell_count; ++cell)
            volts[cell] = volts_of(cell + 1, port.now());
        const double factor = factor_to_stated_voltage(std::accumulate(volts.begin(), volts.end(), 0.0));
        for (auto& cell : volts)
            cell *= factor;
        const double total = std::accumulate(volts.begin(), volts.end(), 0.0);
        const auto [lowest, highest] = std::ranges::minmax_element(volts);
        const double warmest = celsius(port.now(), 2);
        const auto alarms = alarms_at(
            glossary(), {{"voltage_V", total}, {"cell_max_V", *highest}, {"cell_spread_V", *highest - *lowest}},
            {{"temperature_max_C", warmest}});

        if (wants(Protocol::status)) {
            const auto is_warning = [](const std::string& name) { return name.ends_with("warning"); };
            live_count_ = frozen_ ? live_count_ : (live_count_ + 1) % 256;
            port.send(build(Protocol::status, status)
                          .set("voltage_V", total)
                          .raw("cells_measured", 1)
                          .raw("live_count", live_count_)
                          .set("temperature_max_C", warmest)
                          .set("temperature_min_C", celsius(port.now()))
                          .raise("warning", std::ranges::any_of(alarms, is_warning))
                          .raise("error", !std::ranges::all_of(alarms, is_warning)));
        }
        if (wants(Protocol::cell_summary))
            port.send(build(Protocol::cell_summary, cell_summary)
                          .set("cell_max_V", *highest)
                          .set("cell_min_V", *lowest)
                          .set("cell_mean_V", total / cell_count)
                          .raw("highest_cell", highest - volts.begin() + 1)
                          .raw("lowest_cell", lowest - volts.begin() + 1));
        if (wants(Protocol::details))
            port.send(build(Protocol::details, details).raise_all(alarms));
        for (unsigned part = 0; wants(Protocol::cells) && part < cells.size(); ++part) {
            auto frame = build(Protocol::cells, *cells[part]).put(u8(0), part).put(u8(1), cell_norm);
            unsigned cell = 3 * part;
            for (const auto& signal : cells[part]->signals)
                frame.set(signal.key.view(), volts[cell++]);
            port.send(frame);
        }
    }

    std::uint32_t serial_;
    std::array<unsigned, 2> firmware_{1, 4};
    Identifiers identifiers_;
    unsigned automatic_ = 0;
    unsigned cycle_ = 0;
    bool frozen_ = false;
    bool in_bootloader_ = false;
    unsigned live_count_ = 0;
    Time started_;
    Time run_began_ = never;
    Time next_;
    /// While a service reply waits its turn, further service requests are dropped.
    Frame reply_;
    Time reply_due_ = never;
};

} // namespace

std::unique_ptr<Model> Sech::model(Address address, Bitrate rate) const {
    if ((address.first == 0) != (address.second == 0))
        fail(Status::usage, "a sech module is 0.0, or has both a string and a number");
    return std::make_unique<SechModel>(address, rate);
}

} // namespace canvolt::sech
