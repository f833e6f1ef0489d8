#include "canvolt/poll/bitrate_search.hpp"

#include "canvolt/can/error_frame.hpp"
#include "canvolt/can/socketcan/interface.hpp"
#include "canvolt/protocol/link_mover.hpp"

#include <algorithm>
#include <set>

namespace canvolt {
namespace {

constexpr std::array usual_rates{250_kbps, 500_kbps, 125_kbps, 1000_kbps};
/// No family uses these by default. They are tried because most adapters report no errors, and a bus that
/// runs at one of them would otherwise seem silent.
constexpr std::array rare_rates{100_kbps, 50_kbps};
/// Long enough to hear a device that sends once a second.
constexpr Duration listen_at_each_rate = 1100ms;
constexpr Duration listen_for_slow_talker = 5s;

/// A sender at a wrong rate destroys other nodes' frames, so this listens at every rate before it sends at any.
class BitrateSearch {
public:
    BitrateSearch(Scanner& scanner, const Link& found)
        : scanner_{scanner}, session_{scanner.session()}, found_{found} {}

    bool run() {
        if (found_.up && works_as_found())
            return stay_at(found_.rate);
        auto rate = listen_at(usual_rates, listen_at_each_rate);
        if (!rate && has_heard_errors_)
            rate = listen_for_longer();
        else if (!rate && !scanner_.is_passive())
            rate = ask_if_all_is_silent();
        return rate && stay_at(*rate);
    }

private:
    /// This needs no privileges, and is all that can be tried on a link that must not be moved.
    bool works_as_found() {
        const bool is_rate_unknown = found_.rate == Bitrate{};
        return hears_frames(listen_at_each_rate) ||
               (is_rate_unknown && !has_heard_errors_ && !scanner_.is_passive() && gets_answers());
    }

    std::optional<Bitrate> listen_at(std::span<const Bitrate> rates, Duration span) {
        // The link as it was found has been listened to, but in listen-only mode a serial adapter may have been
        // closed. Its rate then comes last, so that the link is really opened again.
        const bool is_found_rate_done = found_.up && !found_.listen_only && span == listen_at_each_rate;
        std::vector<Bitrate> in_order{rates.begin(), rates.end()};
        if (found_.listen_only)
            std::stable_partition(in_order.begin(), in_order.end(),
                                  [this](Bitrate rate) { return rate != found_.rate; });
        for (const auto rate : in_order) {
            if (!(is_found_rate_done && rate == found_.rate) && moves_to(rate, true) && hears_frames(span))
                return rate;
        }
        return std::nullopt;
    }

    /// Errors prove that some node is sending, though maybe too seldom to have been heard at the right rate.
    std::optional<Bitrate> listen_for_longer() {
        const auto rate = listen_at(usual_rates, listen_for_slow_talker);
        if (!rate)
            session_.notify(
                text("{} has errors and no frames, so something sends at another rate; nothing was sent",
                     session_.bus().name()));
        return rate;
    }

    std::optional<Bitrate> ask_if_all_is_silent() {
        if (const auto rate = listen_at(rare_rates, listen_at_each_rate); rate || has_heard_errors_)
            return rate ? rate : listen_for_longer();
        auto rates = usual_rates;
        std::stable_partition(rates.begin(), rates.end(), [this](Bitrate rate) { return rate == found_.rate; });
        for (const auto rate : rates) {
            if (moves_to(rate, false) && gets_answers())
                return rate;
        }
        return std::nullopt;
    }

    bool moves_to(Bitrate rate, bool listen_only) {
        try {
            link_.move_to(rate, listen_only);
            return true;
        } catch (const UnsupportedRate&) {
            if (unsupported_.insert(rate).second)
                session_.notify(text("{} cannot run at {}, so that rate is skipped", session_.bus().name(),
                                     to_string(rate)));
            return false;
        }
    }

    bool hears_frames(Duration span) {
        const auto dropped_before = session_.bus().dropped();
        for (const auto deadline = session_.now() + span; const auto frame = session_.receive(deadline);) {
            if (frame->type != FrameType::error)
                return true;
            has_heard_errors_ = has_heard_errors_ || reports_fault(*frame);
        }
        // A line from a serial adapter that cannot be read was a frame too.
        has_heard_errors_ = has_heard_errors_ || session_.bus().dropped() > dropped_before;
        // A receive filter must not make a bus that talks seem silent.
        return session_.has_hidden_frames();
    }

    bool gets_answers() {
        try {
            return succeeds_despite_silence([this] { return !scanner_.search().empty(); });
        } catch (const BusOff&) {
            return false; // the next move restarts the controller
        }
    }

    bool stay_at(Bitrate rate) {
        link_.move_to(rate, found_.listen_only && scanner_.is_passive());
        link_.stay();
        session_.notify(
            text("{} runs at {}", session_.bus().name(),
                 rate == Bitrate{} ? "the right rate, which the kernel does not know" : to_string(rate)));
        return true;
    }

    Scanner& scanner_;
    Session& session_;
    Link found_;
    LinkMover link_{session_, LinkMover::InDryRun::move};
    std::set<Bitrate> unsupported_;
    bool has_heard_errors_ = false;
};

} // namespace

bool find_bitrate(Scanner& scanner) {
    auto& session = scanner.session();
    if (const auto link = session.bus().link())
        return BitrateSearch{scanner, *link}.run();
    session.notify(text("{} is virtual and has no bit rate", session.bus().name()));
    return true;
}

} // namespace canvolt
