#pragma once

#include "canvolt/support/text.hpp"

#include <stdexcept>
#include <string>

namespace canvolt {

/// The exit status of the tool. Scripts depend on these numbers.
enum class Status { done = 0, refused = 1, usage = 2, no_answer = 3, io = 4, unsupported = 5 };

/// A failure, worded as one line that names the thing, the cause and the next step.
class Error : public std::runtime_error {
public:
    Error(Status status, const std::string& message) : std::runtime_error{message}, status_{status} {}
    [[nodiscard]] Status status() const { return status_; }

private:
    Status status_;
};

template <typename... Args>
[[noreturn]] void fail(Status status, fmt::format_string<Args...> pattern, Args&&... args) {
    throw Error{status, format_arguments(pattern, fmt::make_format_args(args...))};
}

/// Fails with `Status::io`, as "what: " and the words for `errno`.
[[noreturn]] void fail_with_errno(std::string_view what);

} // namespace canvolt
