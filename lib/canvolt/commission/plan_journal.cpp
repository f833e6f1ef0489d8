#include "canvolt/commission/plan_journal.hpp"

#include "canvolt/support/error.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/plain_text.hpp"

namespace canvolt {
namespace {

constexpr std::string_view heading_line = "canvolt-set-id 1";

} // namespace

Journal::Journal(const std::string& folder, std::string_view bus, std::span<const Assignment> plan)
    : folder_{folder}, plan_{plan} {
    std::string identity{bus};
    for (const auto& assignment : plan)
        identity += text(" {}={}", to_string(assignment.device), to_string(assignment.to));
    path_ = text("{}/set-id-{:016x}", folder, fingerprint(identity));
}

std::vector<Journal::Row> Journal::load() const {
    if (folder_.empty() || !path_exists(path_))
        return {};
    const auto content = read_text_file(path_, largest_plan);
    auto lines = split(content, '\n');
    if (lines.front() != heading_line || lines.size() != plan_.size() + 2)
        fail(Status::io,
             "{}, the journal of an earlier run, is damaged; check the addresses with scan, then delete it",
             path_);
    std::vector<Row> rows;
    for (const auto& assignment : plan_) {
        auto line = lines[rows.size() + 1];
        const auto& family = *assignment.device.family;
        rows.push_back({std::string{take_word(line)}, family.parse_address(take_word(line)),
                        family.parse_address(take_word(line))});
    }
    return rows;
}

void Journal::save(std::span<const Row> rows) const {
    if (folder_.empty())
        return;
    auto content = text("{}\n", heading_line);
    for (const auto& [serial, at, heading] : rows)
        content += text("{} {} {}\n", serial, to_string(at), to_string(heading));
    create_folders(folder_);
    replace_file(path_, content);
}

} // namespace canvolt
