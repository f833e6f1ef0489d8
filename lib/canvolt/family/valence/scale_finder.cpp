// The pack's voltage is in counts of 1 to 4 V, and the bus does not say which. The modules' cells give the sum
// of all their voltages, and their share of the pack's current gives the number of strings. Together these
// prove it.

#include "canvolt/family/valence/valence.hpp"

#include <utility>

namespace canvolt::valence {
namespace {

constexpr std::int64_t largest_scale = 4;
/// At this count the voltage may be higher than it says.
constexpr std::int64_t largest_count = 255;
/// The pack's current is in whole amperes, so a share of less than this says little.
constexpr double least_module_amperes = 1.5;
/// Two scales differ by a quarter or more.
constexpr double share_tolerance = 0.12;
/// Of the currents' variance. A load that changes between the pack's current and a module's makes the share
/// look smaller, and four strings would pass for two.
constexpr double least_fit = 0.9;
/// The pack's voltage and the cells are up to a sweep apart, and the load may have changed.
constexpr double voltage_tolerance = 0.08;
/// A change of load shows in all the cells of a small pack within this many rounds.
constexpr int rounds_of_mismatch = 5;

/// What one BMS's messages say of how its modules are connected.
class Topology {
public:
    void note_cells(const Record& record) {
        // A frame starts with cell 1, 4, 7 or 10.
        const auto number = record.fields().front().key.stem().substr(std::string_view{"cell_"}.size());
        const unsigned first = number.size() > 1 ? 9 : static_cast<unsigned>(number.front() - '1');
        auto cell = first;
        auto& module = modules_.at(record.device.address.second - 1U);
        for (const auto& field : record.fields()) {
            total_mv_ += field.count - std::exchange(module.millivolts.at(cell), field.count);
            cells_ += (std::exchange(module.heard, module.heard | 1U << cell) >> cell & 1) == 0 ? 1 : 0;
            ++cell;
        }
        if (first == 0 && ++module.sweeps == 2)
            ++whole_modules_;
    }

    void note_module_current(Time time, double amperes) {
        if (scale_ || !pack_amperes_ ||
            (time != no_time && pack_time_ != no_time && time - pack_time_ > 2 * round_time))
            return;
        products_ += *pack_amperes_ * amperes;
        squares_ += amperes * amperes;
        pack_squares_ += *pack_amperes_ * *pack_amperes_;
        loaded_samples_ += std::abs(amperes) >= least_module_amperes ? 1 : 0;
    }

    void note_info(const Record& record, std::optional<Scale> stated) {
        pack_time_ = record.time;
        pack_amperes_ = record.fields()[1].number().value();
        const auto counts = record.fields().front().count / (stated ? stated->numerator : 1);
        if (online_ == 0 || whole_modules_ != online_ || cells_ % online_ != 0 || counts == largest_count)
            return;
        const auto known = stated ? std::optional<std::int64_t>{stated->numerator} : scale_;
        if (!scale_)
            scale_ = search(counts, std::nullopt).second;
        const bool fitting = search(counts, known).first;
        misfits_ = fitting ? 0 : misfits_ + 1;
        // A large pack's cells take longer to catch up.
        if (!mismatch_ && misfits_ >= rounds_of_mismatch + online_ / 3)
            mismatch_ = record.time;
    }

    void note_online(std::int64_t modules) { online_ = modules; }
    [[nodiscard]] std::optional<std::int64_t> scale() const { return scale_; }
    [[nodiscard]] std::optional<Time> mismatch() const { return mismatch_; }

private:
    struct Module {
        std::array<std::int64_t, most_cells> millivolts{};
        unsigned heard = 0;
        /// From the second on, all its cells have come.
        std::uint64_t sweeps = 0;
    };

