#include "canvolt/decode/decoder.hpp"
#include "canvolt/api/conversions.hpp"
#include "canvolt/support/error.hpp"

namespace canvolt::api {

struct Decoder::State final : RecordSink {
    State(std::function<void(const Record&)> callback, const std::vector<std::string>& stated)
        : on_record{std::move(callback)}, families{stated} {
        decoder.never_read_ahead();
    }

    void take(const canvolt::Record& record) override { on_record(to_public(record)); }

    std::function<void(const Record&)> on_record;
    Families families;
    canvolt::Decoder decoder{families, *this};
};

Decoder::Decoder(std::function<void(const Record&)> on_record, const std::vector<std::string>& families) {
    try {
        state_ = std::make_unique<State>(std::move(on_record), families);
    } catch (const canvolt::Error& error) {
        throw std::invalid_argument{error.what()};
    }
}

Decoder::Decoder(Decoder&& other) noexcept = default;
Decoder& Decoder::operator=(Decoder&& other) noexcept = default;
Decoder::~Decoder() = default;

void Decoder::feed(const Frame& frame) {
    state_->decoder.take(to_internal(frame));
}

void Decoder::tick(std::chrono::microseconds now) {
    state_->decoder.release(Time{now});
}

void Decoder::finish() {
    state_->decoder.finish();
}

} // namespace canvolt::api
