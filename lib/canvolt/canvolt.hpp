#pragma once

// canvolt for C++17 programs: decode frames, read logs, and find, read, configure and check the devices on a
// bus. This is the only installed header. See canvolt(3).
//
// The library prints nothing, installs no signal handler and leaves no thread running. Use each object from one
// thread at a time. Names of devices, messages and keys are those of the command line, and so are the texts
// that choose them. A process can meet 64 different bus names in all.

#include <array>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <variant>
#include <vector>

namespace canvolt::api {

/// A classic data frame.
struct Frame {
    std::uint32_t id = 0;
    /// 29 bits.
    bool extended = false;
    std::uint8_t length = 0;
    std::array<std::uint8_t, 8> data{};
    /// Passed on to the frame's records.
    std::optional<std::chrono::microseconds> time{};
};

/// Nothing (a sensor that reports itself absent), a flag, a number, a text, or a list.
using Value = std::variant<std::monostate, bool, double, std::string, std::vector<std::string>>;

/// One line of a subcommand's output, with the same names and keys. It owns all of its contents.
struct Record {
    std::optional<std::chrono::microseconds> time;
    std::string device;
    std::string message;
    bool request = false;
    std::vector<std::pair<std::string, Value>> values;

    /// Absent unless the key is there and has a number.
    [[nodiscard]] std::optional<double> number(const std::string& key) const;
    /// Absent unless the key is there and has a text.
    [[nodiscard]] std::optional<std::string> text(const std::string& key) const;
    /// False unless the key is there and is true, so that a missing `passed` or `verified` is no success.
    [[nodiscard]] bool flag(const std::string& key) const;
};

/// Decodes one bus. It does no I/O, reads no clock and starts no thread; use each from one thread at a time.
class Decoder {
public:
    /// `families` are as for `-f`, such as "valence,voltage-scale=2"; a bad one throws `std::invalid_argument`.
    /// With none, the devices are detected, and frames are held until their sender is confirmed.
    explicit Decoder(std::function<void(const Record&)> on_record,
                     const std::vector<std::string>& families = {});
    Decoder(Decoder&& other) noexcept;
    Decoder& operator=(Decoder&& other) noexcept;
    ~Decoder();

    /// Throws `std::invalid_argument` for an identifier or a length that CAN does not have.
    void feed(const Frame& frame);
    /// On a live bus, call this a few times a second with any steady clock. No frame is then held longer than a
    /// second, and none waits behind another.
    void tick(std::chrono::microseconds now);
    /// At the end of the input: lets go of what is held, and forgets what was detected.
    void finish();

private:
    struct State;
    std::unique_ptr<State> state_;
};

/// A failure of `read_log` or of a `Bus`. `what` is one line that names the cause and the next step.
class Error : public std::runtime_error {
public:
    Error(int status, const std::string& message, std::vector<Record> records = {});

    /// The exit status of the command line: 1 refused, 2 bad argument, 3 no answer, 4 bus or file error, 5 the
    /// device cannot do that.
    [[nodiscard]] int status() const noexcept { return status_; }
    /// The records that came before the failure, such as the changes that were already made.
    [[nodiscard]] const std::vector<Record>& records() const noexcept { return *records_; }

private:
    int status_;
    std::shared_ptr<const std::vector<Record>> records_;
};

/// The options of the command line that are common to its subcommands. `read_log` uses only the first three.
struct Options {
    /// As for `-f`, such as "valence,voltage-scale=2". With none, all families are detected.
    std::vector<std::string> families{};
    /// As for `--dbc`.
    std::vector<std::string> dbc_files{};
    /// Gets each warning and hint as one line, during a call and on the caller's thread. An exception from it
    /// is ignored, so that it cannot stop a change halfway.
    std::function<void(const std::string&)> on_warning{};

    /// As for `--bitrate`: "250k" or "auto". If it is empty, the link is used as it is.
    std::string bitrate{};
    /// How long to wait for one reply: from 10 ms to 60 s.
    std::chrono::milliseconds timeout{200};
    /// Never send a frame. Every change is then refused.
    bool passive = false;
    /// As `--dry-run`: a change gives `would_send` records, and is not made.
    bool dry_run = false;
    /// As `--yes`. Without it, whatever loses settings or moves contactors is refused.
    bool yes = false;
};

struct LogRecord : Record {
    /// The interface that the log names for the frame; empty if it names none.
    std::string bus;
};

/// Decodes a log in any format of canvolt-formats(5), as `canvolt decode` does. "-" is standard input.
///
/// Damaged lines are skipped with a warning, and the result is then false. A record is valid only during its
/// call, and an exception from `on_record` ends the reading and is passed on. The time is in proportion to the
/// log's size; the memory does not grow with it. Throws `Error` if the file cannot be opened or is no log.
bool read_log(const std::string& path, const std::function<void(const LogRecord&)>& on_record,
              const Options& options = {});

/// Your own way to a CAN bus, such as a vendor's driver. A `Bus` calls it only during its own calls, on the
/// caller's thread. A `std::exception` from any function becomes an `Error` with status 4.
class Transport {
public:
    virtual ~Transport() = default;

