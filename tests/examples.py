"""The examples of the README, the manual and the help, as a user would type them."""

import re
import subprocess
import textwrap
from pathlib import Path

from tool import ROOT, on_path, run, subcommands


def examples():
    pages = sorted((ROOT / "man").glob("*.1.scd"))
    blocks = [block for page in pages for block in page.read_text().split("```\n")[1::2]]
    blocks += re.findall(r"```sh\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    blocks += [textwrap.dedent(run(f"{name} --help").stdout.split("Examples:\n")[1]) for name in ["", *subcommands()]]
    # The scripts are what runs these tests; scripts/run is canvolt once it is built.
    blocks = [re.sub(r"(?m)^scripts/(?!run).*\n", "", block).replace("scripts/run", "canvolt") for block in blocks]
    return [block.replace("tests/data", str(ROOT / "tests" / "data")) for block in blocks if block]


def needs_interface(line):
    return bool(re.search(r"\bv?can\d", line))


def run_example(script):
    if not Path("pack.log").exists():
        run("log sim --for 30s -o pack.log")
    result = subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], capture_output=True, text=True, timeout=300,
                            env=on_path())
    assert result.returncode == 0, script + result.stdout + result.stderr
