"""encode builds the frames that the vendors' documents, real captures and other tools show."""

import random
import re
from pathlib import Path

import pytest

from tool import records, run, sample

DBC = """BO_ 256 Limits: 4 Node
 SG_ Volts : 0|16@1+ (0.1,0) [10|58.4] "V" Node
 SG_ Amps : 23|12@0- (0.5,0) [0|0] "A" Node
 SG_ Mode : 24|2@1+ (1,0) [0|3] "" Node
BO_ 2566844901 Cells: 3 Node
 SG_ Page M : 0|8@1+ (1,0) [0|0] "" Node
 SG_ Cell1 m1 : 8|16@1+ (0.001,0) [0|0] "V" Node
 SG_ Cell2 m2 : 8|16@1+ (0.001,0) [0|0] "V" Node
BO_ 258 Floats: 12 Node
 SG_ Level : 0|32@1- (1,0) [0|0] "" Node
VAL_ 256 Mode 0 "Off" 2 "Charge" ;
SIG_VALTYPE_ 258 Level : 1;
"""


@pytest.fixture(autouse=True)
def with_dbc():
    Path("a.dbc").write_text(DBC)


@pytest.mark.parametrize("words, frames", [
    ("maxwell:3 set_interval interval_ms=500 messages=status,deltas", "49F#100A05FFFFFFFF03"),
    ("maxwell:1 restart kind=clear_latches", "48F#A01EEEE1EE1E0801"),
    ("maxwell load_defaults", "487#A51EEEE1EE1E0000"),
    ("maxwell load_defaults rescue=true", "7FC#A51EEEE1EE1E0000"),
    ("maxwell set_module_id serial=015E20440700 new_module=5", "487#0C015E2044070005"),
    ("maxwell:1 set-bitrate bitrate=500k", "48F#0DF401FFFFFFFF01"),
    ("maxwell:1 get_version", "48F#01FFFFFFFFFFFF01"),
    ("maxwell:1 get_version firmware=1.34 hardware=ABC", "50F#0143424104030101"),
    ("maxwell:1 set_interval --reply", "50F#10FFFFFFFFFFFF01"),
    ("maxwell:1 status voltage=125V tap_3_V=62.5 temperature_C=25 alarms=peak_delta", "509#00100041C409E204"),
    ("maxwell:1 status temperature_C=null", "509#000000FF00000000"),
    ("maxwell:1 status", "509#0000002800000000"),
    ("maxwell:1 status voltage_V=125 -f maxwell,byte-order=big,ucm-node=11", "589#0000002809C40000"),
    ("ioxus set_interval interval=1s", "01C#FF400A0000000000"),
    ("ioxus set_group group=3 new_group=2", "03C#FF42020000000000"),
    ("ioxus:1.1 set_module_id new_module=0x32", "01C#0141320000000000"),
    ("ioxus:1.1 unlock unlock_level=1", "01C#01DFD94B00000000"),
    ("ioxus:1.1 unlock unlock_level=2", "01C#01DFEC8A00000000"),
    ("ioxus:1.1 get_identity", "012#0103000000000000"),
    ("ioxus:2.5 taps tap_1_counts=1 voltage_counts=258", "421#0582010000000000 521#0582000000000201"),
    ("ioxus:1.1 status voltage_V=36.7 -f ioxus,module-voltage=128", "111#0111E80300000000"),
    ("sech:2.10 get_data messages=status,cells", "02A#12000000"),
    ("sech:2.10 set_automatic_sending messages=status cycle_ms=500", "02A#03003200"),
    ("sech get_version string=2", "620#0A20000000000000"),
    ("sech:2.10 get_id serial=4711", "72A#0A012A0067120000"),
    ("sech:2.10 cells cell_1_V=2.5 cell_48_V=5", "42A#0001002000000000 42A#0F01000000000040"),
    ("millswood:3 cells cell_1_V=4.2 cell_5_V=4100mV", "1E080003#1068000000000000 1E090003#1004"),
    ("millswood get_measurements", "1E0FFFFF#"),
    ("millswood:3 get_measurements messages=voltage,status", "1E0F0003#11"),
    ("valence:2 mode_request mode=drive", "442#00020000"),
    ("valence:1 info voltage_counts=13 current_A=116", "0C1#0D74800000000000"),
    ("valence:1.5 current current_A=-1", "46B#01000000FF9C"),
    ("valence:1.1 current current_A=-400", "46A#0101CFA0"),
    ("valence:1.2 balancing balancing_cells=3,1", "26A#01FFFA"),
    ("valence:1 presence present_modules=1,2,9", "56A#0103010000000000"),
    ("valence:1.1 identity firmware=1004895A0612 serial=12-36-1234",
     "184#0101313030343839 184#0102354130363132 184#0103032404D2"),
    ("brusa:1.1 control enable=true mains_current_limit_A=16 voltage_setpoint_V=400 current_setpoint_A=5",
     "618#8000A00FA00032"),
    ("dbc:a Limits Volts=50 amps=-1 Mode=charge --dbc a.dbc", "100#F401FFE2"),
    ("dbc:a Limits --dbc a.dbc", "100#64000000"),
    ("dbc:a Limits Volts=100 --force --dbc a.dbc", "100#E8030000"),
    ("dbc:a Cells Cell1=3.3 Cell2=3.2 --dbc a.dbc", "18FEF1E5#01E40C 18FEF1E5#02800C"),
    ("dbc:a Cells --dbc a.dbc", "18FEF1E5#010000"),
    ("dbc:a Floats Level=12.5 --dbc a.dbc", "102##0000048410000000000000000"),
])
def test_frames(words, frames):
    result = run(f"encode {words}")
    assert result.stdout.split() == frames.split() and result.stderr == ""