    /// Queues a frame. Returns false if it cannot go out because no other node acknowledges frames.
    virtual bool send(const Frame& frame) = 0;
    /// Waits up to `timeout`, which can be zero, for the next frame from another node. Frames that were sent
    /// must not come back. The frame's `time` is not used.
    virtual std::optional<Frame> receive(std::chrono::microseconds timeout) = 0;
    /// Sets your controller's bit rate, and returns whether it could. Only `Bus::set_baud` needs it, together
    /// with the present rate in `Options::bitrate`.
    virtual bool set_bitrate(std::uint32_t /*bits_per_second*/) { return false; }
};

/// What `Bus::check` and `Bus::wait` demand, as the arguments of canvolt-check(1) with the same names.
struct Criteria {
    /// These must be there. With none, all devices are judged.
    std::vector<std::string> devices{};
    std::optional<unsigned> count{};
    /// Each is KEY=VALUE, such as "voltage_V=100".
    std::vector<std::string> min{};
    std::vector<std::string> max{};
    std::string firmware{};
    std::vector<std::string> ignore_alarms{};
    std::optional<std::chrono::milliseconds> silence{};
    /// As `--for`.
    std::optional<std::chrono::milliseconds> duration{};
};

/// The devices on one bus. Each function runs the subcommand of its name, and returns that subcommand's
/// records.
///
/// Every frame passes the gate of canvolt-scan(1), which holds back what would change a device that it is not
/// meant for. Every call blocks. It opens the bus, searches afresh for 1 to 3 s, does its work, and closes the
/// bus. So no value is left over from an earlier call, and other programs can use the bus in between. A change
/// first waits up to 10 s for any other process that is changing devices on that interface.
///
/// Every function throws `Error` where the subcommand would exit with a status other than 0, except for the
/// verdict of `check`. The `Bus` can be used again afterwards. If your process is killed during a call, a
/// device can stay unlocked or keep a temporary setting.
class Bus {
public:
    /// `name` is any BUS of canvolt(1): "can0", "slcan:/dev/ttyACM0", "sim", "sim:FILE" or a trace. `scan`,
    /// `read` and `check` also take a log. A live bus is opened once here, so that a wrong name or rate throws
    /// now.
    explicit Bus(const std::string& name, const Options& options = {});
    /// `transport` must outlive the bus. Frames that wait in it at the start of a call are discarded.
    explicit Bus(Transport& transport, const Options& options = {});
    /// A bus that was moved from can only be assigned to or destroyed.
    Bus(Bus&& other) noexcept;
    Bus& operator=(Bus&& other) noexcept;
    ~Bus();

    /// A `found` record for each device. Status 3 if there is none.
    std::vector<Record> scan();
    /// A `reading` record for each device that `device` names: "sech:2.10", "sech@4711" or "sech"; all if it is
    /// empty. A device that is asked answers within a second; one that only broadcasts can take several.
    /// Status 3 if it is absent or its reading is not whole.
    std::vector<Record> read(const std::string& device = {});
    /// The findings, and then a `result` record: test `.back().flag("passed")`. A pack that fails does not
    /// throw. It takes as long as `read`, and then `criteria.duration` or two more rounds of polling.
    [[nodiscard]] std::vector<Record> check(const Criteria& criteria = {});
    /// Blocks until the devices, the count and the limits all hold at once on fresh values, and returns a
    /// `reading` record for each device and a `result` record. Status 1 on an alarm, and 3 once
    /// `criteria.duration` has passed; without one it waits for ever. `firmware` and `silence` must be empty.
    /// It is no proof that a module is safe to touch.
    std::vector<Record> wait(const Criteria& criteria);

    // These return a record for each change. `verified` is false where the protocol has no way to confirm the
    // change, and `reason` then says why. A change that could be confirmed and was not throws.

    /// Gives a device a new address, such as "1.7". Like the subcommand, it keeps a note in
    /// `$XDG_STATE_HOME/canvolt`, so that the same call finishes a change that was cut short.
    std::vector<Record> set_id(const std::string& device, const std::string& address);
    /// Changes a device's bit rate to one such as "500k". Later calls follow it there once it has moved. Status
    /// 1 if other devices would stay at the old rate, unless `force` is set.
    std::vector<Record> set_baud(const std::string& device, const std::string& rate, bool force = false);
    /// Opens the protected settings for a while, at the family's usual level if none is given. Level 0 locks.
    std::vector<Record> unlock(const std::string& device, std::optional<unsigned> level = {});
    /// Each of `settings` is KEY=VALUE, such as "interval=500ms"; with none, the settings are listed. A mode
    /// that lasts only while the host keeps it up needs `hold`, and the call takes that much longer.
    std::vector<Record> set(const std::string& device, const std::vector<std::string>& settings = {},
                            std::optional<std::chrono::milliseconds> hold = {});
    /// Makes the bus match a rack file, and checks it; see canvolt-apply(1). `serials` has one for each slot,
    /// or is empty. After the changes come the findings and a `result` record, so test
    /// `.back().flag("passed")`: wrong modules do not throw. A dry run without findings has no result. Flashing
    /// needs `Options::yes`. `patience` is how long to wait for the user, whom `Options::on_warning` asks to
    /// connect a module or to cycle the power. Later calls use the file's identifiers, and follow the modules
    /// to its bit rate.
    [[nodiscard]] std::vector<Record> apply(const std::string& rack_file,
                                            const std::vector<std::string>& serials = {},
                                            std::chrono::milliseconds patience = std::chrono::minutes{2});

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace canvolt::api