    /// Whether any number of strings fits the voltage, and the scale if just one fits the currents too.
    [[nodiscard]] std::pair<bool, std::optional<std::int64_t>> search(std::int64_t counts,
                                                                      std::optional<std::int64_t> known) const {
        bool fitting = false;
        std::optional<std::int64_t> proved;
        int proofs = 0;
        for (std::int64_t strings = 1; strings <= online_ && !(fitting && known); ++strings) {
            const double volts = static_cast<double>(total_mv_) / 1000 / static_cast<double>(strings);
            for (auto scale = known.value_or(1);
                 online_ % strings == 0 && scale <= known.value_or(largest_scale); ++scale) {
                if (std::abs(static_cast<double>(counts * scale) - volts) >
                    static_cast<double>(scale) + voltage_tolerance * volts)
                    continue;
                fitting = true;
                if (shares_current_among(strings)) {
                    proved = scale;
                    ++proofs;
                }
            }
        }
        return {fitting, proofs == 1 ? proved : std::nullopt};
    }

    [[nodiscard]] bool shares_current_among(std::int64_t strings) const {
        return loaded_samples_ >= online_ && products_ * products_ >= least_fit * squares_ * pack_squares_ &&
               std::abs(products_ / squares_ / static_cast<double>(strings) - 1) <= share_tolerance;
    }

    std::array<Module, last_module> modules_{};
    std::int64_t total_mv_ = 0;
    std::int64_t cells_ = 0;
    std::int64_t whole_modules_ = 0;
    std::int64_t online_ = 0;
    Time pack_time_ = no_time;
    std::optional<double> pack_amperes_;
    // Of a least-squares fit of the pack's current to its modules'.
    double products_ = 0;
    double squares_ = 0;
    double pack_squares_ = 0;
    std::int64_t loaded_samples_ = 0;
    std::int64_t misfits_ = 0;
    std::optional<std::int64_t> scale_;
    std::optional<Time> mismatch_;
};

class ValenceScaleFinder final : public ScaleFinder {
public:
    explicit ValenceScaleFinder(std::optional<Scale> stated) : stated_{stated} {}

    void take(const Record& record) override {
        if (record.request || record.fields().empty())
            return;
        auto& pack = packs_.at(record.device.address.first - 1U);
        if (record.id && route_of(*record.id).kind == Route::Kind::of_cells)
            pack.note_cells(record);
        else if (record.message == current.name)
            pack.note_module_current(record.time, record.fields().front().number().value());
        else if (record.message == info.name)
            pack.note_info(record, stated_);
        else if (record.message == status.name)
            pack.note_online(record.number("modules_online").value_or(Decimal{}).count);
    }

    [[nodiscard]] std::optional<Decimal> volts(Address device, std::int64_t counts) const override {
        const auto scale = packs_.at(device.first - 1U).scale();
        return scale && counts < largest_count ? std::optional{Decimal{counts * *scale}} : std::nullopt;
    }

    [[nodiscard]] std::optional<Time> mismatch(Address device) const override {
        return device.parts == 1 ? packs_.at(device.first - 1U).mismatch() : std::nullopt;
    }

    [[nodiscard]] const char* contradiction(Address device) const override {
        static constexpr std::array corrections{
            "the valence modules' cells and currents disprove the stated scale; use -f valence,voltage-scale=1",
            "the valence modules' cells and currents disprove the stated scale; use -f valence,voltage-scale=2",
            "the valence modules' cells and currents disprove the stated scale; use -f valence,voltage-scale=3",
            "the valence modules' cells and currents disprove the stated scale; use -f "
            "valence,voltage-scale=4"};
        const auto& pack = packs_.at(device.first - 1U);
        const auto proved = pack.scale();
        if (!stated_ || proved == stated_->numerator)
            return nullptr;
        if (proved)
            return corrections.at(static_cast<std::size_t>(*proved - 1));
        return pack.mismatch()
                   ? "the valence pack voltage does not fit its modules' cells at the stated scale; try "
                     "another -f valence,voltage-scale"
                   : nullptr;
    }

private:
    std::optional<Scale> stated_;
    std::array<Topology, last_bms> packs_{};
};

} // namespace

std::unique_ptr<ScaleFinder> Valence::scale_finder() const {
    return std::make_unique<ValenceScaleFinder>(voltage_scale_);
}

} // namespace canvolt::valence
