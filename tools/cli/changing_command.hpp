#pragma once

#include "canvolt/connect/connection.hpp"
#include "cli/console.hpp"
#include "cli/shared_options.hpp"

namespace canvolt::tools {

/// The frame of a subcommand that changes devices: BUS first, the common options, one record for each change.
class ChangingCommand : public Command {
public:
    void declare(Arguments& arguments) final;
    Status run() final;

protected:
    /// `message` names its records.
    explicit ChangingCommand(std::string_view message) : message_{message} {}

    virtual void declare_own(Arguments& arguments) = 0;
    /// Checks all that needs no bus, so that a mistake or an impossible wish fails at once.
    virtual void prepare(const Families& families) = 0;
    [[nodiscard]] virtual bool is_open_ended() const { return false; }
    [[nodiscard]] virtual bool changes_devices() const { return true; }
    virtual void change(Connection& connection, const OnChange& report) = 0;

    /// Prints a record at once.
    [[nodiscard]] RecordSink& results() const { return *results_; }

private:
    std::string_view message_;
    std::string bus_;
    BusOptions options_;
    FormatOptions format_;
    RecordSink* results_ = nullptr;
};

} // namespace canvolt::tools
