// An MDF file's data: one block, or lists of blocks, each plain, deflated, or transposed and then deflated.

#include "canvolt/logread/binary/mdf_file.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/io/compression.hpp"

#include <algorithm>

namespace canvolt::mdf {
namespace {

/// Small, since a file can have hundreds of groups that are read side by side.
constexpr std::size_t piece_size = 16 << 10;

class Plain final : public ByteStream {
public:
    Plain(File& file, std::uint64_t offset, std::uint64_t size) : file_{file}, offset_{offset}, left_{size} {}

    std::size_t read(std::span<char> into) override {
        const auto size =
            file_.read_at(offset_, into.first(std::min<std::uint64_t>({left_, into.size(), piece_size})));
        offset_ += size;
        left_ -= size;
        return size;
    }

private:
    File& file_;
    std::uint64_t offset_;
    std::uint64_t left_;
};

class Inflated final : public ByteStream {
public:
    Inflated(std::unique_ptr<ByteStream> packed, std::uint64_t size)
        : packed_{std::move(packed)}, left_{size} {}

    std::size_t read(std::span<char> into) override {
        std::size_t size = 0;
        while (size == 0 && inflater_.state() == Inflater::State::going) {
            auto rest = packed_.peek(1).empty() ? "" : packed_.window();
            const auto offered = rest.size();
            size = inflater_.unpack(rest, into);
            packed_.consume(offered - rest.size());
            if (offered == 0)
                break;
        }
        // A wrong checksum shows only with the last bytes. Without them, the block is seen to fall short.
        if (inflater_.state() == Inflater::State::damaged || size > left_)
            return 0;
        left_ -= size;
        return size;
    }

private:
    Input packed_;
    Inflater inflater_;
    std::uint64_t left_;
};

/// The first byte of every record, then the second, and so on. What makes no whole record follows as it is.
class Transposed final : public ByteStream {
public:
    Transposed(File& file, ByteStream& source, std::uint64_t size, std::size_t record_size)
        : file_{file}, record_size_{record_size} {
        file.hold(size);
        held_ = size;
        bytes_.resize(static_cast<std::size_t>(size));
        std::size_t filled = 0;
        while (const auto part = filled < bytes_.size() ? source.read(std::span{bytes_}.subspan(filled)) : 0)
            filled += part;
        if (filled < bytes_.size())
            bytes_.clear();
        records_ = bytes_.size() / record_size;
    }
    Transposed(const Transposed&) = delete;
    ~Transposed() override { file_.release(held_); }

    std::size_t read(std::span<char> into) override {
        const auto first = position_ / record_size_;
        const auto count = position_ % record_size_ != 0 || first >= records_
                               ? 0
                               : std::min(into.size() / record_size_, records_ - first);
        if (count == 0)
            return read_bytes(into.first(std::min(into.size(), record_size_ - position_ % record_size_)));
        const auto stride = record_size_;
        for (std::size_t column = 0; column < stride; ++column) {
            const char* from = &bytes_[column * records_ + first];
            char* to = &into[column];
#pragma GCC unroll 8
            for (std::size_t record = 0; record < count; ++record)
                to[record * stride] = from[record];
        }
        position_ += count * record_size_;
        return count * record_size_;
    }

private:
    std::size_t read_bytes(std::span<char> into) {
        std::size_t size = 0;
        for (; size < into.size() && position_ < bytes_.size(); ++position_) {
            const auto record = position_ / record_size_;
            into[size++] = bytes_[record < records_ ? position_ % record_size_ * records_ + record : position_];
        }
        return size;
    }

    File& file_;
    std::uint64_t held_ = 0;
    std::vector<char> bytes_;
    std::size_t record_size_;
    std::size_t records_ = 0;
    std::size_t position_ = 0;
};

class Data final : public ByteStream {
public:
    Data(File& file, std::uint64_t offset) : file_{file} {
        auto first = file.block(offset);
        next_list_ = first && first->type == "HL"                            ? first->link(0)
                     : first && (first->type == "DL" || first->type == "LD") ? offset
                                                                             : 0;
        if (first && next_list_ == 0 && first->type != "HL")
            blocks_ = {offset};
    }

    std::size_t read(std::span<char> into) override {
        while (current_ || start_block()) {
            if (const auto size = current_->read(into.first(std::min(into.size(), piece_size))); size > 0)
                return left_ -= size, size;
            current_.reset();
            if (left_ > 0)
                stop();
        }
        return 0;
    }

private:
    bool start_block() {
        while (blocks_.empty() && next_list_ != 0)
            read_list();
        if (blocks_.empty())
            return false;
        const auto block = file_.block(blocks_.back());
        blocks_.pop_back();
        if (block && block->type == "DZ") {
            start_packed(*block);
        } else if (block && (block->type == "DT" || block->type == "SD" || block->type == "DV")) {
            const bool is_open =
                file_.has_stale_last_size() && block->type == "DT" && blocks_.empty() && next_list_ == 0;
            left_ = is_open ? file_.end_of_room_at(block->data_offset) - block->data_offset : block->data_size;
            current_ = std::make_unique<Plain>(file_, block->data_offset, left_);
        } else {
            stop();
        }
        return current_ != nullptr;
    }

    void read_list() {
        const auto list = file_.block(next_list_);
        if (!list || (list->type != "DL" && list->type != "LD"))
            return stop();
        next_list_ = list->link(0);
        // The other links of an LD block lead to marks of invalid values. A logger leaves unused links at 0.
        for (auto index = list->type == "LD" ? std::min<std::size_t>(list->number(4, 4), list->links.size())
                                             : list->links.size();
             index > 0; --index) {
            if (list->link(index) != 0)
                blocks_.push_back(list->link(index));
        }
    }

    void start_packed(const Block& block) {
        enum Method : std::uint8_t { deflated, transposed_and_deflated };
        const auto method = block.number(2, 1);
        if (method > transposed_and_deflated)
            fail(Status::io, "{} is packed by another method than deflate; save it as MDF 4.1", file_.name());
        left_ = block.number(8, 8);
        auto content = std::make_unique<Inflated>(
            std::make_unique<Plain>(file_, block.data_offset + 24, block.number(16, 8)), left_);
        if (const auto record_size = static_cast<std::size_t>(block.number(4, 4));
            method == transposed_and_deflated && record_size > 1)
            current_ = std::make_unique<Transposed>(file_, *content, left_, record_size);
        else
            current_ = std::move(content);
    }

    /// Records run on from block to block, so nothing after a gap can be trusted.
    void stop() {
        file_.set_damaged();
        blocks_.clear();
        next_list_ = 0;
    }

    File& file_;
    /// The next one last.
    std::vector<std::uint64_t> blocks_;
    std::uint64_t next_list_ = 0;
    std::unique_ptr<ByteStream> current_;
    std::uint64_t left_ = 0;
};

} // namespace

std::unique_ptr<ByteStream> data_stream(File& file, std::uint64_t offset) {
    return std::make_unique<Data>(file, offset);
}

} // namespace canvolt::mdf
