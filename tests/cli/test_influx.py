"""decode --influx, against literal lines and, where it is installed, InfluxDB itself."""

import json
import os
import re
import shutil
import socket
import subprocess
import urllib.parse
import urllib.request
from collections import defaultdict
from pathlib import Path

import pytest

from tool import DATA, ROOT, next_line, on_path, parse, run, start, wait_for

LOAD = DATA / "load.dbc"
ODD = 'a b,c="d"\\'


def write_odd_file():
    stated = ODD.replace('"', '\\"')
    Path("my load,2.dbc").write_text(
        'BO_ 1 M: 8 X\n SG_ S : 0|8@1+ (1,0) [0|0] "V" X\n SG_ time : 0|64@1+ (1,0) [0|0] "" X\n'
        f'VAL_ 1 S 255 "{stated}";\nBA_ "SystemSignalLongSymbol" SG_ 1 S "{stated}";\n'
        f'BA_ "SystemMessageLongSymbol" BO_ 1 "{stated}";\n')
    return "my load,2.dbc"


def test_lines():
    log = "(1700000000.250000) can0 521#FFCFC7C2124101\n(1700000000.35) can0 521#000000C212FF03\n(0) can0 521#\n"
    series = "dbc:load,bus=can0,device=dbc:load,message=Measured"
    assert run("decode --influx --dbc", LOAD, stdin=log).stdout.splitlines() == [
        f'{series} Current=-12.345,Voltage=48.02,Heatsink=25,Mode=1,Mode:text="Constant current" 1700000000250000000',
        f'{series} Current=0.000,Voltage=48.02,Heatsink:text="No sensor",Mode=3 1700000000350000000']


def test_a_line_comes_as_its_frame_does():
    with start("decode --influx --dbc", LOAD) as process:
        process.stdin.write(b"  can0  521   [3]  00 03 E8\n")
        assert next_line(process.stdout) == "dbc:load,bus=can0,device=dbc:load,message=Measured Current=1.000\n"


def test_no_field_of_a_built_in_family_changes_its_type():
    # A trace has the requests too, and frames with one byte changed reach the rarer messages and values.
    run("read sim --trace read.log")
    lines = Path("read.log").read_text().splitlines()
    frames = {line.split()[2] for line in lines if re.match(r"\(.*#(\w\w)+\b", line)}
    changed = [f"{frame[:at]}{byte:02X}{frame[at + 2:]}" for frame in sorted(frames)
               for at in range(frame.index("#") + 1, len(frame), 2) for byte in (0, 1, 0x11, 0x80, 0xFF)]
    log = "".join(f"(1.0) can0 {frame}\n" for frame in [*sorted(frames), *changed])
    types = defaultdict(set)
    for family in ["maxwell", "ioxus", "sech", "millswood", "valence", "brusa"]:
        for line in run(f"decode --influx -f {family}", stdin=log).stdout.splitlines():
            for key, value in re.findall(r'(\w+)=("(?:[^"\\]|\\.)*"|[^, ]+)', line.split(" ", 1)[1]):
                types[family, key].add("text" if value[0] == '"' else "boolean" if value[0] in "tf" else "float")
    assert len(types) > 150 and {key: kinds for key, kinds in types.items() if len(kinds) > 1} == {}


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@pytest.fixture
def server():
    """The address of an InfluxDB 1 of this test's own."""
    if not shutil.which("influxd"):
        pytest.skip("influxd is absent; run scripts/setup peers")
    address, here = f"127.0.0.1:{free_port()}", os.getcwd()
    Path("influxdb.conf").write_text(
        f'reporting-disabled = true\nreporting-enabled = false\nbind-address = "127.0.0.1:{free_port()}"\n'
        f'[meta]\ndir = "{here}/meta"\n[data]\ndir = "{here}/data"\nwal-dir = "{here}/wal"\n'
        f'[monitor]\nstore-enabled = false\n[http]\nbind-address = "{address}"\n')
    with open("influxd.log", "w") as log, subprocess.Popen(["influxd", "-config", "influxdb.conf"], stdout=log,
                                                           stderr=log) as process:
        try:
            wait_for(lambda: "Listening on HTTP" in Path("influxd.log").read_text())
            yield address
        finally:
            process.kill()


def ask(address, path, body):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with direct.open(f"http://{address}/{path}", body.encode()) as answer:
        return answer.read()


def points(address, measurement):
    query = urllib.parse.urlencode({"q": f"SELECT * FROM {measurement}"})
    found = json.loads(ask(address, "query?db=bench&epoch=u", query))["results"][0]["series"]
    return [{key: value for key, value in zip(series["columns"], row) if value is not None}
            for series in found for row in series["values"]]


def test_influxdb_takes_the_manuals_example_and_gives_the_values_back(server):
    run("log sim --poll 1s --for 3s -o pack.log")
    example = re.findall(r"(?m)^\t((?:curl|canvolt) .*)", (ROOT / "man" / "canvolt-decode.1.scd").read_text())
    script = "\n".join(example).replace("localhost:8086", server)
    subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], check=True, env={**on_path(), "no_proxy": "*"})
    stored = {(one["time"], one["device"], one["message"]): one for one in points(server, "/./")}
    records = parse(run("decode --json pack.log").stdout)
    assert len(records) > 100
    for record in records:
        point = stored[round(record.pop("time") * 1e6), record["device"], record["message"]]
        expected = {key: ",".join(map(str, value)) if isinstance(value, list) else value
                    for key, value in record.items() if key != "id" and value is not None}
        assert {key: point.get(key) for key in expected} == expected


def test_influxdb_takes_odd_names_and_a_value_that_turns_into_text(server):
    ask(server, "query", "q=CREATE DATABASE bench")
    for line in ["(1.0) can0 001#0700000000000000", "(2.0) can0 001#FFFFFFFFFFFFFFFF"]:
        ask(server, "write?db=bench", run("decode --influx --dbc", write_odd_file(), stdin=line + "\n").stdout)
    name = ODD.replace("\\", "/")
    tags = {"bus": "can0", "device": "dbc:my load,2", "message": name}
    assert points(server, '"dbc:my load,2"') == [
        {"time": 1_000_000, **tags, name: 7, f"{name}.time": 7},
        {"time": 2_000_000, **tags, f"{name}:text": ODD, f"{name}.time": pytest.approx(2 ** 64),
         f"{name}.time:text": str(2 ** 64 - 1)}]
