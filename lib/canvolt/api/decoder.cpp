#include "canvolt/canvolt.hpp"

#include "canvolt/decode/decoder.hpp"
#include "canvolt/support/error.hpp"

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

} // namespace

std::optional<double> Record::number(const std::string& key) const {
    for (const auto& [name, value] : values) {
        if (const auto* found = std::get_if<double>(&value); found != nullptr && name == key)
            return *found;
    }
    return std::nullopt;
}

struct Decoder::State final : RecordSink {
    State(std::function<void(const Record&)> callback, const std::vector<std::string>& stated)
        : on_record{std::move(callback)}, families{stated} {
        decoder.never_read_ahead();
    }

    void take(const canvolt::Record& record) override {
        Record copy{record.time == no_time ? std::nullopt : std::optional{record.time.time_since_epoch()},
                    to_string(record.device),
                    std::string{record.message},
                    record.request,
                    {}};
        for (const auto& field : record.fields())
            copy.values.emplace_back(field.key.view(), value_in(record, field));
        on_record(copy);
    }

    std::function<void(const Record&)> on_record;
    Families families;
    canvolt::Decoder decoder{families, *this};
};

Decoder::Decoder(std::function<void(const Record&)> on_record, const std::vector<std::string>& families) {
    try {
        state_ = std::make_unique<State>(std::move(on_record), families);
    } catch (const Error& error) {
        throw std::invalid_argument{error.what()};
    }
}

Decoder::Decoder(Decoder&& other) noexcept = default;
Decoder& Decoder::operator=(Decoder&& other) noexcept = default;
Decoder::~Decoder() = default;

void Decoder::feed(const Frame& frame) {
    canvolt::Frame own{{frame.id, frame.extended}, {}};
    if (!own.id.valid() || frame.length > frame.data.size())
        throw std::invalid_argument{"the frame's identifier or length is out of range"};
    own.length = frame.length;
    own.time = frame.time ? Time{*frame.time} : no_time;
    std::copy_n(frame.data.begin(), frame.length, own.data.begin());
    state_->decoder.take(own);
}

void Decoder::tick(std::chrono::microseconds now) {
    state_->decoder.release(Time{now});
}

void Decoder::finish() {
    state_->decoder.finish();
}

} // namespace canvolt::api
