#include "canvolt/logread/binary/blf_objects.hpp"

#include "canvolt/logread/binary_log.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/io/compression.hpp"

#include <algorithm>
#include <utility>

namespace canvolt::blf {
namespace {

constexpr std::uint64_t container = 10;
constexpr std::size_t largest_unpacked_container = 64 << 20;
constexpr std::string_view garbled = "the file is damaged; the frames before the damage are used";

class Unpacked final : public ByteStream {
public:
    Unpacked(std::unique_ptr<Input> file, std::string name, std::uint64_t stated_size)
        : file_{std::move(file)}, name_{std::move(name)}, stated_size_{stated_size} {}

    std::size_t read(std::span<char> into) override {
        while (!end_) {
            if (left_ == 0 && !(packed_ && inflater_.state() == Inflater::State::going))
                start_object();
            else if (const auto size = packed_ ? unpack(into) : copy(into); size > 0)
                return size;
        }
        return 0;
    }
    [[nodiscard]] std::string defect() const override { return std::string{end_.value_or("")}; }

private:
    void start_object() {
        if ((end_ = find_object(*file_))) {
            // A cut between two containers shows only against the size in the header; padding is not counted
            // here.
            if (end_->empty() && (counted_ + 256 < stated_size_ || !file_->defect().empty()))
                end_ = cut_off;
            return;
        }
        const auto header = file_->peek(2 * base_header_size);
        left_ = static_cast<std::size_t>(number_at(header, 8, 4));
        counted_ += left_ + 3;
        packed_ = false;
        if (number_at(header, 12, 4) != container)
            return;
        if (header.size() < 2 * base_header_size || left_ < header.size()) {
            end_ = cut_off;
            return;
        }
        unpacked_ = static_cast<std::size_t>(number_at(header, 24, 4));
        require_within_limit();
        unpacked_ = 0;
        packed_ = number_at(header, 16, 2) != 0;
        inflater_.restart();
        left_ -= header.size();
        file_->consume(header.size());
    }

    void require_within_limit() const {
        if (unpacked_ > largest_unpacked_container)
            fail(Status::io, "{} has a block of more than {} MiB unpacked, which is the limit", name_,
                 largest_unpacked_container >> 20);
    }

    std::size_t copy(std::span<char> into) {
        const auto size = file_->read(into.first(std::min(left_, into.size())));
        left_ -= size;
        if (size == 0)
            end_ = cut_off;
        return size;
    }

    std::size_t unpack(std::span<char> into) {
        file_->peek(std::min<std::size_t>(left_, 1));
        const auto offered = file_->window().substr(0, left_);
        auto rest = offered;
        const auto size = inflater_.unpack(rest, into);
        file_->consume(offered.size() - rest.size());
        left_ -= offered.size() - rest.size();
        unpacked_ += size;
        require_within_limit();
        if (inflater_.state() == Inflater::State::ended)
            file_->skip(std::exchange(left_, 0));
        else if (inflater_.state() == Inflater::State::damaged || (size == 0 && offered.empty()))
            end_ = offered.empty() ? cut_off : garbled;
        return size;
    }

    std::unique_ptr<Input> file_;
    std::string name_;
    std::uint64_t stated_size_;
    std::uint64_t counted_ = 0;
    Inflater inflater_;
    std::size_t left_ = 0;
    std::size_t unpacked_ = 0;
    bool packed_ = false;
    std::optional<std::string_view> end_;
};

} // namespace

std::optional<std::string_view> find_object(Input& input) {
    const auto start = input.peek(8);
    const auto padding = start.find("LOBJ");
    if (padding == std::string_view::npos)
        return start.find_first_not_of('\0') == std::string_view::npos ? ""
               : start.size() < 8                                      ? cut_off
                                                                       : garbled;
    input.consume(padding);
    const auto header = input.peek(base_header_size);
    if (header.size() < base_header_size)
        return cut_off;
    return number_at(header, 8, 4) < base_header_size ? std::optional{garbled} : std::nullopt;
}

std::unique_ptr<ByteStream> unpacked_objects(std::unique_ptr<Input> file, std::string name,
                                             std::uint64_t stated_size) {
    return std::make_unique<Unpacked>(std::move(file), std::move(name), stated_size);
}

} // namespace canvolt::blf
