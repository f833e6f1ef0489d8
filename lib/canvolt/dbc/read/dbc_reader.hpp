#pragma once

#include "canvolt/dbc/database.hpp"
#include "canvolt/support/io/output.hpp"

namespace canvolt::dbc {

constexpr std::size_t most_messages = 20'000;
constexpr std::size_t most_signals_in_message = 8'192;

/// Reads `plain_text`. It fails on nothing: what is faulty is skipped, and told as `name:line: words`.
Description read_dbc(std::string_view content, std::string_view name, const Notify& notify);

} // namespace canvolt::dbc
