#pragma once

#include "canvolt/poll/scanner.hpp"
#include "canvolt/sim/sim_bus.hpp"
#include "decoding.hpp"

namespace canvolt::test {

struct Outcome {
    Status status = Status::done;
    std::string error;
    std::vector<Change> changes;
    Texts notes;
    /// The compact frames that were sent.
    Texts sent;
    /// Those of them that change a device, with blanks between them.
    std::string commands;
    /// All frames, sent and heard, and how many they are.
    std::vector<Frame> traced;
    std::size_t frames = 0;
    Duration took{};

    [[nodiscard]] bool ok() const { return status == Status::done; }
};

/// What goes wrong in one run. Frames are counted from 1.
struct Mishap {
    std::size_t frame = 0;
    Wire::Fate fate = Wire::Fate::delivered;
    /// After that frame: Ctrl-C; the end of the process, with no cleaning up; the devices' power cut as well.
    enum class Stop : std::uint8_t { none, interrupt, kill, power_cut } stop = Stop::none;
};

using Procedure = std::function<void(Scanner&, const OnChange&)>;

/// A simulated bench on which procedures run one after the other, each as if in a process of its own.
class Rig {
public:
    /// `lines` are those of a bench file, with semicolons between them.
    explicit Rig(std::string lines, const Texts& stated = {});
    Rig(const Rig&) = delete;
    ~Rig();

    Outcome run(const Procedure& procedure, Mishap mishap = {});
    /// `device/serial/state` of all that a scan finds, with blanks between them.
    std::string scan();
    /// The bench file's line that holds `part`.
    std::string line_with(std::string_view part);
    /// The value of a key in that line; empty if it has its default.
    std::string state(std::string_view part, std::string_view key);
    void wait(Duration span);

    SimBus bus;
    Families families;
    /// Empty at first, and removed at the end.
    std::string folder;
    Filters filters;
    bool dry_run = false;
    /// Whether the runs share their journals in `folder`, as they do on a real interface.
    bool keeps_state = false;
    bool consents = true;
    /// Plays the user, who does what a note asks for.
    std::function<void(std::string_view)> on_note = [](std::string_view) {};
};

Selector selector(const Scanner& scanner, std::string_view typed);

} // namespace canvolt::test
