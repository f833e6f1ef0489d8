#include "canvolt/logread/binary/mdf_file.hpp"

#include "canvolt/support/error.hpp"

#include <array>

namespace canvolt::mdf {
namespace {

constexpr std::size_t block_header_size = 24;
/// Enough for a conversion table with a range for each length from 0 to 64.
constexpr std::size_t longest_description = 2048;
constexpr std::uint64_t most_links = 1 << 18;
constexpr std::size_t most_known_blocks = 1 << 16;
/// The standard allows a packed block 4 MiB, and each data group that is being read holds one.
constexpr std::uint64_t most_held = 64 << 20;

} // namespace

// A sound file has each block read a few times at most, so far more reads mean that its links run in a circle.
File::File(std::unique_ptr<RandomAccess> bytes, std::string name)
    : bytes_{std::move(bytes)}, name_{std::move(name)}, blocks_left_{1000 + bytes_->size() / 8} {
    std::array<char, 64> room{};
    const std::string_view identification{room.data(), read_at(0, room)};
    if (identification.size() < room.size())
        fail(Status::io, "{} is cut off within its MDF header", name_);
    if (const auto version = number_at(identification, 28, 2); version / 100 != 4)
        fail(Status::io, "{} is MDF version {}; only version 4 holds CAN frames as such", name_, version / 100);
    unfinalized_ = number_at(identification.substr(60, 2), 0, 2);
}

std::optional<Block> File::block(std::uint64_t offset) {
    if (offset == 0)
        return std::nullopt;
    if (blocks_left_-- == 0)
        fail(Status::io, "{} is damaged: its blocks link to each other in a circle", name_);
    std::array<char, block_header_size> room{};
    const std::string_view header{room.data(), read_at(offset, room)};
    const auto size = number_at(header, 8, 8);
    const auto link_count = number_at(header, 16, 8);
    if (header.size() < room.size() || !header.starts_with("##") || link_count > most_links ||
        size < block_header_size + 8 * link_count)
        return set_damaged(), std::nullopt;

    const auto links_size = static_cast<std::size_t>(8 * link_count);
    Block found{std::string{header.substr(2, 2)},
                {},
                offset + block_header_size + links_size,
                size - block_header_size - links_size,
                {}};
    std::string rest(links_size + std::min<std::uint64_t>(found.data_size, longest_description), '\0');
    const auto present = read_at(offset + block_header_size, rest);
    const bool holds_records = found.type == "DT" || found.type == "SD" || found.type == "DV";
    if (present < (holds_records ? links_size : rest.size()))
        return set_damaged(), std::nullopt;
    for (std::size_t place = 0; place < links_size; place += 8)
        found.links.push_back(number_at(rest, place, 8));
    found.start = rest.substr(links_size);
    if (has_stale_last_size() && known_blocks_.size() < most_known_blocks)
        known_blocks_.insert(found.links.begin(), found.links.end());
    return found;
}

std::optional<Block> File::block(std::uint64_t offset, std::string_view type) {
    auto found = block(offset);
    if (found && found->type != type)
        return set_damaged(), std::nullopt;
    return found;
}

std::string File::text_at(std::uint64_t offset) {
    const auto found = block(offset);
    return found ? std::string{cut(found->start, '\0').before} : "";
}

std::uint64_t File::end_of_room_at(std::uint64_t offset) const {
    const auto next = known_blocks_.lower_bound(offset);
    return std::max(offset, next == known_blocks_.end() ? bytes_->size() : std::min(*next, bytes_->size()));
}

void File::hold(std::uint64_t bytes) {
    if (bytes > most_held - held_)
        fail(Status::io, "{} needs more than {} MiB unpacked at a time, which is the limit", name_,
             most_held >> 20);
    held_ += bytes;
}

} // namespace canvolt::mdf
