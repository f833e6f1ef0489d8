#pragma once

// ASAM MDF 4: blocks that each start with "##", two letters, their size, and the offsets of other blocks.

#include "canvolt/logread/binary_log.hpp"

#include <set>
#include <vector>

namespace canvolt::mdf {

struct Block {
    /// 0 where there is no such link.
    [[nodiscard]] std::uint64_t link(std::size_t index) const {
        return index < links.size() ? links[index] : 0;
    }
    [[nodiscard]] std::uint64_t number(std::size_t offset, std::size_t size) const {
        return number_at(start, offset, size);
    }
    [[nodiscard]] double real(std::size_t offset) const { return std::bit_cast<double>(number(offset, 8)); }

    std::string type;
    std::vector<std::uint64_t> links;
    /// Of what follows the links.
    std::uint64_t data_offset = 0;
    std::uint64_t data_size = 0;
    /// The first bytes of that, which is all that a description needs.
    std::string start;
};

class File {
public:
    File(std::unique_ptr<RandomAccess> bytes, std::string name);

    /// Nothing for the offset 0, and for a block that is cut off or is none, which sets `is_damaged`.
    std::optional<Block> block(std::uint64_t offset);
    std::optional<Block> block(std::uint64_t offset, std::string_view type);
    std::string text_at(std::uint64_t offset);
    std::size_t read_at(std::uint64_t offset, std::span<char> into) { return bytes_->read_at(offset, into); }

    /// A logger writes on to the end without going back to correct these.
    [[nodiscard]] bool has_stale_counts() const { return (unfinalized_ & 0x01) != 0; }
    [[nodiscard]] bool has_stale_last_size() const { return (unfinalized_ & 0x04) != 0; }
    [[nodiscard]] bool has_stale_offsets() const { return (unfinalized_ & 0x40) != 0; }
    /// Where the next known block starts, or the file ends.
    [[nodiscard]] std::uint64_t end_of_room_at(std::uint64_t offset) const;

    /// Accounts for blocks that have to be unpacked whole, and fails past the limit.
    void hold(std::uint64_t bytes);
    void release(std::uint64_t bytes) { held_ -= bytes; }

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] bool is_damaged() const { return is_damaged_; }
    void set_damaged() { is_damaged_ = true; }

private:
    std::unique_ptr<RandomAccess> bytes_;
    std::string name_;
    std::uint64_t unfinalized_ = 0;
    /// Only where the last size is stale.
    std::set<std::uint64_t> known_blocks_;
    std::uint64_t blocks_left_;
    std::uint64_t held_ = 0;
    bool is_damaged_ = false;
};

/// The content of the data block at `offset`, or of all in the list there, unpacked. It ends at any damage.
std::unique_ptr<ByteStream> data_stream(File& file, std::uint64_t offset);

} // namespace canvolt::mdf
