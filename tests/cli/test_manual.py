"""The help, the manual and the completions agree with the tool."""

import re

import pytest

from tool import ROOT, run

SUBCOMMANDS = re.findall(r"^  ([a-z-]+)  +[A-Z]", run("--help").stdout, re.MULTILINE)


@pytest.mark.parametrize("subcommand", ["", *SUBCOMMANDS])
def test_help_fits_a_screen_and_ends_in_examples(subcommand):
    lines = run(f"{subcommand} --help").stdout.splitlines()
    assert len(lines) <= 24 and max(map(len, lines)) <= 80
    assert "Examples:" in lines and "canvolt" in lines[-1]


@pytest.mark.parametrize("subcommand", SUBCOMMANDS)
def test_the_manual_has_every_option(subcommand):
    pages = (ROOT / "man" / f"canvolt-{subcommand}.1.scd").read_text() + (ROOT / "man" / "canvolt.1.scd").read_text()
    options = set(re.findall(r"--[a-z][a-z-]+", run(f"{subcommand} --help").stdout))
    assert options and [option for option in options if f"*{option}*" not in pages] == []


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
def test_completions_are_up_to_date(shell):
    assert run(f"--completions {shell}").stdout == (ROOT / "completions" / f"canvolt.{shell}").read_text(), \
        "run: cmake --build build --target completions"
