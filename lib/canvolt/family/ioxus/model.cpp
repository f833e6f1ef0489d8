#include "canvolt/protocol/model/model.hpp"
#include "canvolt/family/ioxus/client.hpp"

#include <cmath>
#include <numeric>
#include <utility>

namespace canvolt::ioxus {
namespace {

class IoxusModel final : public Model {
public:
    IoxusModel(Address address, Bitrate rate)
        : Model{address, rate}, serial_{(address.first * 16U + address.second) % 256} {}

    void hear(const Frame& frame, Port& port) override {
        const bool for_group = frame.data[0] == whole_group;
        // The document's own examples are short of 8 bytes, so the length is not checked.
        if (frame.length < 2 || (!for_group && frame.data[0] != address_.second))
            return;
        if (frame.id == make_id(0, address_.first, Type::configuration))
            configure(frame, for_group, port.now());
        if (frame.id != make_id(0, address_.first, Type::request))
            return;
        for (const auto& reply : replies) {
            if (reply.asked_by->code == frame.data[1])
                port.send(reply_frame(reply, port.now()));
        }
    }

    Time tick(Port& port) override {
        if (interval_ == 0)
            return never;
        if (is_due(next_, interval_steps.duration(interval_), port.now()))
            port.send(reply_frame(replies.front(), port.now()));
        return next_;
    }

    void power_on(Time /*now*/) override {
        level_ = 0;
        if (next_rate_ != Bitrate{})
            rate_ = std::exchange(next_rate_, {});
    }

private:
    void exchange(Properties& properties) override {
        properties.number("serial", serial_, 0, 255);
        properties.custom("module-voltage", std::to_string(rating_->volts),
                          [this](std::string_view typed) { rating_ = &parse_rating(typed); });
        properties.version("firmware", firmware_, 15);
        properties.number("interval", interval_, 0, 255);
        properties.number("sample-interval", sample_interval_, 0, 255);
        properties.number("unlock-level", level_, 0, 2);
        properties.time("unlocked", unlocked_);
        properties.rate("next-bitrate", next_rate_);
    }

    [[nodiscard]] const Message& alarm_message() const override { return status; }
    [[nodiscard]] unsigned level(Time now) const { return now < unlocked_ + unlock_lasts ? level_ : 0; }

    void configure(const Frame& frame, bool for_group, Time now) {
        const auto code = frame.data[1];
        const auto value = frame.data[2];
        if (code == set_unlock_level.code) {
            const auto wanted = level_for_password(u16le(2)(frame));
            unlocked_ = wanted > level(now) ? now : unlocked_;
            level_ = wanted;
        } else if (code == set_interval.code) {
            interval_ = value;
            next_ = now + interval_steps.duration(value);
        } else if (code == set_sample_interval.code) {
            sample_interval_ = value;
        } else if (code == set_bitrate.code && value < bitrates.size()) {
            next_rate_ = bitrates[value];
        } else if (code == set_module_id.code && level(now) >= 1 && !for_group &&
                   within(value, 1, last_module)) {
            address_.second = value;
        } else if (code == set_group.code && level(now) >= 1 && value <= last_group) {
            address_.first = value;
        } else if (code == set_module_voltage.code && level(now) == 2 && rating_for(value) != nullptr) {
            rating_ = rating_for(value);
        }
    }

    [[nodiscard]] Frame reply_frame(const Reply& reply, Time now) const {
        FrameBuilder frame{make_id(reply.data_id, address_.first, Type::reply), *reply.message};
        frame.put(u8(0), address_.second).put(u8(1), reply.echo(address_.first));
        if (reply.message == &settings)
            return frame.put(u8(3), level(now)).put(rating_byte, rating_->code);
        if (reply.message == &identity)
            return frame.put(u8(2), serial_).put(u8(3), firmware_[0] << 4 | firmware_[1]);

        std::array<double, 7> sections{};
        for (unsigned index = 1; index < sections.size(); ++index)
            sections[index] = cell_voltage(index, now, 1.6, 2.1) / 2.7 * rating_->volts / 6;
        const double total = std::accumulate(sections.begin(), sections.end(), 0.0);
        const double factor = factor_to_stated_voltage(total);

        std::array<std::int64_t, 7> tap{};
        double volts = 0;
        unsigned widest = 1;
        for (unsigned index = 1; index < tap.size(); ++index) {
            volts += sections[index] * factor;
            // Rounding each section alone could miss a stated voltage by three counts.
            tap[index] =
                stated_volts_
                    ? std::min<std::int64_t>(std::llround(volts / rating_->count.factor()), largest_count)
                    : tap[index - 1] + std::llround(sections[index] / rating_->count.factor());
            widest = tap[index] - tap[index - 1] > tap[widest] - tap[widest - 1] ? index : widest;
        }
        if (reply.message == &status)
            return frame.raw("voltage_V", tap[6])
                .raw("delta_max_V", tap[widest] - tap[widest - 1])
                .raw("delta_max_tap", widest)
                .set("temperature_C", std::clamp<double>(celsius(now), coldest, hottest))
                .raise_all(alarms_);
        const std::size_t first = reply.message == &lower_taps ? 1 : 4;
        return frame.put(u16le(2), tap[first]).put(u16le(4), tap[first + 1]).put(u16le(6), tap[first + 2]);
    }

    unsigned serial_;
    std::array<unsigned, 2> firmware_{2, 7};
    const Rating* rating_ = &ratings.back();
    unsigned interval_ = 0;
    unsigned sample_interval_ = 0;
    unsigned level_ = 0;
    Time unlocked_;
    Bitrate next_rate_;
    Time next_;
};

} // namespace

std::unique_ptr<Model> Ioxus::model(Address address, Bitrate rate) const {
    return std::make_unique<IoxusModel>(address, rate);
}

} // namespace canvolt::ioxus
