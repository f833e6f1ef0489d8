"""Runs the canvolt under test as a user would."""

import json
import os
import re
import select
import shlex
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
CANVOLT = os.environ.get("CANVOLT", str(ROOT / "build" / "canvolt"))
DATA = ROOT / "tests" / "data"
SANITIZED = b"__asan_init" in Path(CANVOLT).read_bytes()


def sample(name):
    """A capture from elsewhere, which the repository may not hold."""
    path = ROOT.parent / "shared" / "samples" / name
    if not path.exists():
        # These files are the only evidence that does not come from this project, so CI must not pass without them.
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"../shared/samples/{name} is absent")
    return path


def on_path():
    """The test's environment, with canvolt on the PATH."""
    return {**os.environ, "PATH": f"{Path(CANVOLT).parent}:{os.environ['PATH']}"}


def command(line, *more):
    return [CANVOLT, *shlex.split(line), *map(str, more)]


def run(line, *more, stdin=b"", status=0, env=None):
    result = subprocess.run(
        command(line, *more),
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        env={**os.environ, **(env or {})},
        timeout=120,
    )
    result.stdout, result.stderr = result.stdout.decode(), result.stderr.decode()
    assert result.returncode == status, result.stderr
    return result


def parse(text):
    return [json.loads(line) for line in text.splitlines()]


def records(line, *more, **options):
    return parse(run(line, *more, "--json", **options).stdout)


def start(line, *more):
    pipe = subprocess.PIPE
    return subprocess.Popen(command(line, *more), stdin=pipe, stdout=pipe, stderr=pipe, bufsize=0)


def next_line(stream, seconds=30):
    assert select.select([stream], [], [], seconds)[0], "no output in time"
    return stream.readline().decode()


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


def subcommands():
    return [line.split()[0] for line in run("--help").stdout.splitlines() if re.match(r"  [a-z-]+  +[A-Z]", line)]


def bench(*lines):
    """Writes a bench file, and returns it as a BUS."""
    Path("test.bench").write_text("\n".join(["canvolt-bench 1", *lines, ""]))
    return "sim:test.bench"
