#include "rig.hpp"

#include "canvolt/can/frame_text.hpp"

#include <filesystem>
#include <unistd.h>

namespace canvolt::test {
namespace {

Bench bench_of(std::string lines) {
    std::ranges::replace(lines, ';', '\n');
    return {lines.starts_with("canvolt-bench") ? lines : "canvolt-bench 1\n" + lines, "bench"};
}

/// Passes everything on until the process is taken to be dead.
class MortalBus final : public Bus {
public:
    explicit MortalBus(Bus& bus) : bus_{bus} {}
    [[nodiscard]] std::string_view name() const override { return bus_.name(); }
    [[nodiscard]] Time now() const override { return bus_.now(); }
    [[nodiscard]] std::optional<Link> link() const override { return bus_.link(); }
    void send(const Frame& frame) override { alive().send(frame); }
    bool receive(Frame& frame, Time deadline) override { return alive().receive(frame, deadline); }
    void set_link(const Link& link) override { alive().set_link(link); }

    bool dead = false;

private:
    [[nodiscard]] Bus& alive() const { return dead ? throw Error{Status::io, "killed"} : bus_; }
    Bus& bus_;
};

} // namespace

Rig::Rig(std::string lines, const Texts& stated)
    : bus{bench_of(std::move(lines))}, families{stated},
      folder{(std::filesystem::exists("/dev/shm") ? "/dev/shm" : std::filesystem::temp_directory_path()) /
             text("canvolt-test-{}-{}", ::getpid(), static_cast<const void*>(this))} {}

Rig::~Rig() {
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
}

Outcome Rig::run(const Procedure& procedure, Mishap mishap) {
    Outcome outcome;
    MortalBus mortal{bus};
    bool stop = false;
    std::size_t queued = 0;
    if (mishap.fate != Wire::Fate::delivered)
        bus.wire().set_meddler(
            [&](const Frame&) { return ++queued == mishap.frame ? mishap.fate : Wire::Fate::delivered; });

    const auto note_command = [&](const Frame& frame) {
        outcome.commands += (outcome.commands.empty() ? "" : " ") + to_string(frame);
    };
    SessionOptions options{.dry_run = dry_run,
                           .filters = filters,
                           .would_send = note_command,
                           .should_stop = [&] { return stop; }};
    options.notify = [&](const Diagnostic& note) {
        outcome.notes.push_back(note.message);
        on_note(note.message);
    };
    options.state_file = [this](std::string_view kind) {
        return keeps_state ? text("{}/{}", folder, kind) : "";
    };
    options.ask_consent = [this](const std::string& what) {
        consents ? void() : fail(Status::refused, "{}", what);
    };
    options.trace = [&](const Frame& frame) {
        if (frame.direction == Direction::sent) {
            outcome.sent.push_back(to_string(frame));
            if (std::ranges::any_of(families.all(), [&](const auto& family) {
                    const auto match = family->recognise(frame);
                    return match.evidence != Evidence::none && match.message->role == Role::command;
                }))
                note_command(frame);
        }
        outcome.traced.push_back(frame);
        if (++outcome.frames != mishap.frame)
            return;
        stop = mishap.stop == Mishap::Stop::interrupt;
        mortal.dead = mishap.stop >= Mishap::Stop::kill;
        if (mishap.stop == Mishap::Stop::power_cut)
            bus.wire().power_cycle();
    };

    bus.wire().inbox().clear();
    const auto start = bus.now();
    Session session{mortal, options};
    Pack pack{families};
    Scanner scanner{session, pack};
    try {
        procedure(scanner, [&](const Change& change) { outcome.changes.push_back(change); });
        outcome.status = session.left_disorder() ? Status::refused : Status::done;
    } catch (const Error& error) {
        outcome.status = error.status();
        outcome.error = error.what();
    }
    outcome.took = bus.now() - start;
    bus.close();
    bus.wire().set_meddler({});
    return outcome;
}

std::string Rig::scan() {
    Texts entries;
    run([&](Scanner& scanner, const OnChange&) {
        for (const auto& found : scanner.search())
            entries.push_back(text("{}/{}/{}", found.name(), found.serial, to_string(found.state)));
    });
    return join(entries, " ");
}

std::string Rig::line_with(std::string_view part) {
    const auto content = bus.bench().to_text();
    for (const auto line : split(content, '\n')) {
        if (contains(line, part))
            return std::string{line};
    }
    return "";
}

std::string Rig::state(std::string_view part, std::string_view key) {
    const auto line = line_with(part);
    for (const auto word : split(line, ' ')) {
        if (cut(word, '=').before == key)
            return std::string{cut(word, '=').after.value_or("")};
    }
    return "";
}

void Rig::wait(Duration span) {
    for (const auto until = bus.now() + span; bus.now() < until;)
        bus.wire().step(until);
}

Selector selector(const Scanner& scanner, std::string_view typed) {
    return parse_selector(typed, scanner.pack().families());
}

} // namespace canvolt::test
