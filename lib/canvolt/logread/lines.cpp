#include "canvolt/logread/lines.hpp"

#include "canvolt/support/error.hpp"

#include <utility>

namespace canvolt {

std::optional<std::string_view> Lines::next() {
    for (std::size_t searched = 0;;) {
        const auto window = input_->window();
        if (const auto end = window.find('\n', searched); end != std::string_view::npos) {
            consume_line(end + 1);
            return window.substr(0, end);
        }
        searched = window.size();
        if (window.size() == longest) {
            skip_overlong_line();
            searched = 0;
        } else if (!input_->extend()) {
            break;
        }
    }
    if (const auto rest = input_->window(); !rest.empty()) {
        consume_line(rest.size());
        complete_ = false;
        return rest;
    }
    if (const auto defect = input_->defect(); !std::exchange(ended_, true) && !defect.empty())
        report_.damaged(name_, defect);
    return std::nullopt;
}

std::vector<std::string_view> Lines::ahead(std::optional<std::string_view> current) const {
    constexpr std::size_t most = 256;
    std::vector<std::string_view> lines;
    if (current)
        lines.push_back(*current);
    for (auto rest = cut(buffered(), '\n'); rest.after && lines.size() < most; rest = cut(*rest.after, '\n'))
        lines.push_back(rest.before);
    return lines;
}

void Lines::skip_overlong_line() {
    // A power cut can leave a long run of zeros in a log. Far more than that is no text at all.
    constexpr std::size_t most_skipped = 64 << 20;
    ++number_;
    damaged(text("the line is longer than {} KiB", longest / 1024));
    for (std::size_t skipped = 0; skipped < most_skipped;) {
        if (const auto end = input_->window().find('\n'); end != std::string_view::npos)
            return input_->consume(end + 1);
        skipped += input_->window().size();
        input_->consume(input_->window().size());
        if (!input_->extend())
            return;
    }
    fail(Status::io, "{}: no line end in {} MiB; this is not a log", place(), most_skipped >> 20);
}

std::string Lines::place() const {
    return text("{}:{}", name_, number_);
}

} // namespace canvolt