@pytest.mark.parametrize("words, said", [
    ("maxwell:1 status voltage_V=5000", "from 0 to 3276.75 in steps of 0.05"),
    ("maxwell:1 status temperature_C=215", "from -40 to 214, or null"),
    ("maxwell:1 status voltage_V=high", "from 0 to 3276.75"),
    ("maxwell:1 status voltage_V=nan", "from 0 to 3276.75"),
    ("maxwell:1 status voltage_V=1,000", "from 0 to 3276.75"),
    ("maxwell:1 status voltage_V=5A", "from 0 to 3276.75"),
    ("maxwell:1 status voltage=1 voltage_V=2", "twice"),
    ("maxwell:1 status alarms=fire", "list of low_temperature"),
    ("maxwell:1 status volts=1", "it has voltage_V, tap_3_V"),
    ("maxwell:1 status 12", "not KEY=VALUE"),
    ("maxwell:1 set_interval interval_ms=120", "in steps of 50"),
    ("maxwell:1 set_bitrate bitrate_bps=1000000", "125000 or 250000 or 500000"),
    ("maxwell set_module_id new_module=16", "from 0 to 15"),
    ("maxwell set_module_id serial=015E", "6 bytes"),
    ("maxwell:1 state", "it has status, taps"),
    ("maxwell status", "as in maxwell:1"),
    ("maxwell@015E20440700 status", "address"),
    ("ioxus:1.1 status voltage_V=48", "give voltage_counts"),
    ("ioxus:1.1 unlock unlock_level=3", "from 0 to 2"),
    ("ioxus get_status group=16", "up to 15"),
    ("sech:2.1 set_automatic_sending cycle_ms=20", "0 or from 50 to 10000"),
    ("valence:1 status charge_stage=floating", "only with mode=charge"),
    ("valence:1 info insulation=correct alarms=insulation_fault", "shares its bits"),
    ("valence:1.1 current current_A=2000", "from -1638.3 to 1638.3"),
    ("dbc:a Limits Volts=60 --dbc a.dbc", "from 10 to 58.4 V; --force"),
    ("dbc:a Limits Amps=1024 --dbc a.dbc", "from -1024 to 1023.5 A"),
    ("dbc:a Limits Mode=on --dbc a.dbc", "or one of Off, Charge"),
    ("dbc:a Cells Page=2 Cell1=3 --dbc a.dbc", "that value of Page"),
    ("dbc:a Cell --dbc a.dbc", "it has Limits, Cells"),
])
def test_a_value_that_does_not_fit_is_refused_with_what_would(words, said):
    result = run(f"encode {words}", status=2)
    assert said in result.stderr and result.stdout == ""


@pytest.mark.parametrize("words, said", [
    ("maxwell:1 status voltage_V=12.34", "voltage_V is rounded to 12.35"),
    ("maxwell:1 status voltage_V=1000", "suspect"),
    ("maxwell:1 set_bitrate", "holds bitrate_bps=250000"),
    ("maxwell:0 load_defaults", "is a broadcast"),
    ("dbc:a Limits Amps=0.3 --dbc a.dbc", "Amps is rounded to 0.5"),
])
def test_what_the_user_did_not_ask_for_is_said(words, said):
    assert said in run(f"encode {words}").stderr


def test_json():
    assert records("encode valence:1 mode_request mode=charge") == [
        {"id": "440", "device": "valence:1", "message": "mode_request", "data": "00010000", "frame": "440#00010000"}]


@pytest.mark.parametrize("name", ["dbc/multiplex_choices.dbc", "dbc/issue_184_extended_mux_cascaded.dbc",
                                  "dbc/floating_point.dbc", "dbc/signed.dbc", "dbc/j1939.dbc", "real/pylontech.dbc"])
def test_decoding_gives_back_the_values_of_a_real_dbc(name):
    path, chance = sample(name), random.Random(name)
    found = re.findall(r"(?m)^BO_ (\d+) \w+ *: *([1-8]) ", path.read_text(errors="replace"))[:8]
    log = "".join(f"{int(number) & 0x1FFFFFFF:0{8 if int(number) > 0x7FF else 3}X}#"
                  f"{bytes(chance.choice([0, 1, 2, 8, 0x41]) for _ in range(int(size))).hex()}\n"
                  for number, size in found * 2)
    own = {"time", "bus", "id", "device", "message"}
    decoded = records("decode -f dbc --dbc", path, stdin=log)
    for record in decoded:
        values = {key: value for key, value in record.items() if key not in own}
        frames = run("encode --force --dbc", path, record["device"], record["message"],
                     *[f"{key}={value}" for key, value in values.items()]).stdout
        again, = records("decode -f dbc --dbc", path, stdin=frames)
        assert {key: again[key] for key in values} == values
    assert decoded


def test_a_signal_in_millivolts_takes_volts():
    Path("x.dbc").write_text('BO_ 1 M: 2 X\n SG_ U : 0|16@1+ (1,0) [0|0] "mV" X\n')
    assert run("encode dbc:x M U=3.3V --dbc x.dbc").stdout == "001#E40C\n"
