#include "canvolt/family/valence/valence.hpp"

namespace canvolt::valence {
namespace {

constexpr std::uint64_t bit_of(unsigned module) {
    return std::uint64_t{1} << (module - 1);
}

class ValenceTranslator final : public Translator {
public:
    /// `finder` checks the stated scale, and is null if there is none.
    ValenceTranslator(std::optional<Scale> voltage_scale, std::unique_ptr<ScaleFinder> finder)
        : voltage_scale_{voltage_scale}, finder_{std::move(finder)} {}

    [[gnu::flatten]] bool translate(const Frame& frame, const Match& match, Emitter& emitter) override {
        auto& bms = known_[match.device.first - 1];
        const auto route = route_of(frame.id);
        if (match.message == &identity)
            return collect_identity(frame, match, bms, emitter);
        if (route.kind == Route::Kind::of_series) {
            split_by_module(frame, match, series[route.row], bms, emitter);
        } else if (route.kind == Route::Kind::of_bitmap) {
            split_bitmap(frame, match, bitmaps[route.row], bms, emitter);
        } else {
            if (route.kind == Route::Kind::of_cells)
                count_cells(frame, route, bms);
            if (match.message == &info && !voltage_scale_)
                emitter.hint("the valence pack voltage is in counts, since the bus does not show its scale; "
                             "state it with -f valence,voltage-scale=1 to 4",
                             Diagnostic::Topic::scale);
            check_scale(
                emitter.begin(match, frame, {.count_scale = voltage_scale_ ? &*voltage_scale_ : nullptr}),
                emitter);
            emitter.finish();
        }
        return true;
    }

private:
    struct Bms {
        std::uint64_t modules = 0;
        std::array<std::uint8_t, last_module + 1> cell_counts{};
        Identity identity{};
        std::uint8_t identity_of = 0;
        std::uint8_t identity_packets = 0;
    };

    static void count_cells(const Frame& frame, Route route, Bms& bms) {
        const auto last_cell =
            static_cast<std::uint8_t>(6 * frame.data[1] + 3 * route.row + (frame.length - 2) / 2);
        auto& count = bms.cell_counts[route.number];
        count = std::max(count, last_cell);
        bms.modules |= bit_of(route.number);
    }

    void check_scale(const Record& record, Emitter& emitter) const {
        if (!finder_ || record.flaw != nullptr)
            return;
        finder_->take(record);
        if (const auto* hint =
                record.message == info.name ? finder_->contradiction(record.device.address) : nullptr)
            emitter.contradict(hint);
    }

    void split_by_module(const Frame& frame, const Match& match, const Series& layout, Bms& bms,
                         Emitter& emitter) const {
        unsigned module = match.device.second;
        for (unsigned skip = 0; layout.first_byte() + skip < frame.length && module <= last_module;
             skip += layout.bytes_a_module(), ++module) {
            bms.modules |= bit_of(module);
            auto& record = emitter.begin({match.device.first, module}, match.message->name);
            add_signals(record, *match.message, frame, {.skip = skip});
            if (match.message == &lower_balancing || match.message == &upper_balancing)
                add_balancing(record, frame.data[1 + skip], match.message == &upper_balancing,
                              bms.cell_counts[module]);
            check_scale(record, emitter);
            emitter.finish();
        }
    }

    static void add_balancing(Record& record, std::uint8_t idle, bool upper, unsigned cells_seen) {
        // Until its cells are seen: every module has four, and only those with twelve send the upper message.
        const unsigned cells_there = cells_seen == 0 && upper ? most_cells : std::max(cells_seen, fewest_cells);
        const unsigned first = upper ? 9 : 1;
        const unsigned existing = ((1U << cells_there) - 1) >> (first - 1);
        record.add_set_bits("balancing_cells", (idle ^ 0xFFU) & existing, first);
    }

    static void split_bitmap(const Frame& frame, const Match& match, const Bitmap& bitmap, Bms& bms,
                             Emitter& emitter) {
        const auto set = static_cast<std::uint64_t>(module_bits(frame));
        emitter.begin(match, frame).add_set_bits(bitmap.list, set);
        emitter.finish();
        for (auto rest = bms.modules | set; rest != 0; rest &= rest - 1) {
            const auto module = static_cast<unsigned>(std::countr_zero(rest)) + 1;
            const bool is_set = (set & bit_of(module)) != 0;
            auto& record = emitter.begin({match.device.first, module}, match.message->name);
            if (match.message != &sanity)
                record.add_boolean(match.message == &presence ? Key{"present"} : Key{"inter_balancing"},
                                   is_set);
            else if (record.add_names("alarms"); is_set)
                record.add_item("sanity_error");
            emitter.finish();
        }
        if (match.message == &presence)
            bms.modules |= set;
    }

    static bool collect_identity(const Frame& frame, const Match& match, Bms& bms, Emitter& emitter) {
        const auto packet = frame.data[1];
        const unsigned needed = packet < 3 ? 8 : frame.data[0] == identity_of_bms ? 7 : 6;
        const bool continues =
            packet == 1 || (frame.data[0] == bms.identity_of && packet == bms.identity_packets + 1);
        bms.identity_of = frame.data[0];
        bms.identity_packets = continues && frame.length >= needed ? packet : 0;
        std::copy_n(&frame.data[2], 6, &bms.identity[6 * (packet - std::size_t{1})]);
        if (bms.identity_packets == 3) {
            auto& record = emitter.begin(match, frame);
            (bms.identity_of == identity_of_bms ? describe_bms_identity
                                                : describe_module_identity)(record, bms.identity);
            emitter.finish();
        }
        return bms.identity_packets > 0;
    }

    std::optional<Scale> voltage_scale_;
    std::unique_ptr<ScaleFinder> finder_;
    std::array<Bms, last_bms> known_{};
};

} // namespace

std::unique_ptr<Translator> Valence::translator() const {
    return std::make_unique<ValenceTranslator>(voltage_scale_, voltage_scale_ ? scale_finder() : nullptr);
}

} // namespace canvolt::valence
