#include "canvolt/dbc/dbc_files.hpp"

#include "canvolt/can/frame_text.hpp"
#include "canvolt/dbc/dbc_family.hpp"
#include "canvolt/dbc/read/dbc_reader.hpp"
#include "canvolt/dbc/roles/role_attributes.hpp"
#include "canvolt/dbc/roles/role_decoder.hpp"
#include "canvolt/dbc/roles/roles.hpp"
#include "canvolt/support/error.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/plain_text.hpp"

namespace canvolt::dbc {
namespace {

/// The decoder numbers its families in a byte.
constexpr std::size_t most_files = 64;
constexpr std::size_t largest_file = std::size_t{32} << 20;
/// Few files are larger, and memory that is reserved costs nothing until it is used.
constexpr std::size_t usual_file_size = std::size_t{4} << 20;

struct File {
    std::string path;
    std::string device;
    /// Empty for all.
    std::vector<std::string> buses;
    std::vector<RoleOption> roles{};
};

std::string device_of(std::string_view path) {
    const auto name = path.substr(path.rfind('/') + 1);
    const auto dot = name.rfind('.');
    return declared_text(text("dbc:{}", dot == 0 ? name : name.substr(0, dot)));
}

/// From the end, since a file's name may hold a comma.
File parse_argument(std::string_view argument) {
    File file{std::string{argument}, {}, {}};
    for (auto comma = file.path.rfind(','); comma != std::string::npos && !path_exists(file.path);
         comma = file.path.rfind(',')) {
        const auto [key, value] = cut(std::string_view{file.path}.substr(comma + 1), '=');
        if (!value && !path_exists(file.path.substr(0, comma)) &&
            !path_exists(file.path.substr(0, file.path.find(','))))
            break;
        const RoleOption option{lower(trim(key)), std::string{trim(value.value_or(""))}};
        if ((option.key != "bus" && !is_role_option(option.key)) || option.value.empty())
            fail(Status::usage,
                 "'{}' is not an option of --dbc; the options are bus=NAME, voltage=SIGNAL, current=SIGNAL, "
                 "temperature=SIGNAL, soc=SIGNAL, cells=PATTERN, alarms=PATTERN and storage=capacitor|battery; "
                 "repeat cells= or alarms= to add more signals",
                 file.path.substr(comma + 1));
        if (option.key == "bus")
            file.buses.push_back(option.value);
        else
            file.roles.insert(file.roles.begin(), option);
        file.path.resize(comma);
    }
    if (file.path.empty() || file.path == "-")
        fail(Status::usage, "--dbc needs the name of a file, which also names its device");
    file.device = device_of(file.path);
    return file;
}

/// One file may be named once for each of its buses.
std::vector<File> parse_arguments(const std::vector<std::string>& arguments) {
    std::vector<File> files;
    for (const auto& argument : arguments) {
        auto file = parse_argument(argument);
        const auto same = std::ranges::find_if(
            files, [&file](const File& other) { return equal_ignoring_case(other.device, file.device); });
        if (same == files.end()) {
            files.push_back(std::move(file));
            continue;
        }
        if (same->path != file.path && !is_same_file(same->path, file.path))
            fail(Status::usage, "{} and {} would both be {}; rename one", same->path, file.path, file.device);
        same->roles.insert(same->roles.end(), file.roles.begin(), file.roles.end());
        if (file.buses.empty())
            same->buses.clear();
        else if (!same->buses.empty())
            same->buses.insert(same->buses.end(), file.buses.begin(), file.buses.end());
    }
    if (files.size() > most_files)
        fail(Status::usage, "--dbc names {} files, and the limit is {}", files.size(), most_files);
    return files;
}

/// `read_text_file` without its copies, which would take as long as the parsing.
std::string content_of(const std::string& path, bool as_plain_text = true) {
    auto input = std::make_unique<Input>(open_stream(path));
    if (as_plain_text)
        input = plain_text(std::move(input));
    std::string content;
    content.reserve(usual_file_size);
    for (; !input->peek(1).empty(); input->consume(input->window().size())) {
        content += input->window();
        if (content.size() > largest_file)
            fail(Status::io, "{} is larger than the limit of {} MiB; is it a DBC file?", path,
                 largest_file >> 20);
    }
    return content;
}

Description describe(const File& file, std::string_view content, const Notify& notify) {
    auto description = read_dbc(content, file.path, notify);
    if (description.database.empty())
        fail(Status::io, "{} describes no message; a DBC file has a line that begins with BO_ for each",
             file.path);
    assign_roles(description, file.roles, file.path, notify);
    return description;
}

bool share_a_bus(const File& one, const File& other) {
    return one.buses.empty() || other.buses.empty() ||
           std::ranges::find_first_of(one.buses, other.buses) != one.buses.end();
}

void tell_overlap(const Family& earlier, const File& file, const Database& database, const Notify& notify) {
    const auto is_taken = [&earlier](const Message& message) { return earlier.uses(message.id); };
    if (const auto first = std::ranges::find_if(database, is_taken); first != database.end())
        notify(
            text("{} and {} share {}, such as {}; the first gets the frames, unless bus=NAME separates them",
                 earlier.name(), file.device,
                 counted(static_cast<std::uint64_t>(std::ranges::count_if(database, is_taken)), "identifier"),
                 to_string(first->id)));
}

} // namespace

std::vector<std::unique_ptr<Family>> load_families(const std::vector<std::string>& arguments,
                                                   const Notify& notify) {
    const auto files = parse_arguments(arguments);
    std::vector<std::unique_ptr<Family>> families;
    for (const auto& file : files) {
        auto description = describe(file, content_of(file.path), notify);
        for (std::size_t earlier = 0; earlier < families.size(); ++earlier) {
            if (share_a_bus(files[earlier], file))
                tell_overlap(*families[earlier], file, description.database, notify);
        }
        families.push_back(make_family(file.device, std::move(description), file.buses));
    }
    return families;
}

std::vector<DeclaredDevice> load_devices(const std::vector<std::string>& arguments, const Notify& notify) {
    std::vector<DeclaredDevice> devices;
    for (const auto& file : parse_arguments(arguments))
        devices.push_back({file.device, describe(file, content_of(file.path), notify)});
    return devices;
}

std::vector<std::unique_ptr<Family>> make_families(std::span<const DeclaredDevice> devices) {
    std::vector<std::unique_ptr<Family>> families;
    families.reserve(devices.size());
    for (const auto& device : devices)
        families.push_back(make_family(device.name, device.description));
    return families;
}

std::string file_with_roles(const std::string& argument, const Notify& notify) {
    const auto file = parse_argument(argument);
    const auto plain = content_of(file.path);
    const auto description = describe(file, plain, notify);
    common_keys(description.database); // refuses cells that have no order, before they are stored
    if (role_attributes(description).values.empty())
        fail(Status::usage, "there is no role to store; write them after the file, as in {},voltage=SIGNAL",
             file.path);
    return with_roles(content_of(file.path, false), plain, description);
}

} // namespace canvolt::dbc
