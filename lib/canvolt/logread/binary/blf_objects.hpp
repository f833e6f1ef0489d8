#pragma once

// The objects of a BLF file. Each starts with "LOBJ", its header's size, its size and its type. Containers are
// objects whose content, usually packed, is a stream of further objects, cut at any byte.

#include "canvolt/support/io/input.hpp"

namespace canvolt::blf {

constexpr std::size_t base_header_size = 16;
constexpr std::string_view cut_off = "the file is cut off; the frames before the cut are used";

/// Skips the padding before an object. Returns why there is none, which is nothing at a clean end.
std::optional<std::string_view> find_object(Input& input);

/// The objects of `file`, with each container replaced by its content. `stated_size` is the file header's.
std::unique_ptr<ByteStream> unpacked_objects(std::unique_ptr<Input> file, std::string name,
                                             std::uint64_t stated_size);

} // namespace canvolt::blf
