#include "canvolt/logfile/open_log.hpp"

#include "canvolt/logfile/readers.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/plain_text.hpp"

namespace canvolt {

void fail_as_unknown_format(std::string_view name) {
    fail(Status::io, "{} is no CAN log that canvolt can read; it knows candump's output and logs", name);
}

std::unique_ptr<FrameSource> open_log(std::unique_ptr<ByteStream> stream, const std::string& name,
                                      DamageReport& report) {
    return candump_reader({plain_text(std::make_unique<Input>(std::move(stream))), name, report});
}

} // namespace canvolt
