#include "canvolt/commission/flash/flash_options.hpp"

#include "canvolt/firmware/image_file.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/input.hpp"

#include <filesystem>

namespace canvolt {
namespace {

std::optional<bool> parse_addressing(const std::string& typed) {
    if (typed.empty())
        return std::nullopt;
    if (typed != "bytes" && typed != "words")
        fail(Status::usage, "--addressing cannot be '{}'; it is bytes or words", typed);
    return typed == "words";
}

/// In the form that `FlashRequest::backup` has.
std::string backup_place(const std::string& typed) {
    if (!typed.empty() && absolute_path(typed) == FlashRequest::no_backup)
        return std::string{FlashRequest::no_backup};
    std::error_code ignored;
    const bool is_folder = std::filesystem::is_directory(typed, ignored);
    if (const auto folder = std::filesystem::path{typed}.parent_path();
        !is_folder && !folder.empty() && !std::filesystem::is_directory(folder, ignored))
        fail(Status::io, "cannot write the backup to {}: there is no folder {}", typed, folder.string());
    return is_folder && !typed.ends_with('/') ? typed + "/" : typed;
}

Image load_image(const FlashOptions& options, const Chip& chip, const Notify& notify) {
    const auto& file = options.image_file;
    const auto memory = options.request.eeprom
                            ? Memory{chip.eeprom_size, "past the end of the EEPROM", true}
                            : Memory{chip.application_size, "in the bootloader or past the end of the flash"};
    auto [image, left_out] =
        parse_image(read_all(*open_stream(file), largest_image_file, file), file, memory, options.base);
    if (!left_out.empty())
        notify(text("leaving out the {} in {}; write the program and the EEPROM (--eeprom) in separate runs; "
                    "the bootloader cannot write anything else",
                    join(left_out), file));
    return std::move(image);
}

} // namespace

FlashRequest prepare_flash(const Family& family, const FlashOptions& options, const Notify& notify) {
    using enum FlashRequest::Action;
    family.require(Operation::flash);
    auto request = options.request;
    if ((request.action == write || request.action == verify) == options.image_file.empty())
        fail(Status::usage,
             "give an IMAGE, or else --read, --leave or --expect-version; see canvolt flash --help");
    request.word_addresses = parse_addressing(options.addressing);
    if (request.action != leave)
        request.chip = choose_chip(family, options.chip, request.eeprom);
    if (request.action == write) {
        request.chip = without_bootloader(family, request.chip);
        request.backup = backup_place(request.backup);
    }
    if (request.action == read && path_exists(request.output))
        fail(Status::refused, "{} exists, and may be the only copy of a firmware; name a new file",
             request.output);
    if (!options.image_file.empty())
        request.image = load_image(options, request.chip, notify);
    return request;
}

} // namespace canvolt
