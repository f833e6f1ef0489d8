import re
import signal
import subprocess
from pathlib import Path

from examples import commands_on_interfaces
from links import receivers, sh, simulator
from tool import CANVOLT, run, wait_for

DEVICES = ["maxwell:1 serial=015E20440100 voltage=3", "sech:2.10 serial=4711", "brusa:1.1"]
SERIALS = "015E20440100\n4711\n"
RACK = """canvolt-rack = 1
modules = [{ devices = ["maxwell:1"], ignore-alarms = ["low_voltage", "half_low_voltage"] },
           { devices = ["sech:2.10"] }, { devices = ["brusa:1.1"] }]
"""


def test_each_example_ends_well_or_runs_until_it_is_stopped():
    """vcan0 stands in for can0."""
    run("log sim --for 1s -d brusa -o pack.log")
    Path("two-buses.log").write_text("(1.0) can0 7F0#\n(1.1) can1 7F1#\n")
    Path("rack.toml").write_text(RACK)
    Path("serials").write_text(SERIALS)
    with simulator("vcan0", *DEVICES):
        for line in commands_on_interfaces():
            script = re.sub(r"(?<![=v])can0", "vcan0", line).replace("canvolt", CANVOLT)
            runs_until_stopped = re.search(r"candump|canvolt (log|sim|monitor)", line)
            before = receivers("vcan0")
            with subprocess.Popen(["bash", "-c", "trap : INT; exec < serials; " + script], stdout=subprocess.DEVNULL,
                                  stderr=subprocess.PIPE, start_new_session=True) as process:
                if runs_until_stopped:
                    wait_for(lambda: "candump" in line or receivers("vcan0") > before)
                    sh(f"sleep 2; kill -{signal.SIGINT.value} -{process.pid}")
                assert process.wait(120) in (0, 130 if "candump" in line else 0), line + process.stderr.read().decode()


def test_completions_offer_interfaces():
    bash = f"source <({CANVOLT} --completions bash); _canvolt_words BUS"
    fish = f"{CANVOLT} --completions fish | source; __canvolt_interfaces"
    for shell, script in [("bash", bash), ("fish", fish)]:
        assert "vcan1" in subprocess.check_output([shell, "-c", script], text=True).split()
