"""A link is left as it was found, and no frame is taken for sent that was not."""

import json
import signal
import subprocess
from pathlib import Path

import pytest

from links import WITHOUT_NET_ADMIN, candump, frames_in, listening, require_controllers, sh, simulator
from tool import ROOT, run, start, wait_for

OVERRUN = "20000004#0001000000000000"
COMMAND = "(1.0) can0 440#00020000\n(1.0) can0 7F0#\n"


def settings(bus):
    [link] = json.loads(sh(f"ip -json -details link show {bus}"))
    controller = link["linkinfo"]["info_data"]
    return {key: controller.get(key) for key in ["bittiming", "ctrlmode", "restart_ms"]} | {"up": "UP" in link["flags"]}


@pytest.fixture
def tuned():
    """can0 with nothing at its default."""
    require_controllers()
    sh("ip link set can0 up type can bitrate 250000 sample-point 0.75 sjw 2 restart-ms 100 listen-only on")
    return settings("can0")


def test_a_failed_search_and_a_signal_leave_every_setting(tuned):
    run("scan can0 --bitrate auto --passive", status=3)
    assert settings("can0") == tuned
    sh("ip link set can0 down")
    with start("scan can0 --bitrate auto") as scan:
        wait_for(lambda: settings("can0")["bittiming"]["bitrate"] != 250000)
        scan.terminate()
    assert settings("can0") == {**tuned, "up": False}


def test_a_stated_rate_changes_only_the_rate(tuned):
    with listening("can0", lambda: start("log can0 --bitrate 500k")):
        moved = settings("can0")
    assert {**moved, "bittiming": None} == {**tuned, "bittiming": None} and settings("can0") == moved
    assert (moved["bittiming"]["bitrate"], moved["bittiming"]["sample_point"]) == (500000, "0.750")
    assert "cannot run at 940k" in run("log can0 --bitrate 940k --for 1", status=4).stderr
    assert settings("can0") == moved


def test_a_link_at_the_nearest_rate_is_not_restarted():
    require_controllers()
    sh("ip link set can0 up type can bitrate 300000")
    assert settings("can0")["bittiming"]["bitrate"] == 296296
    changes = Path("/sys/class/net/can0/carrier_changes")
    before = changes.read_text()
    subprocess.run([*WITHOUT_NET_ADMIN, "log", "can0", "--bitrate", "300k", "--for", "0.1"], check=True)
    assert changes.read_text() == before
    assert len(run("log can0 --bitrate 940k --for 1", status=4).stderr.splitlines()) == 1  # none from libsocketcan
    run("log can0 --bitrate 305k --for 0.1")
    assert settings("can0")["bittiming"]["bitrate"] == 307692


def test_a_listen_only_link_sends_only_with_a_stated_rate(tuned):
    sh("ip link set can1 up type can bitrate 250000")
    with simulator("can1", "brusa:1.1", "millswood:3"), candump("can1", "heard.log"):
        assert "listen-only" in run("replay can0", stdin=COMMAND, status=4).stderr
        assert "listen-only" in run("set can0 millswood:3 balancing=on", status=4).stderr
        assert "nothing is asked" in run("scan can0").stderr
        run("replay can0 --bitrate 250k", stdin=COMMAND)
        wait_for(lambda: frames_in("heard.log").count("7F0#") == 1)
    assert settings("can0") == tuned


def test_a_failed_command_leaves_no_frame_in_the_queue():
    require_controllers()
    Path("burst.log").write_text("(1.0) can0 7F0#\n" * 30)
    sh("ip link set can0 up type can bitrate 250000; tc qdisc add dev can0 root tbf rate 8bit burst 20 limit 160")
    assert "restarted can0" in run("replay can0 burst.log", status=3).stderr
    assert "backlog 0b 0p" in sh("tc -s qdisc show dev can0") and settings("can0")["up"]

    sh("tc qdisc del dev can0 root; tc qdisc add dev can0 root tbf rate 8bit burst 20 limit 160; cansend can0 7F1#")
    refused = subprocess.run([*WITHOUT_NET_ADMIN, "replay", "can0", "burst.log"], capture_output=True, text=True)
    assert refused.returncode == 3 and "ip link set can0 down" in refused.stderr
    assert "backlog 16b 1p" in sh("tc -s qdisc show dev can0")


