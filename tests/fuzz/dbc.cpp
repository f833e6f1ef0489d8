#include "target.hpp"

#include "canvolt/dbc/dbc_family.hpp"
#include "canvolt/dbc/read/dbc_reader.hpp"
#include "canvolt/dbc/roles/role_attributes.hpp"
#include "canvolt/dbc/roles/roles.hpp"
#include "canvolt/record/printer.hpp"
#include "canvolt/support/text.hpp"
#include "canvolt/support/utf8.hpp"

#include <fcntl.h>

#include <random>
#include <set>

namespace canvolt::fuzz {
namespace {

/// Prints each record in every format, and checks what the printers rely on.
class EveryPrinter final : public RecordSink {
public:
    void take(const Record& record) override {
        std::set<std::string_view> keys{"time", "bus", "id", "device", "message", "request"};
        for (const auto& field : record.fields()) {
            require(keys.insert(field.key.view()).second && field.key.view().size() <= longest_declared_text);
            for (const auto words : {field.key.view(), field.key.unit(), record.text_of(field)})
                require(readable(words) == words);
        }
        for (const auto& printer : printers_)
            printer->take(record);
        last_message = record.message;
    }

    std::string last_message;

private:
    Output nowhere_{::open("/dev/null", O_WRONLY | O_CLOEXEC), "nowhere"};
    std::array<std::unique_ptr<RecordSink>, 4> printers_{text_printer(nowhere_, true), json_printer(nowhere_),
                                                         csv_printer(nowhere_), influx_printer(nowhere_)};
};

void read_and_use_dbc(const std::string& input) {
    static EveryPrinter printer;
    auto description = dbc::read_dbc(input, "fuzz.dbc", ignore_note);
    dbc::assign_roles(description, {}, "fuzz.dbc", ignore_note);
    require(dbc::with_roles(input, input, description).size() >=
            dbc::role_attributes(description).values.size());
    const auto family = dbc::make_family("dbc:fuzz", description);
    const auto translator = family->translator();
    Emitter emitter{printer, {}};
    std::minstd_rand chance{static_cast<std::uint32_t>(fingerprint(input))};
    for (const auto& message : description.database) {
        for (const unsigned mask : {0x01U, 0xFFU, 0xFFU, 0xFFU}) {
            Frame frame{message.id, {}};
            frame.length = fd_lengths.at(chance() % fd_lengths.size());
            std::generate_n(frame.data.begin(), frame.length,
                            [&] { return static_cast<std::uint8_t>(chance() & mask); });
            const auto match = family->examine(frame, 0);
            require(static_cast<bool>(match));
            emitter.start_frame(frame, frame.time, family->name());
            translator->translate(frame, match, emitter);
            require(printer.last_message == message.name);
        }
    }
}

const Target dbc_files{"dbc", read_and_use_dbc};

} // namespace
} // namespace canvolt::fuzz
