#include "canvolt/api/conversions.hpp"

#include "canvolt/support/text.hpp"

#include <algorithm>

namespace canvolt::api {
namespace {

Value value_in(const canvolt::Record& record, const Field& field) {
    if (field.kind == Field::Kind::null)
        return {};
    if (field.kind == Field::Kind::boolean)
        return field.count != 0;
    if (field.kind == Field::Kind::number)
        return field.number().value();
    if (!field.is_list())
        return std::string{record.text_of(field)};
    const auto items =
        field.text_size == 0 ? std::vector<std::string_view>{} : split(record.text_of(field), ',');
    return std::vector<std::string>{items.begin(), items.end()};
}

template <typename Kind>
std::optional<Kind> value_of_kind(const Record& record, const std::string& key) {
    for (const auto& [name, value] : record.values) {
        if (const auto* found = std::get_if<Kind>(&value); found != nullptr && name == key)
            return *found;
    }
    return std::nullopt;
}

} // namespace

std::optional<double> Record::number(const std::string& key) const {
    return value_of_kind<double>(*this, key);
}

std::optional<std::string> Record::text(const std::string& key) const {
    return value_of_kind<std::string>(*this, key);
}

bool Record::flag(const std::string& key) const {
    return value_of_kind<bool>(*this, key).value_or(false);
}

Error::Error(int status, const std::string& message, std::vector<Record> records)
    : std::runtime_error{message}, status_{status}, records_{std::make_shared<std::vector<Record>>(
                                                        std::move(records))} {}

Record to_public(const canvolt::Record& record) {
    Record copy{record.time == no_time ? std::nullopt : std::optional{record.time.time_since_epoch()},
                to_string(record.device),
                std::string{record.message},
                record.request,
                {}};
    copy.values.reserve(record.fields().size());
    for (const auto& field : record.fields())
        copy.values.emplace_back(field.key.view(), value_in(record, field));
    return copy;
}

canvolt::Frame to_internal(const Frame& frame) {
    canvolt::Frame own{{frame.id, frame.extended}, {}};
    if (!own.id.valid() || frame.length > frame.data.size())
        throw std::invalid_argument{"the frame's identifier or length is out of range"};
    own.length = frame.length;
    own.time = frame.time ? Time{*frame.time} : no_time;
    std::copy_n(frame.data.begin(), frame.length, own.data.begin());
    return own;
}

Notify warnings_of(const Options& options) {
    return [on_warning = options.on_warning](const Diagnostic& diagnostic) {
        try {
            if (on_warning)
                on_warning(diagnostic.message);
        } catch (...) { // NOLINT(bugprone-empty-catch): the header promises this
        }
    };
}

} // namespace canvolt::api
