import json
import signal
import subprocess

from links import WITHOUT_NET_ADMIN, candump, frames_in, listening, require_controllers, sh, simulator
from tool import next_line, records, run, start, wait_for

CELLS = "1E080003#0F500F520F4E0F51"


def test_scan_read_and_set_id_against_the_simulator_on_vcan():
    with simulator("vcan0", "maxwell:0 serial=015E20440700", "ioxus:1.1 module-voltage=48", "sech:2.10", "millswood:3"):
        assert [r["device"] for r in records("scan vcan0")] == ["maxwell:0", "ioxus:1.1", "sech:2.10", "millswood:3"]
        assert records("set-id vcan0 maxwell@015E20440700 1")[0]["verified"]
        assert all("tap_5_V" in r for r in records("read vcan0 maxwell:1 ioxus:1.1"))
        assert "virtual" in run("set-baud vcan0 maxwell 500k --force").stderr


def test_a_strangers_frames_are_no_devices_of_the_named_family():
    with simulator("vcan0", "sech:2.10"), subprocess.Popen("cangen vcan0 -I 355 -L 8 -D r".split()) as stranger:
        try:
            assert [record["device"] for record in records("scan vcan0 -f sech")] == ["sech:2.10"]
        finally:
            stranger.kill()


def test_can_utils_talk_to_the_simulator():
    with simulator("vcan0", "sech:2.10 serial=4711"), candump("vcan0", "heard.log"):
        sh("cansend vcan0 62A#0A01000000000000")
        wait_for(lambda: "72A#0A012A0067120000" in frames_in("heard.log"))


def test_decode_listens_with_filters_and_outlasts_a_link_that_goes_down():
    with listening("vcan1", lambda: start("decode vcan1,1E080003:1FFFFFFF --json")) as decode:
        sh(f"cansend vcan1 1E080004#0F500F520F4E0F51; cansend vcan1 20000040#0000000000000000; cansend vcan1 {CELLS}")
        assert json.loads(next_line(decode.stdout))["errors"] == ["bus_off"]
        assert json.loads(next_line(decode.stdout))["device"] == "millswood:3"
        sh("ip link set vcan1 down")
        assert "went down" in next_line(decode.stderr)
        sh(f"ip link set vcan1 up; cansend vcan1 {CELLS}")
        assert json.loads(next_line(decode.stdout))["bus"] == "vcan1"
        decode.send_signal(signal.SIGINT)
        assert decode.wait(30) == 0


def test_each_fault_of_an_interface_has_its_message():
    assert "vcan0, vcan1" in run("scan can7", status=4).stderr
    sh("tc qdisc add dev vcan1 root pfifo limit 0")
    assert "acknowledges" in run("scan vcan1", status=3).stderr
    sh("tc qdisc del dev vcan1 root; ip link set vcan1 down")
    assert "vcan1 is down" in run("scan vcan1", status=4).stderr
    sh("ip link set vcan1 up")
    for event, words in [("cansend vcan1 20000040#0000000000000000", "bus-off"), ("ip link set vcan1 down", "is down"),
                         ("ip link del vcan1", "unplugged")]:
        sh("ip link set vcan1 up")
        with listening("vcan1", lambda: start("set-id vcan1 ioxus --next")) as waiting:
            assert "waiting" in next_line(waiting.stderr)
            sh(event)
            assert waiting.wait(30) == 4
            assert words in next_line(waiting.stderr).replace("is down", "is down, or unplugged")


def test_a_slow_queue_is_waited_out():
    sh("tc qdisc add dev vcan1 root tbf rate 30kbit burst 100 limit 160")
    with simulator("vcan1", "ioxus:15.1"):
        assert records("scan vcan1 -f ioxus")[0]["device"] == "ioxus:15.1"


def test_a_second_process_is_told_who_holds_the_bus():
    with listening("vcan0", lambda: start("set-id vcan0 ioxus --next")) as first, start("unlock vcan0 ioxus") as second:
        assert f"held by process {first.pid}" in next_line(second.stderr)
        first.terminate()
        assert second.wait(60) == 3


def test_a_mode_is_refused_while_another_controller_sends_it():
    other = subprocess.Popen("exec cangen vcan0 -I 440 -L 4 -D 00000000 -g 300", shell=True)
    try:
        with simulator("vcan0", "valence:1"):
            assert "another controller" in run("set vcan0 valence:1 mode=drive --yes", status=1).stderr
    finally:
        other.terminate()


def test_link_control_on_real_controllers():
    require_controllers()
    assert run("scan can0", status=4).stderr == "canvolt: can0 is down; bring it up with --bitrate 250k\n"
    refused = subprocess.run([*WITHOUT_NET_ADMIN, "scan", "can0", "--bitrate", "250k"], capture_output=True, text=True)
    assert refused.returncode == 4 and "CAP_NET_ADMIN" in refused.stderr

    sh("ip link set can1 up type can bitrate 250000")
    with simulator("can1", "maxwell:1"):
        assert records("scan can0 --bitrate 125k -f maxwell")[0]["device"] == "maxwell:1"
        assert "bitrate 125000" in sh("ip -details link show can0")
        refused = subprocess.run([*WITHOUT_NET_ADMIN, "set-baud", "can0", "maxwell", "250k", "--trace", "t.log"])
        assert refused.returncode == 4 and not any("#0D" in frame for frame in frames_in("t.log"))
        assert records("set-baud can0 maxwell 250k -f maxwell")[0]["verified"]
        assert "bitrate 250000" in sh("ip -details link show can0")
