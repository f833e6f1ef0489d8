"""Traces that canvolt 0.1 recorded on its simulator. The .jsonl beside each is what that release printed."""

import pytest

from tool import DATA, parse, records, run

TRACES = DATA / "traces-0.1"
CALIBRATE = "set {} maxwell:1 calibrate-voltage=%s calibration-key=010203 calibrate-tap=%s"
COMMANDS = {
    "latches-of-silent-module": "reset {} maxwell:1 --clear-latches",
    "latches-of-sending-module": "reset {} maxwell:1 --clear-latches",
    "latches-on-other-identifiers": "reset {} maxwell:1 --clear-latches -f maxwell,ucm-node=12",
    "calibration-of-silent-module": CALIBRATE % (100, 6),
    "calibration-of-sending-module": CALIBRATE % (18, 1),
    "id-by-label": "set-id {} maxwell@M12530P08360D0101 4",
    "insulation": "set {} valence:1 insulation=measure",
}


@pytest.mark.parametrize("name", COMMANDS)
def test_a_stored_trace_gives_what_its_release_printed(name):
    expected = parse((TRACES / f"{name}.jsonl").read_text())
    if name == "calibration-of-silent-module":
        expected[0]["was"] = "107.60V"  # from the first status in the trace, 0868; that release waited for the second
    assert records(COMMANDS[name].format(TRACES / f"{name}.log.gz"), "--yes") == expected


def test_a_trace_confirms_no_other_change_than_its_own():
    trace = TRACES / "calibration-of-silent-module.log.gz"
    assert run((CALIBRATE % (100.05, 6)).format(trace), "--yes", status=3).stdout == ""
    assert run(f"reset {trace} maxwell:1 --clear-latches", status=3).stdout == ""
