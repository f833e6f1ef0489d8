#pragma once

#include "canvolt/logread/damage_report.hpp"
#include "canvolt/logread/log_options.hpp"
#include "canvolt/support/io/input.hpp"

#include <optional>

namespace canvolt {

/// The lines of a log in plain text, in constant memory, with their numbers for reports of damage.
class Lines {
public:
    static constexpr std::size_t longest = Input::capacity;

    Lines(std::unique_ptr<Input> input, std::string name, DamageReport& report, const LogOptions& options)
        : input_{std::move(input)}, name_{std::move(name)}, report_{report}, options_{options} {}

    /// The next line, without its end; valid until the next call. An overlong line is reported and skipped.
    std::optional<std::string_view> next();
    /// False for a last line that has no line end, and so may have been cut.
    [[nodiscard]] bool was_complete() const { return complete_; }

    /// For a parser that finds the line's end itself: what is buffered, followed by `Input::slack` zeros.
    [[nodiscard]] std::string_view buffered() const { return input_->window(); }
    void consume_line(std::size_t size_with_end) {
        input_->consume(size_with_end);
        ++number_;
    }

    /// Up to some hundred whole lines that have arrived after the current one, which comes first if it is
    /// given.
    [[nodiscard]] std::vector<std::string_view> ahead(std::optional<std::string_view> current = {}) const;

    /// As in `DamageReport`.
    void note(std::string_view words) { report_.note(name_, words); }
    void doubt(std::string_view words) { report_.doubt(name_, words); }
    [[nodiscard]] std::uint64_t number() const { return number_; }
    /// Reports the current line.
    void damaged(std::string_view why) { report_.damaged(place(), why); }
    [[nodiscard]] std::string place() const;
    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] DamageReport& report() const { return report_; }
    [[nodiscard]] const LogOptions& options() const { return options_; }

private:
    void skip_overlong_line();

    std::unique_ptr<Input> input_;
    std::string name_;
    DamageReport& report_;
    LogOptions options_;
    std::uint64_t number_ = 0;
    bool complete_ = true;
    bool ended_ = false;
};

} // namespace canvolt
