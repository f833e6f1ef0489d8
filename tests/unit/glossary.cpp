#include "decoding.hpp"

#include "canvolt/family/registry.hpp"

namespace canvolt::test {
namespace {

/// The broadcasts, the lowest address and a part under it cover all the frames that a family has.
std::vector<BlankFrame> every_blank_frame(const Family& family) {
    const auto& parts = family.traits().address;
    auto all = family.blank_frames({});
    if (parts.size() == 1 || family.traits().nested)
        std::ranges::move(family.blank_frames(Address{1}), std::back_inserter(all));
    if (parts.size() == 2)
        std::ranges::move(family.blank_frames({1, 1}), std::back_inserter(all));
    return all;
}

const Term& alarm_of(std::string_view family, std::string_view name) {
    const auto* term = glossary_of(family).find_alarm(name);
    REQUIRE(term != nullptr);
    return *term;
}

TEST_CASE("the glossaries explain every message, key and alarm of the layouts") {
    for (const auto& family : make_families()) {
        const auto& glossary = glossary_of(family->name());
        const auto explains = [&](Term::Kind kind, std::string_view name) {
            INFO(family->name(), " ", to_string(kind), " ", name);
            CHECK(glossary.find(kind, name) != nullptr);
        };
        for (const auto& blank : every_blank_frame(*family)) {
            explains(Term::Kind::message, blank.message->name);
            if (blank.implied)
                explains(Term::Kind::key, blank.implied->key);
            for (const auto& signal : blank.signals) {
                explains(Term::Kind::key, signal.key.view());
                for (const auto& flag : signal.key.view() == "alarms" ? signal.names : std::span<const Name>{})
                    explains(Term::Kind::alarm, flag.text);
            }
        }
    }
}

TEST_CASE("every message that a glossary explains can be encoded") {
    for (const auto& family : make_families()) {
        const auto blanks = every_blank_frame(*family);
        for (const auto& term : glossary_of(family->name()).terms()) {
            INFO(family->name(), " ", term.name);
            const auto has_name = [&term](const BlankFrame& blank) { return blank.message->name == term.name; };
            CHECK((term.kind != Term::Kind::message || std::ranges::any_of(blanks, has_name)));
        }
    }
}

TEST_CASE("a glossary refers only to terms and settings that exist") {
    for (const auto& family : make_families()) {
        const auto& glossary = glossary_of(family->name());
        const auto& settings = family->traits().settings;
        for (const auto& term : glossary.terms()) {
            INFO(family->name(), " ", term.name);
            CHECK(glossary.find(term.kind, term.name) == &term);
            CHECK(term.meaning.ends_with('.'));
            CHECK((term.kind != Term::Kind::alarm || !term.section.empty()));
            CHECK((term.summary.empty() || glossary.find_alarm(term.summary) != nullptr));
            for (const auto& threshold : term.thresholds) {
                CHECK(glossary.find(Term::Kind::key, threshold.key) != nullptr);
                CHECK((threshold.setting.empty() ||
                       std::ranges::count(settings, threshold.setting, &KeyHelp::key) == 1));
            }
        }
    }
}

TEST_CASE("a bound that is to be exceeded is not crossed by itself, and one that is to be reached is") {
    const auto& exceeded = alarm_of("maxwell", "over_voltage").thresholds.at(0);
    CHECK(to_string(exceeded) == "voltage_V above 134.0");
    CHECK_FALSE(exceeded.is_crossed_by({13400, 2}));
    CHECK(exceeded.is_crossed_by({13405, 2}));

    const auto& reached = alarm_of("valence", "critically_discharged_alarm").thresholds.at(0);
    CHECK(to_string(reached) == "cell_min_V at or below 2.3");
    CHECK(reached.is_crossed_by({2300, 3}));
    CHECK_FALSE(reached.is_crossed_by({2301, 3}));
}

TEST_CASE("a latched flag has the threshold of the alarm that it remembers") {
    const auto& latched = alarm_of("maxwell", "peak_delta_latched");
    CHECK(latched.latch_of == "peak_delta");
    CHECK(to_string(latched.thresholds.at(0)) == "peak_delta_V above 3.0");
    CHECK(latched.thresholds.at(0).setting == "peak-delta-limit");
}

TEST_CASE("maxwell's request for service has the four causes of its document") {
    Texts causes;
    for (const auto* term : glossary_of("maxwell").causes_of("service_request"))
        causes.emplace_back(term->name);
    CHECK(causes == Texts{"under_temperature", "over_temperature", "over_voltage", "half_over_voltage"});
}

TEST_CASE("a numbered key, or one in counts, is found under its general name") {
    const auto& glossary = glossary_of("ioxus");
    CHECK(glossary.find(Term::Kind::key, "tap_4_counts")->name == "tap_N_V");
    CHECK(glossary.find(Term::Kind::key, "tap_max_V")->name == "tap_max_V");
    CHECK(glossary.find(Term::Kind::key, "tap_x_V") == nullptr);
    CHECK(glossary_of("dbc:load").terms().empty());
}

} // namespace
} // namespace canvolt::test
