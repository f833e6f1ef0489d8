#include "canvolt/can/slcan/serial_port.hpp"

#include "canvolt/can/lock.hpp"
#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/input.hpp"
#include "canvolt/support/io/signals.hpp"

#include <algorithm>
#include <cerrno>
#include <fcntl.h>
#include <filesystem>
#include <linux/serial.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

namespace canvolt {
namespace {

struct SerialSpeed {
    std::uint32_t baud;
    speed_t code;
};

constexpr std::array<SerialSpeed, 16> serial_speeds{{
    {2400, B2400},
    {9600, B9600},
    {19'200, B19200},
    {38'400, B38400},
    {57'600, B57600},
    {115'200, B115200},
    {230'400, B230400},
    {460'800, B460800},
    {500'000, B500000},
    {576'000, B576000},
    {921'600, B921600},
    {1'000'000, B1000000},
    {1'500'000, B1500000},
    {2'000'000, B2000000},
    {3'000'000, B3000000},
    {4'000'000, B4000000},
}};

/// Enough for a program that was just told to stop to close its channel.
constexpr Duration patience_for_port = 1s;

bool is_pseudo_terminal(const std::string& path) {
    return absolute_path(path).starts_with("/dev/pts/");
}

/// Changes when the symbolic link is removed and created again. Empty if the path is no link.
std::string identity_of_link(const std::string& path) {
    struct stat link {};
    if (::lstat(path.c_str(), &link) != 0 || !S_ISLNK(link.st_mode))
        return {};
    return text("{} {}.{}", link.st_ino, link.st_ctim.tv_sec, link.st_ctim.tv_nsec);
}

std::vector<std::string> usb_serial_ports() {
    std::vector<std::string> ports;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator{"/dev", ignored}) {
        if (const auto path = entry.path().string();
            path.starts_with("/dev/ttyACM") || path.starts_with("/dev/ttyUSB"))
            ports.push_back(path);
    }
    std::ranges::sort(ports);
    return ports;
}

/// From a line such as `1: FLOCK  ADVISORY  WRITE 4711 00:05:612 0 EOF`.
std::string holder_of_port(const std::string& path) {
    struct stat port {};
    if (::stat(path.c_str(), &port) == 0 && path_exists("/proc/locks")) {
        const auto file = text(" {:02x}:{:02x}:{} ", major(port.st_dev), minor(port.st_dev), port.st_ino);
        const auto locks = read_all(*open_stream("/proc/locks"), 1 << 24, "/proc/locks");
        if (const auto end = locks.find(file); end != std::string::npos) {
            const auto before = std::string_view{locks}.substr(0, end);
            if (const auto process = to_unsigned(before.substr(before.rfind(' ') + 1)).value_or(0); process > 0)
                return describe_process(static_cast<int>(process));
        }
    }
    return "another program";
}

[[noreturn]] void fail_as_in_use(const std::string& path) {
    fail(Status::io, "{} is in use, held by {}; a serial adapter serves one program at a time, so end that one",
         path, holder_of_port(path));
}

[[noreturn]] void fail_to_open_port(const std::string& path) {
    if (errno == ENOENT || errno == ENODEV || errno == ENXIO) {
        const auto ports = usb_serial_ports();
        fail(Status::io, "there is no serial port {}; {}", path,
             ports.empty() ? "plug in the adapter, and in a container or WSL pass its device through"
                           : "check that it is plugged in; there are " + join(ports));
    }
    if (errno == EACCES || errno == EPERM)
        fail(Status::io,
             "no permission to open {0}; join the group that 'ls -lL {0}' shows, as with 'sudo usermod -aG "
             "dialout $USER', and log in again",
             path);
    if (errno == EBUSY)
        fail_as_in_use(path);
    fail_with_errno("cannot open " + path);
}

} // namespace

SerialAddress parse_serial_address(std::string_view typed) {
    const auto at = path_exists(std::string{typed}) ? std::string_view::npos : typed.rfind('@');
    SerialAddress address{std::string{typed.substr(0, at)}};
    if (address.path.empty())
        fail(Status::usage, "name the adapter's port, as in slcan:/dev/ttyACM0");
    if (at == std::string_view::npos)
        return address;
    const auto baud = to_unsigned(typed.substr(at + 1)).value_or(0);
    if (std::ranges::count(serial_speeds, baud, &SerialSpeed::baud) == 0)
        fail(Status::usage,
             "'{}' is not a valid speed for a serial port, such as 115200, 921600 or 2000000; the CAN bus's "
             "rate goes in --bitrate",
             typed.substr(at + 1));
    address.baud = static_cast<std::uint32_t>(baud);
    return address;
}

SerialPort::SerialPort(const SerialAddress& address)
    : path_{address.path}, file_{::open(path_.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)} {
    if (!file_)
        fail_to_open_port(path_);
    if (int discipline = N_TTY; ::ioctl(file_.get(), TIOCGETD, &discipline) != 0)
        fail(Status::io, "{} is not a serial port; an adapter's is named like /dev/ttyACM0 or /dev/ttyUSB0",
             path_);
    else if (discipline != N_TTY)
        fail(Status::io,
             "{} is in use, held by slcand or a similar program; use the interface that it made, or stop that "
             "program",
             path_);
    lock();
    configure(address.baud);
    // This keeps out programs that take no lock. On a pseudo-terminal it would outlive a killed process.
    if (!is_pseudo_terminal(path_))
        ::ioctl(file_.get(), TIOCEXCL);
}

SerialPort::~SerialPort() {
    ::ioctl(file_.get(), TIOCNXCL);
}

void SerialPort::lock() {
    for (const auto deadline = steady_time() + patience_for_port;
         ::flock(file_.get(), LOCK_EX | LOCK_NB) != 0;) {
        if (steady_time() >= deadline)
            fail_as_in_use(path_);
        wait_until_ready({}, steady_time() + 20ms);
    }
}

void SerialPort::configure(std::uint32_t baud) {
    termios mode{};
    ::tcgetattr(file_.get(), &mode);
    ::cfmakeraw(&mode);
    ::cfsetspeed(&mode, std::ranges::find(serial_speeds, baud, &SerialSpeed::baud)->code);
    mode.c_iflag &= ~tcflag_t{IXOFF | IXANY};
    // Without HUPCL, an Arduino that resets whenever DTR rises does so only the first time.
    mode.c_cflag = (mode.c_cflag | CLOCAL | CREAD) & ~tcflag_t{CSTOPB | CRTSCTS | HUPCL};
    if (::tcsetattr(file_.get(), TCSANOW, &mode) != 0)
        fail_with_errno(text("cannot set {} to {} baud", path_, baud));
    // An FTDI chip otherwise keeps each answer for 16 ms.
    if (serial_struct driver{}; ::ioctl(file_.get(), TIOCGSERIAL, &driver) == 0) {
        driver.flags |= static_cast<int>(ASYNC_LOW_LATENCY);
        ::ioctl(file_.get(), TIOCSSERIAL, &driver);
    }
}

std::string_view SerialPort::read(Time deadline) {
    pollfd readable{file_.get(), POLLIN, 0};
    if (!wait_until_ready({&readable, 1}, deadline))
        return {};
    const auto size = ::read(file_.get(), buffer_.data(), buffer_.size());
    if (size > 0)
        return {buffer_.data(), static_cast<std::size_t>(size)};
    if (size < 0 && (errno == EAGAIN || errno == EINTR) && (readable.revents & POLLHUP) == 0)
        return {};
    throw Unplugged{path_};
}

std::size_t SerialPort::write(std::string_view bytes) {
    const auto size = ::write(file_.get(), bytes.data(), bytes.size());
    if (size < 0 && errno != EAGAIN && errno != EINTR)
        throw Unplugged{path_};
    return static_cast<std::size_t>(std::max<ssize_t>(size, 0));
}

void SerialPort::discard_output() {
    ::tcflush(file_.get(), TCOFLUSH);
}

std::string SerialPort::short_name() const {
    auto name = absolute_path(path_);
    name.erase(0, name.starts_with("/dev/") ? 5 : name.rfind('/') + 1);
    std::erase_if(name, [](char letter) { return letter == '/' || is_blank(letter); });
    return name;
}

PortWatch::PortWatch(std::string path)
    : path_{std::move(path)}, is_pseudo_terminal_{is_pseudo_terminal(path_)}, link_identity_{
                                                                                  identity_of_link(path_)} {}

bool PortWatch::has_returned() const {
    return path_exists(path_) && (!is_pseudo_terminal_ || identity_of_link(path_) != link_identity_);
}

} // namespace canvolt
