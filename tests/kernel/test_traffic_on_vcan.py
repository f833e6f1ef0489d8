"""stats and events on a real interface."""

import signal

from links import listening, sh
from tool import next_line, parse, start


def test_stats_counts_what_cangen_sent():
    with listening("vcan0", lambda: start("stats vcan0 --for 1min --bitrate 125k --json")) as stats:
        sh("cangen vcan0 -I 7E5 -L 3 -g 10 -n 50")
        stats.send_signal(signal.SIGINT)
        found, bus = parse(stats.communicate(timeout=30)[0].decode())
    assert (stats.returncode, found["id"], found["frames"], found["length"]) == (0, "7E5", 50, 3)
    assert found["period_ms"] >= 9 and bus["bus"] == "vcan0" and bus["load_pct"] > 0


def test_events_come_while_it_runs():
    with listening("vcan0", lambda: start("events vcan0 --passive -f millswood")) as events:
        sh("cangen vcan0 -e -I 1E040003 -L 4 -D 01000080 -g 200 -n 5")
        try:
            assert [next_line(events.stdout).split()[4] for _ in range(3)] == ["appeared", "alarm_on", "silent"]
        finally:
            events.send_signal(signal.SIGINT)
    assert events.returncode == 0
