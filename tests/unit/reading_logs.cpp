#include "reading_logs.hpp"

#include "canvolt/logread/open_log.hpp"
#include "canvolt/logwrite/candump_writer.hpp"

namespace canvolt::test {
namespace {

class Trickle final : public ByteStream {
public:
    Trickle(const std::string& bytes, std::size_t piece) : stream_{memory_stream(bytes)}, piece_{piece} {}
    std::size_t read(std::span<char> into) override {
        return stream_->read(into.first(std::min(piece_, into.size())));
    }

private:
    std::unique_ptr<ByteStream> stream_;
    std::size_t piece_;
};

} // namespace

std::string ReadLog::frames() const {
    Texts compact;
    for (const auto& line : lines)
        compact.push_back(line.substr(line.rfind(' ') + 1));
    return join(compact, " ");
}

ReadLog read_log(const std::string& bytes, std::size_t piece) {
    ReadLog result;
    DamageReport report{[&result](const Diagnostic& note) { result.complaints.push_back(note.message); }};
    const auto source = open_log(std::make_unique<Trickle>(bytes, piece), "log", report);
    CandumpWriter writer;
    std::array<char, CandumpWriter::line_room> room{};
    for (Frame next; source->next(next);)
        result.lines.emplace_back(room.data(), writer.put_line(room.data(), next) - 1);
    report.summarise();
    return result;
}

} // namespace canvolt::test
