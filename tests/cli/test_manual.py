"""The help, the manual and the completions agree with the tool."""

import os
import pty
import re
import select
import subprocess
from pathlib import Path

import pytest

from examples import Step, documents, problems_in, steps_of
from tool import ROOT, on_path, run, subcommands


@pytest.mark.parametrize("subcommand", ["", *subcommands()])
def test_help_fits_80_columns_and_ends_in_examples(subcommand):
    lines = run(f"{subcommand} --help").stdout.splitlines()
    assert max(map(len, lines)) <= 80
    assert "Examples:" in lines and "canvolt" in lines[-1]


@pytest.mark.parametrize("subcommand", subcommands())
def test_help_takes_a_subcommand(subcommand):
    assert run(f"help {subcommand}").stdout == run(f"{subcommand} --help").stdout
    assert run(f"help {subcommand}").stdout.startswith(f"Usage: canvolt {subcommand} ")


def options_described_in(page):
    """The options that head an entry of the page, with at least three words of description below."""
    headings = re.findall(r"(?m)^(\*-.*)\n\t\S+ \S+ \S+", (ROOT / "man" / page).read_text())
    return set(re.findall(r"\*(--[a-z-]+)\*", " ".join(headings)))


@pytest.mark.parametrize("subcommand", subcommands())
def test_a_subcommands_page_describes_each_option_that_is_not_a_common_one(subcommand):
    options = set(re.findall(r"--[a-z][a-z-]+", run(f"{subcommand} --help").stdout.split("Examples:")[0]))
    own = options - options_described_in("canvolt.1.scd")
    assert options and own - options_described_in(f"canvolt-{subcommand}.1.scd") == set()


@pytest.mark.parametrize("subcommand", subcommands())
def test_a_subcommands_page_opens_with_an_example_and_its_output(subcommand):
    page = f"man/canvolt-{subcommand}.1.scd"
    description = (ROOT / page).read_text().split("\n# DESCRIPTION\n")[1].split("\n# ")[0]
    assert re.search(rf"(?m)^\$ .*canvolt {subcommand} ", description)
    assert any(step.shown and step.shown in description and not step.command.startswith("cat ")
               for step in steps_of(page))


def test_the_main_page_lists_every_page_and_no_page_refers_to_a_missing_one():
    def references(path):
        return set(re.findall(r"\*(canvolt[a-z-]*)\*\((\d)\)", path.read_text()))

    paths = list((ROOT / "man").glob("*.scd"))
    pages = {tuple(path.stem.split(".")) for path in paths}
    assert pages - references(ROOT / "man" / "canvolt.1.scd") == {("canvolt", "1")}
    assert [(path.name, missing) for path in paths if (missing := references(path) - pages)] == []


@pytest.mark.parametrize("document", documents())
def test_examples_print_what_is_shown(document):
    if problems := problems_in(steps_of(document)):
        pytest.fail("\n".join(problems), pytrace=False)


@pytest.mark.parametrize("steps, is_right", [
    ([("seq 4", "1\n...\n4\n"), ("echo a b c", "a ... c\n"), ("false", ""), ("echo $?", "1\n")], True),
    ([("cat new.txt", "one\n"), ("wc -l < new.txt", "1\n")], True),
    ([("seq 4", "1\n...\n3\n")], False),
    ([("seq 2", "1...2\n")], False),
    ([("echo warning >&2", "")], False),
    ([("false", "")], False),
    ([("false | true", None)], False),
    ([("cat tests/data/bms.log", "something else\n")], False)])
def test_a_wrong_example_is_noticed(steps, is_right):
    assert (problems_in(Step(*step) for step in steps) == []) == is_right


def test_the_readme_links_to_every_page_and_to_nothing_that_is_missing():
    links = {ROOT / link for link in re.findall(r"\]\(([^)#]+)", (ROOT / "README.md").read_text())}
    assert [link for link in links if not link.exists()] == []
    assert set((ROOT / "man").glob("*.scd")) - links == set()


def test_the_manuals_bench_file():
    blocks = (ROOT / "man" / "canvolt-bench.5.scd").read_text().split("```\n")
    Path("b").write_text(next(block for block in blocks if block.startswith("canvolt-bench 1")))
    assert "sech:2.10" in run("scan sim:b").stdout


def complete_by_tab(shell, typed):
    """Types the line and a tab into a real shell, and has it echo the result."""
    Path("_canvolt").write_text(run("--completions zsh").stdout)
    Path("canvolt.bash").write_text(run("--completions bash").stdout)
    words, setup = {"bash": (["bash", "--norc"], "source canvolt.bash"),
                    "zsh": (["zsh", "-f"], "fpath+=$PWD; autoload compinit; compinit -u -D; bindkey -e")}[shell]
    ours, theirs = pty.openpty()
    with subprocess.Popen(words, stdin=theirs, stdout=theirs, stderr=theirs, start_new_session=True) as process:
        def wait_for(pattern):
            seen = b""
            while not re.search(pattern, seen):
                assert select.select([ours], [], [], 30)[0], seen
                seen += os.read(ours, 4096)
            return re.search(pattern, seen)
        try:
            os.write(ours, f"{setup}; canvolt() {{ echo \"<$*>\"; }}; PS1=rea''dy\n".encode())
            wait_for(b"ready")
            os.write(ours, f"{typed}\t\n".encode())
            return wait_for(rb"<([^$<>]*)>")[1].decode().split()[-1]
        finally:
            process.kill()


def test_shellcheck_accepts_the_bash_completions():
    subprocess.run(["shellcheck", "--shell=bash", "-"], input=run("--completions bash").stdout, text=True, check=True)


@pytest.mark.parametrize("shell", ["bash", "zsh", "fish"])
@pytest.mark.parametrize("typed, word", [
    ("canvolt set-b", "set-baud"), ("canvolt scan si", "sim"), ("canvolt read sim mill", "millswood"),
    ("canvolt decode -f valence,v", "valence,voltage-scale="), ("canvolt set sim maxwell:1 peak", "peak-delta-limit="),
    ("canvolt scan --thor", "--thorough")])
def test_completions_in_each_real_shell(shell, typed, word):
    if shell != "fish":
        assert complete_by_tab(shell, typed) == word
        return
    script = f"canvolt --completions fish | source; complete -C '{typed}'"
    assert subprocess.check_output(["fish", "-c", script], text=True, env=on_path()).split()[0] == word