def test_a_link_that_restarts_by_itself_is_not_given_up():
    require_controllers()
    sh("ip link set can0 up type can bitrate 250000 restart-ms 100")
    with listening("can0", lambda: start("monitor can0 --passive -f millswood --for 4s")) as monitor:
        sh("cansend can0 20000040#0000000000000000; cansend can0 1E080003#0F500F520F4E0F51")
        assert monitor.wait(60) == 0, monitor.stderr.read()


def test_commands_are_held_back_wherever_hardware_may_be():
    sh("ip link add tunnel0 up type vxcan peer name tunnel1; cangw -A -s vcan0 -d vcan1")
    assert "its peer is up" in run("replay tunnel0", stdin=COMMAND, status=4).stderr
    sh("ip link set tunnel1 up")
    with candump("tunnel1", "heard.log"):
        assert "held back" in run("replay tunnel0", stdin=COMMAND).stderr
        wait_for(lambda: frames_in("heard.log") == ["7F0#"])
    with candump("tunnel0", "sent.log"), start("replay tunnel0") as replay:
        replay.stdin.write(b"(1.0) can0 7F1#\n")
        replay.stdin.flush()
        wait_for(lambda: frames_in("sent.log") == ["7F1#"])
        sh("ip link set tunnel1 down; ip link set tunnel1 up")
        replay.stdin.close()
        assert replay.wait(30) == 4
    assert "held back" not in run("replay vcan0", stdin=COMMAND).stderr
    sh("cangw -A -s vcan1 -d tunnel0")
    assert "held back" in run("replay vcan0", stdin=COMMAND).stderr


@pytest.mark.parametrize("words", ["vcan0", "vcan0 --no-comments", "vcan0,#0 --no-comments"])
def test_an_overrun_of_the_controller_is_a_loss(words):
    with listening("vcan0", lambda: start(f"log {words} -o heard.log")) as log:
        sh(f"cansend vcan0 001#; cansend vcan0 {OVERRUN}; cansend vcan0 002#")
        log.send_signal(signal.SIGINT)
        assert log.wait(30) == 1
    assert frames_in("heard.log") == ["001#", OVERRUN, "002#"]
    assert ("# lost" in Path("heard.log").read_text()) == ("--no-comments" not in words)


@pytest.mark.parametrize("step", ["+1 day", "-1 day"])
def test_spans_outlast_a_clock_that_is_set(step):
    require_controllers()  # only the emulated machine's clock may be set
    with listening("vcan0", lambda: start("log vcan0 --for 4s --to 1h --rotate-time 1d -o heard.log")) as log:
        try:
            sh(f"cansend vcan0 001#; date -s '{step}'; cansend vcan0 002#")
            assert log.wait(30) == 0
        finally:
            sh(f"date -s '{step} ago'")
    assert frames_in("heard.000001.log") + frames_in("heard.log") == ["001#", "002#"]


@pytest.mark.parametrize("instance", ["can-pack", r"can\x2dpack"])
def test_the_unit_records_an_interface_with_a_hyphen(instance):
    unit = (ROOT / "scripts" / "canvolt-log@.service.in").read_text()
    started, reloaded = (line.split("=", 1)[1] for line in unit.splitlines() if line.startswith("Exec"))
    words = [word.replace("%i", instance).replace("/var/log/canvolt/", "") for word in started.split()[1:]]
    sh("ip link add can-pack up type vcan")
    with listening("can-pack", lambda: start("", *words)) as log:
        sh(reloaded.replace("${MAINPID}", str(log.pid)) + "; cansend can-pack 001#")
    assert log.returncode == 0 and "can-pack 001#" in run("log", f"{instance}.log.gz").stdout
