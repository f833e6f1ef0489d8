#include "canvolt/connect/watch.hpp"

#include "canvolt/connect/near_misses.hpp"
#include "canvolt/connect/open_frames.hpp"
#include "canvolt/decode/what_was_heard.hpp"
#include "canvolt/support/io/signals.hpp"

namespace canvolt {
namespace {

Watched watch_bus(const Source& source, const ConnectOptions& options, Pack& pack, const WatchPlan& plan) {
    Connection connection{
        source,
        options,
        pack,
        {.open_ended = plan.open_ended, .passive = plan.passive, .wants_stop = plan.wants_stop}};
    connection.set_tap(plan.tap); // only now, since the search for a bit rate causes error frames
    try {
        plan.on_bus(connection.scanner());
    } catch (const Interrupted&) {
        if (stop_requested() || !plan.wants_stop)
            throw;
    } catch (const NotAcknowledged&) {
        if (pack.device_list().devices().empty())
            options.notify(heard_without_acknowledgement(pack.decoder()));
        throw;
    }
    pack.decoder().finish();
    const auto status = connection.finish();
    const bool is_whole = status == Status::done && connection.session().bus().dropped() == 0;
    return {status, is_whole
                        ? ""
                        : "frames were lost, a setting could not be restored, or a file could not be written"};
}

Watched watch_log(const Source& source, const Notify& notify, Decoder& decoder, WatchPlan& plan) {
    DamageReport damage{notify};
    damage.set_listener(plan.on_missing_frames);
    Listening listening{
        .span = plan.span, .events = {plan.while_idle, {}, {}}, .opened = std::move(plan.opened)};
    listening.before_window = [&decoder](const Frame& frame) { decoder.take_as_context(frame); };
    const auto frames = open_frames({&source, 1}, std::move(listening), damage);
    for (Frame frame; frames->next(frame);) {
        if (plan.tap)
            plan.tap(frame);
        decoder.take(frame);
        if (plan.wants_stop && plan.wants_stop())
            break;
    }
    decoder.finish();
    damage.summarise();
    return {Status::done, damage.shortfall()};
}

} // namespace

Watched watch(const Source& source, const ConnectOptions& options, Pack& pack, WatchPlan plan) {
    auto watched = source.is_live() ? watch_bus(source, options, pack, plan)
                                    : watch_log(source, options.notify, pack.decoder(), plan);
    pack.finish();
    report_moved_devices(pack.decoder(), options.notify);
    // A device that is asked proves itself, so whatever remains unproven then is foreign traffic.
    if (!source.is_live() || plan.passive)
        report_near_misses(pack.decoder(), pack.families(), options.notify);
    return watched;
}

} // namespace canvolt
