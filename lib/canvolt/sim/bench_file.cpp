#include "canvolt/sim/bench_file.hpp"

#include "canvolt/support/io/files.hpp"
#include "canvolt/support/io/plain_text.hpp"

#include <sys/stat.h>

namespace canvolt {
namespace {

Duration time_since_saved(const std::string& path) {
    struct stat status {};
    if (::stat(path.c_str(), &status) != 0)
        return 0s;
    return std::max<Duration>(
        wall_time() - Time{1s * status.st_mtim.tv_sec + 1us * (status.st_mtim.tv_nsec / 1000)}, 0s);
}

} // namespace

std::unique_ptr<BenchFileBus> BenchFileBus::open(const std::string& path, const Notify& notify) {
    BusLock lock{absolute_path(path), 30s, notify};
    if (!path_exists(path)) {
        replace_file(path, default_bench());
        notify(text("created {} from the default bench", path));
    }
    const auto content = read_text_file(path, Bench::largest_file);
    Bench bench{content, path};
    // A file without a clock has never run, so that its first run is the same every time.
    if (contains(content, "clock="))
        bench.clock += time_since_saved(path);
    return std::make_unique<BenchFileBus>(std::move(bench), path, content, std::move(lock), notify);
}

BenchFileBus::BenchFileBus(Bench bench, std::string path, std::string content, BusLock lock, Notify notify)
    : SimBus{std::move(bench)}, path_{std::move(path)}, content_{std::move(content)}, lock_{std::move(lock)},
      notify_{std::move(notify)} {}

BenchFileBus::~BenchFileBus() {
    try {
        if (!closed_)
            close();
    } catch (const std::exception& error) {
        notify_(error.what());
    }
}

void BenchFileBus::save() {
    if (!path_exists(path_))
        return notify_(
            text("{} was removed while the simulator ran, so the devices' state is not saved", path_));
    if (read_text_file(path_, Bench::largest_file) == content_)
        return replace_file(path_, bench().to_text());
    const auto beside = path_ + ".last-run";
    replace_file(beside, bench().to_text());
    notify_(text("{} was edited while the simulator ran, so it is left as it is; the devices' state is in {}",
                 path_, beside));
}

void BenchFileBus::close() {
    closed_ = true;
    SimBus::close();
    save();
}

} // namespace canvolt
