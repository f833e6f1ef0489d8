#pragma once

#include "canvolt/layout/message_reader.hpp"
#include "canvolt/protocol/match.hpp"
#include "canvolt/support/io/output.hpp"

#include <set>

namespace canvolt {

/// Where a translator puts the records of one frame.
class Emitter {
public:
    Emitter(RecordSink& sink, Notify hints) : sink_{sink}, hints_{std::move(hints)} {}

    /// `match` must last until the frame's last `finish`. It is null for a frame that is nobody's.
    void start_frame(const Frame& frame, Time steady, std::string_view family = {},
                     const Match* match = nullptr) {
        match_ = match;
        record_.flaw = match != nullptr ? match->flaw : nullptr;
        suspects_.clear();
        contradiction_ = nullptr;
        record_.time = frame.time;
        record_.steady = steady;
        record_.bus = frame.bus;
        record_.id = frame.id;
        record_.device.family = family;
    }

    /// An empty record, to fill and then `finish`.
    Record& begin(Address device, std::string_view message, Role role = Role::report) {
        record_.clear_fields();
        record_.device.address = device;
        record_.message = message;
        record_.page = 0;
        record_.request = is_from_host(role);
        record_.is_command = role == Role::command;
        record_.transient = role != Role::report;
        return record_;
    }
    /// The same, already holding the signals of the matched message.
    Record& begin(const Match& match, const Frame& frame, DecodeOptions reading = {}) {
        add_signals(begin(match.device, match.message->name, match.message->role), *match.message, frame,
                    reading);
        return record_;
    }
    void finish() {
        if (record_.flaw != nullptr)
            mark_suspects();
        if (!is_muted())
            sink_.take(record_);
    }
    /// Frames from before this steady time give no record and no hint.
    void mute_until(Time steady) { muted_until_ = steady; }
    [[nodiscard]] Time muted_until() const { return muted_until_; }
    /// The current frame's suspect values so far, such as "cell_18_V=5.4200"; empty if it has none.
    [[nodiscard]] std::string_view suspects() const { return suspects_; }

    /// Says `literal` once, however often it is called.
    void hint(const char* literal, Diagnostic::Topic topic = Diagnostic::Topic::values) {
        if (hints_ && !is_muted() && hinted_.insert(literal).second)
            hints_({record_.device.family, literal, topic});
    }
    /// The current frame disproves an option or an assumption. This is a hint, and for `check` a finding.
    /// `literal` names the option that corrects it, if there is one.
    void contradict(const char* literal) {
        contradiction_ = literal;
        hint(literal, Diagnostic::Topic::contradiction);
    }
    /// Null unless `contradict` was called for the current frame.
    [[nodiscard]] const char* contradiction() const { return contradiction_; }

private:
    /// The one place where a number that no sensor can give leaves its key, for every output.
    void mark_suspects();
    [[nodiscard]] bool is_muted() const { return record_.steady < muted_until_; }

    RecordSink& sink_;
    Notify hints_;
    Record record_;
    Time muted_until_ = no_time;
    const Match* match_ = nullptr;
    std::string suspects_;
    const char* contradiction_ = nullptr;
    std::set<const char*> hinted_;
};

/// Turns one family's frames on one bus into records. This one follows the layout; a family derives from it
/// when a frame's meaning depends on earlier ones.
class Translator {
public:
    virtual ~Translator() = default;

    /// Returns false when the frame is of no use, as is a last part whose first was missed.
    virtual bool translate(const Frame& frame, const Match& match, Emitter& emitter) {
        emitter.begin(match, frame);
        emitter.finish();
        return true;
    }
};

} // namespace canvolt
