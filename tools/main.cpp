#include "canvolt/protocol/session.hpp"
#include "canvolt/support/io/signals.hpp"
#include "cli/console.hpp"

#include <csignal>

namespace canvolt::tools {
namespace {

bool was_interrupted = false;

Status reporting_errors(const std::function<Status()>& work) {
    try {
        return work();
    } catch (const Error& error) {
        notify(error.what());
        was_interrupted = dynamic_cast<const Interrupted*>(&error) != nullptr;
        return error.status();
    } catch (const std::bad_alloc&) {
        notify("out of memory");
    } catch (const std::exception& error) {
        notify(error.what());
    }
    return Status::io;
}

Status flush_results() {
    standard_output().flush();
    return Status::done;
}

} // namespace
} // namespace canvolt::tools

int main(int count, char** words) {
    using namespace canvolt;
    // A closed pipe or a file size limit must not end the process while a device is unlocked.
    static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
    static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
    const auto status = tools::reporting_errors([=] { return tools::dispatch(count, words); });
    const auto flushed = tools::reporting_errors(tools::flush_results);
    // A shell leaves its loop only if the command died of the signal.
    if (tools::was_interrupted && stop_requested())
        die_of_stop_signal();
    return static_cast<int>(status != Status::done ? status : flushed);
}
