#include "decoding.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/dbc/dbc_family.hpp"
#include "canvolt/dbc/read/dbc_reader.hpp"
#include "canvolt/explain/encode.hpp"
#include "canvolt/explain/signal_writer.hpp"
#include "canvolt/family/registry.hpp"
#include "canvolt/support/text.hpp"

#include <rapidcheck.h>

#include <map>

namespace canvolt::test {
namespace {

using ValueTexts = std::map<std::string, std::string>;

/// What a family's translator makes of the frames, for one device. A suspect value counts under its own key.
ValueTexts values_in(const Family& family, Address address, std::span<const Frame> frames) {
    Collector collector;
    Emitter emitter{collector, ignore_note};
    const auto translator = family.translator();
    for (const auto& one : frames) {
        auto match = family.examine(one, payload_word(one));
        RC_ASSERT(static_cast<bool>(match));
        match.flaw = nullptr;
        emitter.start_frame(one, no_time, family.name(), &match);
        translator->translate(one, match, emitter);
    }
    ValueTexts values;
    for (const auto& record : collector.records) {
        for (const auto& field : record.device.address == address ? record.fields() : std::span<const Field>{})
            values[std::string{field.key.view()}] = record.value_of(field);
    }
    return values;
}

Address any_address(const Family& family) {
    const auto part = [&family](std::size_t index) {
        const auto& range = family.traits().address.begin()[index];
        return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(std::max(range.least, 1U), range.most + 1));
    };
    const auto has_one_part =
        family.traits().address.size() == 1 || (family.traits().nested && *rc::gen::arbitrary<bool>());
    return has_one_part ? Address{part(0)} : Address{part(0), part(1)};
}

std::uint64_t any_bits() {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>());
}

/// The frames that a device could send for this message, with any bits in its signals.
std::vector<Frame> with_any_values(const BlankFrame& blank) {
    auto filled = blank.frame;
    for (const auto& signal : blank.signals) {
        const auto place = blank.place_of(signal.place);
        filled.length = static_cast<std::uint8_t>(std::max<unsigned>(filled.length, place.end()));
        if (signal.kind == Signal::Kind::custom) {
            // A version's bytes are single digits, and a text's are letters.
            const auto is_text = *rc::gen::arbitrary<bool>();
            for (unsigned byte = place.byte; byte < place.end(); ++byte)
                filled.data[byte] = static_cast<std::uint8_t>(
                    is_text && place.width > 24 ? 'A' + any_bits() % 26 : any_bits() % 10);
        } else if (place.width > 0) {
            place.put(filled, static_cast<std::int64_t>(any_bits()));
        }
        for (const auto& flag : signal.kind == Signal::Kind::flags ? signal.names : std::span<const Name>{})
            blank.place_of(flag.place).put(filled, static_cast<std::int64_t>(any_bits()));
    }
    return blank.split != nullptr ? blank.split(filled) : std::vector{filled};
}

void check_round_trip(const Family& family, Address address, const BlankFrame& blank) {
    const auto original = with_any_values(blank);
    RC_LOG() << family.name() << ' ' << blank.message->name << ' ' << to_string(original.front()) << '\n';
    if (const auto match = family.examine(original.front(), 0); match.message != blank.message)
        return; // An unknown command's code can be a known one by chance.
    auto values = values_in(family, address, original);
    std::erase_if(values,
                  [&blank](const auto& value) { return SignalWriter::find(blank, value.first) == nullptr; });

    EncodeRequest request{std::string{blank.message->name}, {}, !is_from_host(blank.message->role), true};
    for (const auto& [key, value] : values)
        request.values.push_back({key, value});
    auto again = values_in(family, address, encode(family, address, request, ignore_note).frames);
    for (const auto& [key, value] : values)
        RC_ASSERT(text("{}={}", key, again[key]) == text("{}={}", key, value));
}

TEST_CASE("decoding gives back the values that were encoded, for every message of every family") {
    const Families families;
    const Families with_options{{"maxwell,byte-order=big,extended,ucm-node=4711",
                                 "ioxus,module-voltage=48,byte-order=big", "sech,extended,offset=0x1000",
                                 "valence,voltage-scale=3"}};
    CHECK(rc::check([&] {
        const auto* family =
            *rc::gen::elementOf((*rc::gen::arbitrary<bool>() ? families : with_options).in_use());
        const auto address = any_address(*family);
        for (const auto& blank : family->blank_frames(address))
            check_round_trip(*family, address, blank);
    }));
}

TEST_CASE("decoding gives back the value of a DBC signal of any width, place, byte order and scale") {
    CHECK(rc::check([] {
        const auto width = *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(1U, 65U));
        const auto before = *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0U, 513 - width));
        const auto is_little = *rc::gen::arbitrary<bool>();
        const auto* const scale =
            width > 40 ? "1,0" : *rc::gen::element("1,0", "0.1,-40", "-0.25,3", "0.001,0", "50,0.5");
        const auto description =
            dbc::read_dbc(text("BO_ 256 Message: 64 Node\n SG_ Value : {}|{}@{}{} ({}) [0|0] \"\" Node\n",
                               is_little ? before : before ^ 7U, width, is_little ? 1 : 0,
                               *rc::gen::element('+', '-'), scale),
                          "test.dbc", ignore_note);
        const auto family = dbc::make_family("dbc:test", description);

        Frame original{{256}, {}};
        original.length = Frame::fd_size;
        std::ranges::generate(original.data, [] { return static_cast<std::uint8_t>(any_bits()); });
        const auto value = values_in(*family, {}, std::array{original}).at("Value");
        const auto encoded =
            encode("dbc:test", description.database, {"Message", {{"Value", value}}}, ignore_note);
        RC_ASSERT(values_in(*family, {}, encoded.frames).at("Value") == value);
    }));
}

} // namespace
} // namespace canvolt::test
